import type { Offset } from "../../document/span.ts";
import type { Fault, Tree } from "../../document/tree.ts";
import { addFault, MOST_QUIET_REPAIRS } from "../recovery.ts";

/** A fault within this many steps of another is taken to follow from it. */
const QUIET_STEPS = 3;

/** Reports the faults of one parse, and leaves out those that probably follow from an earlier one. */
export class JsonFaults {
  /** Set once nothing more should be read. */
  stopped = false;
  /** The number of keys, values and closing brackets so far. */
  steps = 0;

  private lastFaultStep = -QUIET_STEPS - 1;
  private quietRepairs = 0;
  /** Set once a fault has had a bracket in it. */
  private nestingInDoubt = false;

  constructor(
    private readonly text: string,
    private readonly tree: Tree,
  ) {}

  get recent(): boolean {
    return this.steps - this.lastFaultStep <= QUIET_STEPS;
  }

  add(message: string, from: Offset, to: Offset, seenAt: Offset = to): void {
    if (this.recent) this.repairQuietly();
    else this.report({ rule: "syntax", message, from, to, seenAt });
    this.nestingInDoubt ||= /[{}[\]]/.test(this.text.slice(from, seenAt));
  }

  /** Adds a fault about brackets that do not match. */
  addNesting(fault: Omit<Fault, "rule">): void {
    if (this.nestingInDoubt) this.repairQuietly();
    else this.report({ rule: "syntax", ...fault });
  }

  /** Adds a syntax error that leaves the nodes exact. */
  addExact(message: string, from: Offset, to: Offset): void {
    this.tree.notes.push({ type: "finding", rule: "syntax", severity: "error", message, from, to });
  }

  /** Adds a fault whatever came before. */
  report(fault: Fault): void {
    if (!addFault(this.tree, fault)) this.stopped = true;
    this.lastFaultStep = this.steps;
  }

  repairQuietly(): void {
    if (++this.quietRepairs > MOST_QUIET_REPAIRS) this.stopped = true;
    this.lastFaultStep = this.steps;
  }
}
