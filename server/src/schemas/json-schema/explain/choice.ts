import type { Forest } from "../../../document/forest.ts";
import type { Json } from "../compile/json.ts";
import { Constants, isScalar, type Subschema } from "../subschema.ts";
import { Status } from "../validate/facts.ts";
import { keysOf, mayAdmit, type Option, optionsOf, tagsOf } from "./outline.ts";
import { type Lack, type Problem, Report } from "./report.ts";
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
    const fitting = branches.filter((branch) => verdict.of(branch) === status && mayAdmit(branch, instance.kind));
    const { candidates, wrongTag } = this.byTags(fitting);
    if (wrongTag) return new Report([wrongTag]);
    const likely = best(candidates, (branch) => this.knownKeys(branch));
    if (likely.length === 1 && !isScalar(instance.kind)) return yield* this.explain(likely[0], room);

    const reports: Report[] = [];
    for (const branch of likely) reports.push(yield* this.explain(branch, SAMPLE));
    const unfit = isScalar(instance.kind) && status === Status.Invalid;
    const others = unfit ? branches.filter((branch) => !fitting.includes(branch)).flatMap(optionsOf) : [];
    const deepest = best(reports, ({ depth, first }) => 2 * depth + (first?.wrongKind ? 0 : 1));
    const nearest = isScalar(instance.kind) ? deepest : best(deepest, ({ count }) => -Math.min(count, SAMPLE));
    const merged = this.mergeLacks(deepest) ?? this.mergeOptions(nearest, others);
    return merged ? new Report([merged]) : yield* this.explain(likely[reports.indexOf(nearest[0])], room);
  }

  /** Narrows branches down by the members, such as `type` or `kind`, that they allow different constants for. */
  private byTags(branches: readonly Subschema[]): { candidates: readonly Subschema[]; wrongTag?: Problem } {
    const { members, messages } = this.view;
    let candidates = branches;
    for (const [name, node] of [...members].sort(([a], [b]) => strength(branches, b) - strength(branches, a))) {
      if (strength(candidates, name) === 0) continue;
      const options = (branch: Subschema) => tagsOf(branch).get(name) ?? [];
      const tagged = candidates.filter((branch) => options(branch).length > 0);
      const matching = tagged.filter((branch) => {
        const constants = new Constants(options(branch).flatMap(({ value }) => value ?? []));
        return constants.has(this.forest.kind[node], this.forest.value(node));
      });
      const untagged = candidates.filter((branch) => !tagged.includes(branch));
      if (matching.length > 0) candidates = matching;
      else if (
        best([...tagged, ...untagged], (branch) => this.knownKeys(branch)).some((branch) => tagged.includes(branch))
      ) {
        const all = tagged.flatMap(options);
        const wrongKind = all.every(({ value }) => value?.kind !== this.forest.kind[node]);
        return { candidates, wrongTag: messages.on(node).expected(this.at, all, { wrongKind }) };
      } else candidates = untagged;
      // Only the strongest tag can be the mistake; a weaker one is left to the branch that is chosen.
      if (candidates.length === 1) break;
    }
    return { candidates };
  }

  private knownKeys(branch: Subschema): number {
    return [...this.view.members.keys()].filter(keysOf(branch).has).length;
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

/** How well a key's constants tell branches apart: 0 for not at all. One constant a branch counts most. */
function strength(branches: readonly Subschema[], name: string): number {
  const sets = branches.map((branch) => tagsOf(branch).get(name)).filter((options) => options !== undefined);
  const distinct = new Set(sets.map((options) => options.map(({ phrase }) => phrase).join()));
  return distinct.size < 2 ? 0 : sets.length + sets.filter((options) => options.length === 1).length;
}

/** The items with the highest score. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, index) => scores[index] === highest);
}
