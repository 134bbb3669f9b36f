import type { Summary } from "../../../engine/walker.ts";
import type { Assertion, Instance, Subschema } from "../subschema.ts";
import { Status, type Summaries } from "./facts.ts";
import { Verdict } from "./verdict.ts";

/** A node of the tree of memoised verdicts. The path to it lists the assertions whose outcome is not the usual one. */
interface Outcomes {
  /** At four times the index of the next such assertion, plus its status. */
  readonly next: Map<number, Outcomes>;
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
  /** By assertion, for the value that is being judged. */
  private readonly statuses: Uint8Array;
  private readonly usual: Outcomes = { next: new Map(), verdicts: new Map() };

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
    this.statuses = new Uint8Array(this.assertions.length);
    grow(8 + this.schemas.size);
  }

  /** `below` is the summary of the value's children. */
  judge(instance: Instance, below: Summary): Verdict {
    const { assertions, statuses } = this;
    let outcomes = this.usual;
    for (let index = 0; index < assertions.length; index++) {
      const status = statusOf(assertions[index], instance);
      statuses[index] = status;
      if (status === (assertions[index].narrow ? Status.Invalid : Status.Valid)) continue;
      outcomes = outcomes.next.get(4 * index + status) ?? this.extend(outcomes, 4 * index + status);
    }
    let verdict = outcomes.verdicts.get(below);
    if (!verdict) {
      const own = this.owners.map((owner, index) => ({ owner, status: statuses[index] }));
      verdict = new Verdict(this.schemas, this.kind, own, this.summaries, below);
      outcomes.verdicts.set(below, verdict);
      this.grow(8 + (this.schemas.size >> 5));
    }
    return verdict;
  }

  private extend(before: Outcomes, edge: number): Outcomes {
    const extended = { next: new Map(), verdicts: new Map() };
    before.next.set(edge, extended);
    this.grow(4);
    return extended;
  }
}

function statusOf(assertion: Assertion, instance: Instance): number {
  const holds = assertion.holds(instance);
  if (holds === undefined) return Status.Unsure;
  return holds ? Status.Valid : assertion.advisory ? Status.Warned : Status.Invalid;
}
