import type { Loop, Program } from "./program.ts";

/**
 * A step of a program with the counters of the repeats around it, as one number in mixed radix: the step is the
 * lowest digit, then comes the innermost counter.
 */
export type Thread = number;

/** A counter without a maximum stops at its minimum. */
export function radix(loop: Loop): number {
  return (loop.max === Infinity ? loop.min : loop.max) + 1;
}

/** Whether a program needs no backtracking, and each of its threads fits a number. */
export function isRegular({ steps, loops }: Program): boolean {
  return (
    steps.every(({ op }) => op !== "look" && op !== "reference") &&
    loops.every((around) => Number.isSafeInteger(around.reduce((size, loop) => size * radix(loop), steps.length)))
  );
}

/** Moves sets of threads through a regular program. */
export class Threads {
  /** How many more threads may be visited. Once it is negative, answers are incomplete. */
  budget = Infinity;

  constructor(private readonly program: Program) {}

  /** The threads that wait for a character, reached without reading one between two sides; or that one matched. */
  close(threads: readonly Thread[], before: number, after: number): Thread[] | "match" {
    const { steps, loops } = this.program;
    const size = steps.length;
    // Past a repeat's minimum a lower count can do all that a higher one can, so those threads share an entry.
    const least = new Map<Thread, Thread>();
    const pending = [...threads];
    for (let thread = pending.pop(); thread !== undefined && this.budget-- >= 0; thread = pending.pop()) {
      const at = thread % size;
      const counters = (thread - at) / size;
      const innermost = loops[at].at(-1);
      const count = innermost ? counters % radix(innermost) : 0;
      const entry = innermost && count > innermost.min ? thread - (count - innermost.min) * size : thread;
      if ((least.get(entry) ?? Infinity) <= thread) continue;
      least.set(entry, thread);
      const step = steps[at];
      if (step.op === "match") return "match";
      if (step.op === "choice") for (const option of step.options) pending.push(counters * size + option);
      else if (step.op === "save" || (step.op === "assert" && step.holds(before, after))) {
        pending.push(counters * size + step.next);
      } else if (step.op === "repeat") pending.push(counters * size + step.loop);
      else if (step.op === "enter") pending.push(counters * radix(steps[step.loop] as Loop) * size + step.loop);
      else if (step.op === "loop") {
        if (count >= step.min) pending.push(((counters - count) / radix(step)) * size + step.next);
        if (count < step.max) pending.push((count + 1 < radix(step) ? counters + 1 : counters) * size + step.body);
      }
    }
    return [...least.values()].filter((thread) => steps[thread % size].op === "character");
  }

  /** What becomes of waiting threads after a character, given which of the program's tests it passes. */
  read(waiting: readonly Thread[], passes: readonly boolean[]): Thread[] {
    const { steps } = this.program;
    const moved: Thread[] = [];
    for (const thread of waiting) {
      const at = thread % steps.length;
      const step = steps[at];
      if (step.op === "character" && passes[step.test]) moved.push(thread - at + step.next);
    }
    return moved;
  }
}
