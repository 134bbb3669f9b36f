import { Kind } from "../../../document/forest.ts";
import type { Summary } from "../../../engine/walker.ts";
import { isScalar, type Link, type Subschema } from "../subschema.ts";
import { type Fact, Status, type Summaries } from "./facts.ts";

type Stray = Extract<Fact, { type: "stray" }>;

/** How one value stands with each subschema that applies to it. Values that cannot be told apart share one. */
export class Verdict {
  /** The names of its members, as far as a subschema asks about them. */
  readonly seen = new Set<string>();
  /** Whether a pattern gave up on the value. */
  readonly gaveUp: boolean;
  private readonly statuses: Uint8Array;
  private readonly matches = new Map<Subschema, number>();
  private readonly strays: Stray[] = [];

  /** `schemas` numbers each after those that it links to. `outcomes` are those of their assertions. */
  constructor(
    private readonly schemas: ReadonlyMap<Subschema, number>,
    readonly kind: number,
    outcomes: readonly { readonly owner: Subschema; readonly status: number }[],
    summaries: Summaries,
    below: Summary,
  ) {
    this.statuses = new Uint8Array(schemas.size);
    this.gaveUp = outcomes.some(({ status }) => status === Status.Unsure);
    for (const { owner, status } of outcomes) this.worsen(owner, status);
    for (const fact of summaries.facts(below)) {
      if (fact.type === "child") this.worsen(fact.owner, fact.status);
      else if (fact.type === "seen") this.seen.add(fact.name);
      else if (fact.type === "match") this.matches.set(fact.owner, summaries.count(below, fact));
      else this.strays.push(fact);
    }
    for (const [schema, index] of schemas) {
      if (!schema.admits(kind)) this.statuses[index] = Status.Invalid;
      else if (this.statuses[index] !== Status.Invalid) this.worsen(schema, this.judge(schema));
    }
  }

  of(schema: Subschema): number {
    const index = this.schemas.get(schema);
    return index === undefined ? Status.Valid : this.statuses[index];
  }

  /** The required names that are absent. */
  missing(schema: Subschema): Subschema["required"] {
    if (this.kind !== Kind.Object) return [];
    return schema.required.filter(
      ({ name, given }) => !this.seen.has(name) && (given === undefined || this.seen.has(given)),
    );
  }

  /** Negative where too few items match `contains`, and positive where too many do. */
  surplus(schema: Subschema): number {
    if (!schema.contains || this.kind !== Kind.Array) return 0;
    const count = this.matches.get(schema) ?? 0;
    return count < schema.contains.min ? -1 : Number(count > schema.contains.max);
  }

  /** Whether the value must satisfy a link's target, given what else it satisfies. */
  binds(link: Link, owner: Subschema): boolean {
    if (link.role === "dependent") return this.seen.has(link.at.name);
    if (link.role !== "then" && link.role !== "else") return link.role === "all";
    const condition = this.of(owner.linked("if")[0]);
    return condition !== Status.Unsure && (condition === Status.Invalid) === (link.role === "else");
  }

  /**
   * The facts about children that nothing evaluates for `schema`. A subschema that must hold evaluates its children
   * even where it fails: `schema` then fails either way, and its sound children are not blamed.
   */
  unevaluated(schema: Subschema): Stray[] {
    const strays = this.strays.filter(({ owner }) => owner === schema);
    if (strays.length === 0) return strays;
    const applied = schema.reach((link, owner) => {
      if (link.role === "not" || link.role === "shape") return false;
      if (link.role === "if") return this.of(link.target) !== Status.Invalid;
      if (link.role !== "any" && link.role !== "one") return this.binds(link, owner);
      return this.of(link.target) !== Status.Invalid || this.best(owner.linked(link.role)) === Status.Invalid;
    });
    return strays.filter(({ evaluators }) => !evaluators.some((evaluator) => applied.has(evaluator)));
  }

  /** The status of the branch that stands best. */
  best(branches: readonly Subschema[]): number {
    return branches.reduce<number>((best, branch) => Math.min(best, this.of(branch)), Status.Invalid);
  }

  /** The branches that hold beyond doubt. A `format` may thus tell branches of a `oneOf` apart. */
  valid(branches: readonly Subschema[]): Subschema[] {
    return branches.filter((branch) => this.of(branch) === Status.Valid);
  }

  private judge(schema: Subschema): number {
    if (this.missing(schema).length > 0 || this.surplus(schema) !== 0) return Status.Invalid;
    let status: number = schema.unknown ? Status.Unsure : Status.Valid;
    if (schema.constants && !isScalar(this.kind)) status = this.best(schema.linked("shape"));
    for (const role of ["any", "one"] as const) {
      const branches = schema.linked(role);
      if (role === "one" && this.valid(branches).length > 1) return Status.Invalid;
      if (branches.length > 0) status = Math.max(status, this.best(branches));
    }
    for (const link of schema.links) {
      const target = this.of(link.target);
      if (link.role === "not" && target === Status.Valid) return Status.Invalid;
      if (this.binds(link, schema)) status = Math.max(status, target);
      else if ((link.role === "not" || link.role === "if") && target === Status.Unsure)
        status = Math.max(status, target);
    }
    return this.unevaluated(schema).reduce((worst, stray) => Math.max(worst, stray.status), status);
  }

  private worsen(schema: Subschema, status: number): void {
    if (status > this.of(schema)) this.statuses[this.schemas.get(schema) as number] = status;
  }
}
