import { Kind } from "../../../document/forest.ts";
import type { Subschema } from "../subschema.ts";
import { type Fact, Status } from "./facts.ts";
import type { Verdict } from "./verdict.ts";

/** A subschema that `owner` applies to a child. */
interface Demand {
  readonly owner: Subschema;
  readonly target: Subschema;
}

/** What a parent's subschemas ask of a child at one key or index. */
export class Slot {
  /** From `properties`, `items` and their like. */
  readonly demands: Demand[] = [];
  /** What the key alone tells. */
  readonly facts: Fact[] = [];
  /** Whether a pattern gave up on the key. */
  gaveUp = false;

  /** `owners` are the parent's subschemas that admit its `kind`. */
  constructor(
    private readonly owners: readonly Subschema[],
    private readonly kind: number,
  ) {}

  /** A text that slots of one parent share where they ask the same. */
  get key(): string {
    const facts = this.facts.map((fact) => (fact.type === "child" ? [fact.owner.id, fact.status] : fact));
    return JSON.stringify([this.demands.map(({ owner, target }) => [owner.id, target.id]), facts, this.gaveUp]);
  }

  /** Every subschema that the child has to be judged by. */
  applied(): Subschema[] {
    const targets = this.demands.map(({ target }) => target);
    for (const owner of this.owners) {
      if (owner.contains && this.kind === Kind.Array) targets.push(owner.contains.target);
      const rest = owner.unevaluated(this.kind);
      if (rest && this.evaluators(owner)) targets.push(rest);
    }
    return [...new Set(targets)].sort((a, b) => a.id - b.id);
  }

  /** What a child with this verdict tells its parent. */
  tell(verdict: Verdict): Fact[] {
    const facts = [...this.facts];
    for (const { owner, target } of this.demands) {
      if (verdict.of(target) !== Status.Valid) facts.push({ type: "child", owner, status: verdict.of(target) });
    }
    for (const owner of this.owners) {
      if (owner.contains && this.matches(owner, verdict)) {
        const { min, max } = owner.contains;
        facts.push({ type: "match", owner, cap: Math.max(1, min, max === Infinity ? 0 : max + 1) });
      }
      const rest = owner.unevaluated(this.kind);
      const evaluators = rest && verdict.of(rest) !== Status.Valid && this.evaluators(owner, verdict);
      if (evaluators) facts.push({ type: "stray", owner, status: verdict.of(rest), evaluators });
    }
    return facts;
  }

  private matches({ contains }: Subschema, verdict: Verdict): boolean {
    return this.kind === Kind.Array && contains !== undefined && verdict.of(contains.target) !== Status.Invalid;
  }

  /** The subschemas that evaluate the child for `owner` if they apply; undefined where one of them always does. */
  private evaluators(owner: Subschema, verdict?: Verdict): Subschema[] | undefined {
    const evaluates = (schema: Subschema) =>
      schema.unknown ||
      (schema !== owner && schema.unevaluated(this.kind) !== undefined) ||
      this.demands.some((demand) => demand.owner === schema) ||
      (verdict !== undefined && schema.contains?.evaluates && this.matches(schema, verdict));
    if (owner.conjuncts().some(evaluates)) return undefined;
    return [...owner.reach(({ role }) => role !== "not" && role !== "shape")].filter(evaluates);
  }
}
