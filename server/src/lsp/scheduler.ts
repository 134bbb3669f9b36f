import type { Job } from "../support/job.ts";

interface Work {
  readonly job: Job;
  progress(fraction: number | undefined): void;
  failed(error: unknown): void;
}

/** How long one job runs before messages and other jobs get a turn. */
const SLICE_MS = 8;

/** Runs one job for each owner, in turns, so that a large document does not hold up the others. */
export class Scheduler {
  private readonly queue = new Map<object, Work>();
  private waking = false;

  /** Drops the owner's job for a new one, whose first slice runs at once. */
  start(owner: object, work: Work): void {
    this.slice(owner, work);
  }

  drop(owner: object): void {
    this.queue.delete(owner);
  }

  private slice(owner: object, work: Work): void {
    const deadline = performance.now() + SLICE_MS;
    let fraction: number | undefined;
    this.queue.delete(owner);
    try {
      do {
        const step = work.job.next();
        if (step.done) return;
        fraction = step.value ?? fraction;
      } while (performance.now() < deadline);
    } catch (error) {
      work.failed(error);
      return;
    }
    this.queue.set(owner, work);
    work.progress(fraction);
    this.wake();
  }

  private wake(): void {
    if (this.waking) return;
    this.waking = true;
    // A message needs three turns of the event loop to be read, decoded and handled, so let those pass first.
    afterTurns(3, () => {
      this.waking = false;
      const [first] = this.queue;
      if (first) this.slice(...first);
      if (this.queue.size > 0) this.wake();
    });
  }
}

function afterTurns(turns: number, action: () => void): void {
  setImmediate(turns > 1 ? () => afterTurns(turns - 1, action) : action);
}
