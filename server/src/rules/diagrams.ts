import { grown, resized } from "../support/arrays.ts";

/** A Boolean function of numbered variables. Equal functions are equal integers. */
export type Diagram = number & { readonly brand?: "diagram" };

export const NEVER: Diagram = 0;
export const ALWAYS: Diagram = 1;

/** The most nodes in one store of diagrams. */
const MOST_NODES = 2_000_000;
/** The variable of the two constants, after all others. */
const LAST = 0x7fffffff;

/** Thrown where a rule outgrows one of its budgets. */
export class TooComplex extends Error {}

/** What some work gives, or undefined if it outgrows a budget. */
export function withinBudget<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}

/** Reduced, ordered binary decision diagrams. Lower variables are tested first. Nothing is ever freed. */
export class Diagrams {
  /** The number of nodes. */
  size = 2;
  steps = 0;
  variable = Int32Array.of(LAST, LAST);
  low = new Int32Array(2);
  high = new Int32Array(2);
  /** Open addressing: a node, or 0 in a free slot. */
  private unique = new Int32Array(64);
  /** Four entries a slot: the arguments of `choose` and its result. A collision overwrites. */
  private cache = new Int32Array(4 * 64);

  constructor(private mostSteps: number) {}

  /** Lets at least this many more steps be taken. */
  allow(steps: number): void {
    this.mostSteps = Math.max(this.mostSteps, this.steps + steps);
  }

  /** Counts one step of work on diagrams. Throwing leaves the store sound. */
  step(): void {
    if (++this.steps > this.mostSteps || this.size >= MOST_NODES) throw new TooComplex();
  }

  /** The function that is this variable. */
  of(variable: number): Diagram {
    return this.node(variable, NEVER, ALWAYS);
  }

  or(left: Diagram, right: Diagram): Diagram {
    return this.choose(left, ALWAYS, right);
  }

  /** If `test` then `yes`, else `no`. */
  choose(test: Diagram, yes: Diagram, no: Diagram): Diagram {
    if (test === ALWAYS || yes === no) return yes;
    if (test === NEVER) return no;
    if (yes === ALWAYS && no === NEVER) return test;
    const hashed = hash(test, yes, no);
    let { cache } = this;
    let at = (hashed << 2) & (cache.length - 1);
    if (cache[at] === test && cache[at + 1] === yes && cache[at + 2] === no) return cache[at + 3];
    this.step();

    const top = Math.min(this.variable[test], this.variable[yes], this.variable[no]);
    const low = this.choose(this.unset(test, top), this.unset(yes, top), this.unset(no, top));
    const high = this.choose(this.set(test, top), this.set(yes, top), this.set(no, top));
    const result = this.node(top, low, high);
    cache = this.cache;
    at = (hashed << 2) & (cache.length - 1);
    cache[at] = test;
    cache[at + 1] = yes;
    cache[at + 2] = no;
    cache[at + 3] = result;
    return result;
  }

  /** A function's value, where `values` has 0 or 1 for each variable. */
  holds(diagram: Diagram, values: Uint8Array): boolean {
    let at = diagram;
    while (at > ALWAYS) at = values[this.variable[at]] ? this.high[at] : this.low[at];
    return at === ALWAYS;
  }

  /** The variables that any of these functions depends on. */
  support(diagrams: Iterable<Diagram>): Set<number> {
    const variables = new Set<number>();
    const seen = new Set(diagrams);
    for (const diagram of seen) {
      if (diagram <= ALWAYS) continue;
      variables.add(this.variable[diagram]);
      seen.add(this.low[diagram]).add(this.high[diagram]);
    }
    return variables;
  }

  private unset(diagram: Diagram, variable: number): Diagram {
    return this.variable[diagram] === variable ? this.low[diagram] : diagram;
  }

  private set(diagram: Diagram, variable: number): Diagram {
    return this.variable[diagram] === variable ? this.high[diagram] : diagram;
  }

  private node(variable: number, low: Diagram, high: Diagram): Diagram {
    if (low === high) return low;
    const at = this.slot(variable, low, high);
    if (this.unique[at] !== 0) return this.unique[at];
    const node = this.size++;
    if (node >= this.variable.length) {
      this.variable = grown(this.variable, this.size);
      this.low = resized(this.low, this.variable.length);
      this.high = resized(this.high, this.variable.length);
    }
    this.variable[node] = variable;
    this.low[node] = low;
    this.high[node] = high;
    this.unique[at] = node;
    if (2 * this.size > this.unique.length) this.rehash();
    return node;
  }

  private slot(variable: number, low: Diagram, high: Diagram): number {
    const mask = this.unique.length - 1;
    for (let at = hash(variable, low, high) & mask; ; at = (at + 1) & mask) {
      const node = this.unique[at];
      if (node === 0 || (this.variable[node] === variable && this.low[node] === low && this.high[node] === high)) {
        return at;
      }
    }
  }

  private rehash(): void {
    this.unique = new Int32Array(2 * this.unique.length);
    this.cache = resized(this.cache, Math.min(4 * this.unique.length, 1 << 20));
    for (let node = 2; node < this.size; node++) {
      this.unique[this.slot(this.variable[node], this.low[node], this.high[node])] = node;
    }
  }
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) + b, 0x85ebca6b) + c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}
