import type { Update } from "../engine/hierarchy.ts";
import type { NodeId } from "../engine/shape.ts";
import type { Job } from "../support/job.ts";
import { code } from "../support/wording.ts";
import type { Check, Finding, Subject } from "./check.ts";
import type { Remark } from "./diagnostic.ts";

/** A check that a document should have. */
export interface Task {
  /** While this stays the same, so does the check. */
  readonly key: unknown;
  /** What it checks, as a message names it: "the rules". */
  readonly title: string;
  readonly attach: (subject: Subject) => Job<Check>;
  /** Set where all its findings are suppressed, so that it only matters whether there is one. */
  readonly muted?: boolean;
  /** Whether a finding on this node counts, where not all do. */
  readonly covers?: (node: NodeId) => boolean;
}

/** A check on one document, fenced in: an exception ends it, and becomes its one finding. */
export class Resident {
  check: Check | undefined;
  failure: Remark | undefined;
  /** How many findings it took last time to see all that are shown. */
  needed = 0;

  private constructor(public task: Task) {}

  static *attach(task: Task, subject: Subject): Job<Resident> {
    const resident = new Resident(task);
    try {
      resident.check = yield* task.attach(subject);
    } catch (error) {
      resident.fail(error);
    }
    return resident;
  }

  update(update: Update): void {
    try {
      this.check?.update(update);
    } catch (error) {
      this.fail(error);
    }
  }

  findings(most: number): Finding[] {
    try {
      return this.check?.findings(most) ?? [];
    } catch (error) {
      this.fail(error);
      return [];
    }
  }

  private fail(error: unknown): void {
    this.check = undefined;
    this.failure = failure(this.task.title, error);
  }
}

/** The finding for an exception. Running out of stack or memory is a limit; anything else is our own fault. */
export function failure(title: string, error: unknown): Remark {
  const rule = error instanceof RangeError ? "limit" : "setup";
  const message = `Hedgerow failed while checking ${title}, so findings may be missing: ${code(String(error), 200)}.`;
  return { from: 0, to: 0, rule, severity: "error", message };
}
