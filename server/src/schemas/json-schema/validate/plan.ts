import type { Summary } from "../../../engine/walker.ts";
import type { Assertion, Instance, Subschema } from "../subschema.ts";
import { Status, type Summaries } from "./facts.ts";
import { Verdict } from "./verdict.ts";

/** A node of the tree of memoised verdicts. The path to it is the list of breached assertions. */
interface Breaches {
  readonly last?: { readonly owner: Subschema; readonly status: number; readonly before: Breaches };
  /** At twice the index of the next assertion that is breached; one further where that gave up. */
  readonly next: Map<number, Breaches>;
  readonly verdicts: Map<Summary, Verdict>;
}

/** All the subschemas that apply to a value of one kind, given those that its parent applies to it. */
export class Plan {
  /** Those whose `type` allows the kind. */
  readonly admitting: readonly Subschema[];
  /** Each is numbered after those that it links to. */
  private readonly schemas = new Map<Subschema, number>();
  private readonly assertions: Assertion[] = [];
  private readonly owners: Subschema[] = [];
  private readonly unbreached: Breaches = { next: new Map(), verdicts: new Map() };

  constructor(
    applied: readonly Subschema[],
    readonly kind: number,
    private readonly summaries: Summaries,
    private readonly grow: (entries: number) => void,
  ) {
    const add = (schema: Subschema) => {
      if (this.schemas.has(schema)) return;
      if (schema.admits(kind)) for (const { target } of schema.links) add(target);
      this.schemas.set(schema, this.schemas.size);
    };
    applied.forEach(add);
    this.admitting = [...this.schemas.keys()].filter((schema) => schema.admits(kind));
    for (const owner of this.admitting) {
      for (const assertion of owner.assertions.filter(({ kinds }) => kinds & (1 << kind))) {
        this.assertions.push(assertion);
        this.owners.push(owner);
      }
    }
    grow(8 + this.schemas.size);
  }

  /** `below` is the summary of the value's children. */
  judge(instance: Instance, below: Summary): Verdict {
    let breaches = this.unbreached;
    for (let index = 0; index < this.assertions.length; index++) {
      const holds = this.assertions[index].holds(instance);
      if (holds) continue;
      const edge = 2 * index + (holds === undefined ? 1 : 0);
      breaches = breaches.next.get(edge) ?? this.extend(breaches, edge);
    }
    let verdict = breaches.verdicts.get(below);
    if (!verdict) {
      const list = [];
      for (let at = breaches; at.last; at = at.last.before) list.push(at.last);
      verdict = new Verdict(this.schemas, this.kind, list, this.summaries, below);
      breaches.verdicts.set(below, verdict);
      this.grow(8 + (this.schemas.size >> 5));
    }
    return verdict;
  }

  private extend(before: Breaches, edge: number): Breaches {
    const breached = this.assertions[edge >> 1].advisory ? Status.Warned : Status.Invalid;
    const last = { owner: this.owners[edge >> 1], status: edge & 1 ? Status.Unsure : breached, before };
    const extended = { last, next: new Map(), verdicts: new Map() };
    before.next.set(edge, extended);
    this.grow(4);
    return extended;
  }
}
