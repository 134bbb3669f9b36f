import type { Forest } from "../../../document/forest.ts";
import type { Json } from "../compile/json.ts";
import { isScalar, type Subschema } from "../subschema.ts";
import { Status } from "../validate/facts.ts";
import { expectationOf } from "./expectation.ts";
import { keysOf } from "./keys.ts";
import { isLimit, mayAdmit, type Option, optionsOf, requiredNames, tagsOf } from "./outline.ts";
import { type Lack, type Part, type Problem, Report } from "./report.ts";
import { tagsAmong } from "./tags.ts";
import type { Explaining, View } from "./view.ts";

/** Branches are compared by up to this many problems. */
const SAMPLE = 8;

/** Explains an `anyOf` or `oneOf` that no branch satisfies, by the branch that the author of the value meant. */
export class Choice {
  constructor(
    private readonly forest: Forest,
    private readonly view: View,
    private readonly at: Json,
    private readonly explain: (branch: Subschema, room: number) => Explaining,
  ) {}

  *report(branches: readonly Subschema[], room: number): Explaining {
    const { verdict, instance } = this.view;
    const status = verdict.best(branches);
    const fits = (branch: Subschema) => verdict.of(branch) === status && mayAdmit(branch, instance.kind);
    // What is known of a list of branches is kept by its identity.
    const fitting = branches.every(fits) ? branches : branches.filter(fits);
    const { candidates, wrongTag } = this.byTags(fitting);
    if (wrongTag) return new Report([wrongTag]);
    const likely = best(candidates, (branch) => this.knownKeys(branch));
    if (likely.length === 1 && !isScalar(instance.kind)) return yield* this.chosen(likely[0], fitting, room);

    const reports: Report[] = [];
    for (const branch of likely) reports.push(yield* this.explain(branch, SAMPLE));
    // A value that is only out of range is of the kind that was meant.
    const inKind = reports.some(({ first }) => first && isLimit(first.at));
    const unfit = isScalar(instance.kind) && status === Status.Invalid && !inKind;
    const others = unfit ? branches.filter((branch) => !fits(branch)).flatMap(optionsOf) : [];
    const deepest = best(reports, ({ depth, first }) => 2 * depth + (first?.wrongKind ? 0 : 1));
    const nearest = isScalar(instance.kind) ? deepest : best(deepest, ({ count }) => -Math.min(count, SAMPLE));
    const merged = this.mergeLacks(deepest) ?? this.mergeOptions(nearest, others);
    return merged ? new Report([merged]) : yield* this.chosen(likely[reports.indexOf(nearest[0])], fitting, room);
  }

  /** The report on a branch. A key that belongs to one of its `rivals` is told which members it does not go with. */
  private *chosen(branch: Subschema, rivals: readonly Subschema[], room: number): Explaining {
    const report = yield* this.explain(branch, room);
    const reword = (part: Part) => (part instanceof Report ? part : (this.conflict(part, branch, rivals) ?? part));
    return report.own.some(({ rejected }) => rejected) ? new Report(report.parts.map(reword), report.cut) : report;
  }

  private conflict(problem: Problem, branch: Subschema, rivals: readonly Subschema[]): Problem | undefined {
    const { members, messages } = this.view;
    const key = this.forest.nameOf(problem.node);
    if (!problem.rejected || members.get(key) !== problem.node || keysOf(branch).has(key)) return undefined;
    const homes = rivals.filter((rival) => keysOf(rival).names.has(key));
    if (homes.length === 0) return undefined;
    const excludes = (name: string) => keysOf(branch).names.has(name) && !homes.some((home) => keysOf(home).has(name));
    const others = [...members].filter(([name]) => excludes(name));
    const required = others.filter(([name]) => requiredNames(branch).includes(name));
    const nodes = (required.length > 0 ? required : others).map(([, node]) => node);
    return nodes.length > 0 ? { ...messages.on(problem.node).conflict(problem.at, nodes), rejected: true } : undefined;
  }

  /** Narrows branches down by the members, such as `type` or `kind`, that they allow different constants for. */
  private byTags(branches: readonly Subschema[]): { candidates: readonly Subschema[]; wrongTag?: Problem } {
    const { members, messages } = this.view;
    let candidates = branches;
    const strength = (name: string) => tagsAmong(branches).get(name)?.strength ?? 0;
    for (const [name, node] of [...members].sort(([a], [b]) => strength(b) - strength(a))) {
      const tag = tagsAmong(candidates).get(name);
      if (!tag) continue;
      const [kind, text] = [this.forest.kind[node], this.forest.value(node)];
      const allows = (options?: readonly Option[]) => options && expectationOf(options).constants.has(kind, text);
      const isTagged = (branch: Subschema) => tag.tagged.has(branch);
      if (allows(tag.options)) candidates = candidates.filter((branch) => allows(tagsOf(branch).get(name)));
      else if (candidates.every(isTagged) || best(candidates, (branch) => this.knownKeys(branch)).some(isTagged)) {
        const wrongKind = tag.options.every(({ value }) => value?.kind !== kind);
        return { candidates, wrongTag: messages.on(node).expected(this.at, tag.options, { wrongKind }) };
      } else candidates = candidates.filter((branch) => !isTagged(branch));
      // Only the strongest tag can be the mistake; a weaker one is left to the branch that is chosen.
      if (candidates.length === 1) break;
    }
    return { candidates };
  }

  private knownKeys(branch: Subschema): number {
    return [...this.view.members.keys()].filter((key) => keysOf(branch).has(key)).length;
  }

  /** One problem for branches that each only lack properties: those that all lack, or else the alternatives. */
  private mergeLacks(reports: readonly Report[]): Problem | undefined {
    const onlyLack = reports.every(
      ({ count, own }) => count < SAMPLE && count === own.length && own.every(({ lacks }) => lacks),
    );
    if (reports.length < 2 || !onlyLack) return undefined;
    const sets = reports.flatMap(({ own }) => (own.length === 1 ? (own[0].lacks ?? []) : [own.flatMap(firstLacks)]));
    if (sets.length === 0 || sets.some((set) => set.length === 0)) return undefined;
    const common = sets[0].filter(({ name }) => sets.every((set) => set.some((lack) => lack.name === name)));
    return this.view.messages.missing(this.at, common.length > 0 ? [common] : sets);
  }

  /** One problem for branches that each want another value at one node. */
  private mergeOptions(reports: readonly Report[], others: readonly Option[]): Problem | undefined {
    const { visit, instance, messages } = this.view;
    const { first } = reports[0];
    const single = (report: Report) => report.count === 1 || isScalar(instance.kind);
    const alike = reports.every(
      (report) => single(report) && report.first?.options && report.first.node === first?.node,
    );
    if (!first || !alike || reports.length + others.length < 2 || (first.topic === "key" && first.node !== visit.node))
      return undefined;
    const options = [...reports.flatMap((report) => report.first?.options ?? []), ...others];
    const { severity, wrongKind } = first;
    const at = reports.length === 1 ? first.at : this.at;
    return (first.node === visit.node ? messages : messages.on(first.node)).expected(at, options, {
      severity,
      wrongKind,
    });
  }
}

function firstLacks({ lacks }: Problem): readonly Lack[] {
  return lacks?.[0] ?? [];
}

/** The items with the highest score. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, index) => scores[index] === highest);
}
