import type { Letter } from "../algebra/algebra.ts";
import type { Finding } from "../checker/check.ts";
import { ConstantEngine } from "../engine/constant.ts";
import type { Evaluation } from "../engine/evaluation.ts";
import type { Update } from "../engine/hierarchy.ts";
import type { Locator } from "../engine/locate.ts";
import { Listing } from "../engine/locate-first.ts";
import type { Job } from "../support/job.ts";
import { type Failure, Findings } from "./findings.ts";
import { clusterEngine } from "./marking.ts";
import type { Responses } from "./responses.ts";
import type { Rule } from "./rule.ts";
import type { Ground, Watch } from "./watch.ts";

/** A regular rule on one document: the engine that keeps its verdict, and the nodes that fail it. */
export class Failures implements Watch {
  private readonly evaluation: Evaluation;
  private readonly locator: Locator;
  private readonly listing: Listing;
  private constant: ConstantEngine | undefined;
  /** By label, its letter in the rule's language, while the constant-time engine runs. */
  private readonly letters: Letter[] = [];
  /** Whether the constant-time engine can name the failing nodes, and they need no response. */
  private readonly local: boolean;
  /** The last search, while no label and no link has changed. */
  private located: { readonly most: number; readonly failures: readonly Failure[] } | undefined;
  private readonly worded: Findings;

  constructor(
    private readonly rule: Rule,
    private readonly ground: Ground,
    private readonly tables: Responses,
  ) {
    const { census } = ground;
    ({ evaluation: this.evaluation, locator: this.locator } = clusterEngine(rule, ground, tables));
    this.worded = new Findings(rule, ground);
    this.listing = new Listing(this.locator);
    const language = census && rule.form && this.knowsEveryLabel() ? rule.language : undefined;
    if (census && language && rule.form) {
      this.constant = new ConstantEngine(census, rule.form, (label) => this.letters[label]);
    }
    const below = language?.failing.slice(0, language.letters) ?? [undefined];
    const atRoots = language?.roots.some((letter) => language.failing[letter] !== false);
    this.local = rule.demands.length === 1 && below.every((fails) => fails === false || (fails && !atRoots));
  }

  get work(): number {
    return this.evaluation.work + this.locator.work;
  }

  get engine(): "constant" | "cluster" {
    return this.constant ? "constant" : "cluster";
  }

  *build(): Job {
    if (!this.local) yield* this.evaluation.build();
  }

  update(update: Update, edit: Update): void {
    this.worded.update(edit);
    if (update.relabelled.length + update.added.length + update.removed.length === 0) return;
    this.located = undefined;
    this.listing.update(update);
    for (const node of update.relabelled) this.worded.forget(node);
    if (this.constant && !this.knowsEveryLabel()) this.constant = undefined;
    this.constant?.update();
    if (this.constant) this.evaluation.defer(update);
    else this.evaluation.update(update);
  }

  findings(most: number): Finding[] {
    if (this.located?.most !== most) this.located = { most, failures: this.search(most) };
    const { worded, tables } = this;
    return worded.of(this.located.failures, ({ node, response }) => tables.probe(worded.factsOf(node), response));
  }

  private search(most: number): readonly Failure[] {
    const counted = this.constant && this.counted(this.constant, most);
    if (counted) {
      this.listing.clear();
      return counted;
    }
    this.evaluation.refresh();
    return this.listing.first(most);
  }

  /** The failing nodes, where the constant-time engine can name them all. */
  private counted(constant: ConstantEngine, most: number): Failure[] | undefined {
    if (!this.local) return constant.failing.size === 0 ? [] : undefined;
    const fails = (letter: Letter): boolean => this.rule.language?.failing[letter] === true;
    const failures: Failure[] = [];
    for (const root of constant.failing) {
      const below = constant.count(root, fails);
      if (failures.length + Math.max(1, below) > most) return undefined;
      for (const node of below > 0 ? constant.occurrences(root, fails) : [root]) failures.push({ node });
    }
    return failures;
  }

  /** A pattern that gives up can give a node a letter outside the language. That calls for the cluster engine. */
  private knowsEveryLabel(): boolean {
    const { rule, letters } = this;
    const { labels } = this.ground;
    while (letters.length < labels.count && letters.at(-1) !== -1) {
      letters.push(rule.language?.indexOf(labels.letterOf(rule, letters.length)) ?? -1);
    }
    return letters.at(-1) !== -1;
  }
}
