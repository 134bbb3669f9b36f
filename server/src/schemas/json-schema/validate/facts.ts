import type { Summary } from "../../../engine/walker.ts";
import type { Subschema } from "../subschema.ts";

/** How a value stands with a subschema, from best to worst. */
export const Status = {
  Valid: 0,
  /** It depends on a schema that could not be had, or on a pattern that gave up. */
  Unsure: 1,
  /** Valid but for a `format`. */
  Warned: 2,
  Invalid: 3,
} as const;

/** Something that children tell their parent. */
export type Fact =
  /** A child, or its key, stands so with a subschema that `owner` applies to it. */
  | { readonly type: "child"; readonly owner: Subschema; readonly status: number }
  /** There is a member with a name that some subschema asks about. */
  | { readonly type: "seen"; readonly name: string }
  /** An item matches the `contains` of `owner`. It is counted up to `cap`. */
  | { readonly type: "match"; readonly owner: Subschema; readonly cap: number }
  /** A child stands so with the `unevaluated…` of `owner`, which matters unless one of `evaluators` applies. */
  | {
      readonly type: "stray";
      readonly owner: Subschema;
      readonly status: number;
      readonly evaluators: readonly Subschema[];
    };

/** Child facts are by far the most, and get a number. */
function keyOf(fact: Fact): number | string {
  if (fact.type === "child") return 4 * fact.owner.id + fact.status;
  if (fact.type === "seen") return `seen ${fact.name}`;
  if (fact.type === "match") return `match ${fact.owner.id}`;
  return `stray ${fact.owner.id} ${fact.status} ${fact.evaluators.map(({ id }) => id)}`;
}

/** The monoid of summaries: interned multisets of facts. */
export class Summaries {
  /** The entries in its tables. */
  size = 0;
  private readonly known: Fact[] = [];
  private readonly numbers = new Map<number | string, number>();
  /** For each summary: pairs of a fact's number and how often it holds, by rising number. */
  private readonly sets = [new Int32Array(0)];
  private readonly byHash = new Map<number, Summary[]>([[0, [0]]]);
  /** By the left summary, then the right one. */
  private readonly joins = [new Map<Summary, Summary>()];

  /** The facts that hold of a run of siblings. Equal facts are one object. */
  facts(summary: Summary): Fact[] {
    const set = this.sets[summary];
    return Array.from({ length: set.length / 2 }, (_, index) => this.known[set[2 * index]]);
  }

  /** How often a fact holds: a match up to its cap, any other once at most. */
  count(summary: Summary, fact: Fact): number {
    const set = this.sets[summary];
    const number = this.numbers.get(keyOf(fact)) ?? -1;
    let [low, high] = [0, set.length / 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (set[2 * middle] < number) low = middle + 1;
      else high = middle;
    }
    return set[2 * low] === number ? set[2 * low + 1] : 0;
  }

  of(facts: readonly Fact[]): Summary {
    const set: number[] = [];
    for (const number of Int32Array.from(facts.map((fact) => this.number(fact))).sort()) {
      if (set.at(-2) !== number) set.push(number, 1);
    }
    return this.intern(set);
  }

  join(left: Summary, right: Summary): Summary {
    let joined = this.joins[left].get(right);
    if (joined === undefined) {
      joined = this.intern(this.merge(this.sets[left], this.sets[right]));
      this.joins[left].set(right, joined);
      this.size++;
    }
    return joined;
  }

  private merge(left: Int32Array, right: Int32Array): number[] {
    const set: number[] = [];
    for (let a = 0, b = 0; a < left.length || b < right.length; ) {
      if (b === right.length || (a < left.length && left[a] < right[b])) set.push(left[a++], left[a++]);
      else if (a === left.length || right[b] < left[a]) set.push(right[b++], right[b++]);
      else {
        const fact = this.known[left[a]];
        set.push(left[a], fact.type === "match" ? Math.min(fact.cap, left[a + 1] + right[b + 1]) : 1);
        a += 2;
        b += 2;
      }
    }
    return set;
  }

  private number(fact: Fact): number {
    const key = keyOf(fact);
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.known.push(fact) - 1;
      this.numbers.set(key, number);
    }
    return number;
  }

  private intern(set: readonly number[]): Summary {
    const hash = set.reduce((mixed, entry) => (Math.imul(mixed, 0x01000193) + entry) >> 0, 0);
    const alike = this.byHash.get(hash) ?? [];
    const equal = (other: Int32Array) => other.length === set.length && set.every((entry, at) => entry === other[at]);
    let id = alike.find((summary) => equal(this.sets[summary]));
    if (id === undefined) {
      id = this.sets.push(Int32Array.from(set)) - 1;
      this.joins.push(new Map());
      this.byHash.set(hash, [...alike, id]);
      this.size += 8 + (set.length >> 3);
    }
    return id;
  }
}
