/** The work that classifying one language may take, in steps of about one table entry each. */
export const CLASSIFICATION_STEPS = 8_000_000;

class Exhausted extends Error {}

/** A count of work that ends a computation once it is spent. It reads no clock, so verdicts are the same everywhere. */
export class Budget {
  private left = CLASSIFICATION_STEPS;

  /** What `compute` returns, or undefined if it spends more than a whole budget. */
  static within<Result>(compute: (budget: Budget) => Result): Result | undefined {
    try {
      return compute(new Budget());
    } catch (error) {
      if (error instanceof Exhausted) return undefined;
      throw error;
    }
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw new Exhausted();
  }
}
