import type { Finding } from "../../../checker/check.ts";
import type { Json } from "../compile/json.ts";
import type { Option } from "./outline.ts";

/** A property that an object lacks. */
export interface Lack {
  readonly name: string;
  /** The present property that calls for it, if one does. */
  readonly given?: string;
  /** A value to add it with. */
  readonly sample: unknown;
}

/** A finding, with what it takes to merge it with its like. */
export interface Problem extends Finding {
  /** A node shows one finding for each topic. */
  readonly topic: string;
  /** The keyword that raised it. */
  readonly at: Json;
  /** For a wrong value: what it could be instead. */
  readonly options?: readonly Option[];
  /** Set where the value is not even of a kind that could be right. */
  readonly wrongKind?: boolean;
  /** For missing properties: the sets of them, of which one is needed. */
  readonly lacks?: readonly (readonly Lack[])[];
  /** Set where the node should not be there at all. */
  readonly rejected?: boolean;
}

export type Part = Problem | Report;

/** Why a value fails a subschema: its own problems, and the reports on its children, which are shared, not copied. */
export class Report {
  readonly parts: readonly Part[];
  readonly count: number = 0;
  readonly hasError: boolean = false;
  /** The first problem, and how many reports down it lies. */
  readonly first: Problem | undefined;
  readonly depth: number = 0;
  private flat: readonly Problem[] | undefined;

  /** `cut` is set where more problems were left out for lack of room. */
  constructor(
    parts: readonly Part[],
    readonly cut = false,
  ) {
    this.parts = [...new Set(parts)].filter((part) => countOf(part) > 0);
    for (const part of this.parts) {
      this.count += countOf(part);
      this.hasError ||= holdsError(part);
      this.cut ||= part instanceof Report && part.cut;
    }
    const [head] = this.parts;
    this.first = head instanceof Report ? head.first : head;
    if (head instanceof Report) this.depth = head.depth + 1;
  }

  /** The problems that are not in a child's report. */
  get own(): Problem[] {
    return this.parts.filter((part): part is Problem => !(part instanceof Report));
  }

  /** Whether it can answer a request for `room` problems. */
  fills(room: number): boolean {
    return !this.cut || this.count >= room;
  }

  /** Every problem, with one for each node and topic: the first error, or else the first warning. */
  flatten(): readonly Problem[] {
    if (this.flat) return this.flat;
    const problems = new Map<string, Problem>();
    const entered = new Set<Report>();
    const pending: Part[] = [this];
    for (let part = pending.pop(); part; part = pending.pop()) {
      if (!(part instanceof Report)) {
        const key = `${part.node} ${part.topic}`;
        const known = problems.get(key);
        if (!known || (known.severity !== "error" && part.severity === "error")) problems.set(key, part);
      } else if (!entered.has(part)) {
        entered.add(part);
        for (let index = part.parts.length - 1; index >= 0; index--) pending.push(part.parts[index]);
      }
    }
    this.flat = [...problems.values()];
    return this.flat;
  }
}

export function countOf(part: Part): number {
  return part instanceof Report ? part.count : 1;
}

export function holdsError(part: Part): boolean {
  return part instanceof Report ? part.hasError : part.severity === "error";
}
