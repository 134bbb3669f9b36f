/**
 * Long work that advances in slices. It yields every few milliseconds, with the fraction done where it knows it,
 * so that whoever drives it can serve other documents in between, or drop it.
 */
export type Job<Result = void> = Generator<number | undefined, Result, undefined>;

/** Runs a job to its end without pausing. */
export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}
