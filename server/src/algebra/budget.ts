import type { Job } from "../support/job.ts";

/** The work that classifying one language may take, in steps of about one table entry each. */
const CLASSIFICATION_STEPS = 24_000_000;
/** What interning a row is charged beyond its entries. */
export const ROW_STEPS = 8;

class Exhausted extends Error {}

/** A count of work that ends a computation once it is spent. It reads no clock, so verdicts are the same everywhere. */
export class Budget {
  private left = CLASSIFICATION_STEPS;

  /** What `compute` returns, or undefined if it spends more than a whole budget. */
  static *within<Result>(compute: (budget: Budget) => Job<Result>): Job<Result | undefined> {
    try {
      return yield* compute(new Budget());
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
