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

/** How often each fact holds of a run of siblings. */
export type Facts = ReadonlyMap<Fact, number>;

function keyOf(fact: Fact): string {
  if (fact.type === "seen") return `seen ${fact.name}`;
  if (fact.type === "match") return `match ${fact.owner.id}`;
  return `${fact.type} ${fact.owner.id} ${fact.status} ${fact.type === "stray" ? fact.evaluators.map(({ id }) => id) : ""}`;
}

/** The monoid of summaries: interned multisets of facts. */
export class Summaries {
  /** The entries in its tables. */
  size = 0;
  private readonly interned = new Map<string, Fact>();
  private readonly numbers = new Map<Fact, number>();
  private readonly ids = new Map<string, Summary>([["", 0]]);
  private readonly sets: Facts[] = [new Map()];
  /** By the left summary, then the right one. */
  private readonly joins = [new Map<Summary, Summary>()];

  facts(summary: Summary): Facts {
    return this.sets[summary];
  }

  of(facts: readonly Fact[]): Summary {
    return this.intern(new Map(facts.map((fact) => [this.fact(fact), 1])));
  }

  join(left: Summary, right: Summary): Summary {
    let joined = this.joins[left].get(right);
    if (joined !== undefined) return joined;
    const facts = new Map(this.sets[left]);
    for (const [fact, count] of this.sets[right]) {
      facts.set(fact, fact.type === "match" ? Math.min(fact.cap, count + (facts.get(fact) ?? 0)) : 1);
    }
    joined = this.intern(facts);
    this.joins[left].set(right, joined);
    this.size++;
    return joined;
  }

  private fact(fact: Fact): Fact {
    const key = keyOf(fact);
    const known = this.interned.get(key);
    if (known) return known;
    this.interned.set(key, fact);
    this.numbers.set(fact, this.numbers.size);
    return fact;
  }

  private intern(facts: Facts): Summary {
    const key = Array.from(facts, ([fact, count]) => `${this.numbers.get(fact)}×${count}`)
      .sort()
      .join();
    let id = this.ids.get(key);
    if (id === undefined) {
      id = this.sets.push(facts) - 1;
      this.joins.push(new Map());
      this.ids.set(key, id);
      this.size += 4 + facts.size;
    }
    return id;
  }
}
