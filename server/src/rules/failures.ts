import type { Letter } from "../algebra/algebra.ts";
import type { Finding } from "../checker/check.ts";
import { ConstantEngine } from "../engine/constant.ts";
import { Evaluation } from "../engine/evaluation.ts";
import type { Update } from "../engine/hierarchy.ts";
import type { Label } from "../engine/labelling.ts";
import { Locator, type Response } from "../engine/locate.ts";
import { Listing } from "../engine/locate-first.ts";
import type { NodeId } from "../engine/shape.ts";
import type { Job } from "../support/job.ts";
import type { Signal } from "./circuit.ts";
import type { Scene } from "./messages.ts";
import { hasTextBelow } from "./nodes.ts";
import type { Responses } from "./responses.ts";
import type { Rule } from "./rule.ts";
import { isFlat, shortValue } from "./string-values.ts";
import { findingOf, type Ground, type Watch } from "./watch.ts";

/** The most broken demands that one message lists. */
const MOST_DEMANDS = 3;

/** A failing node. The constant-time engine knows no response. */
interface Failure {
  readonly node: NodeId;
  readonly response?: Response;
}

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
  private readonly worded = new Map<NodeId, { readonly response?: Response; readonly finding: Finding }>();
  private readonly probes: ((signal: Signal) => boolean)[] = [];

  constructor(
    private readonly rule: Rule,
    private readonly ground: Ground,
    private readonly tables: Responses,
  ) {
    const { subject, labels, census } = ground;
    this.evaluation = new Evaluation(subject.hierarchy, tables.algebra, labels, (label) =>
      labels.letterOf(rule, label),
    );
    this.locator = new Locator(subject.hierarchy, this.evaluation, tables);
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
    this.forgetWording(edit);
    if (update.relabelled.length + update.added.length + update.removed.length === 0) return;
    this.located = undefined;
    this.listing.update(update);
    for (const node of update.relabelled) this.worded.delete(node);
    if (this.constant && !this.knowsEveryLabel()) this.constant = undefined;
    this.constant?.update();
    if (this.constant) this.evaluation.defer(update);
    else this.evaluation.update(update);
  }

  findings(most: number): Finding[] {
    if (this.located?.most !== most) this.located = { most, failures: this.search(most) };
    const { failures } = this.located;
    if (this.worded.size > 2 * failures.length + 1000) this.worded.clear();
    return failures.map((failure) => {
      const known = this.worded.get(failure.node);
      return known && known.response === failure.response ? known.finding : this.word(failure);
    });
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

  /** The language's letters come from samples. A node whose letter none of them has calls for the cluster engine. */
  private knowsEveryLabel(): boolean {
    const { rule, letters } = this;
    const { labels } = this.ground;
    while (letters.length < labels.count && letters.at(-1) !== -1) {
      letters.push(rule.language?.indexOf(labels.letterOf(rule, letters.length)) ?? -1);
    }
    return letters.at(-1) !== -1;
  }

  /** A message depends on its node, on the node's children, and on its response. */
  private forgetWording({ relabelled, parents, removed }: Update): void {
    const { worded } = this;
    if (worded.size === 0) return;
    const { parent } = this.ground.subject.forest;
    for (const node of [...relabelled, ...parents, ...removed]) worded.delete(node);
    for (const node of relabelled) worded.delete(parent[node]);
  }

  private word({ node, response }: Failure): Finding {
    const { rule, tables } = this;
    const { labels } = this.ground;
    const { forest } = this.ground.subject;
    let lasting = true;
    const scene: Scene = {
      forest,
      node,
      value: () => {
        // Text deeper than the children can change unnoticed.
        lasting = !hasTextBelow(forest.kind[node]) || isFlat(forest, node);
        return shortValue(forest, node);
      },
      has: (child, signal) => this.probe(labels.labels[child])(signal),
    };
    const holds = rule.demands.length > 1 && tables.probe(labels.factsOf(rule, labels.labels[node]), response);
    const broken = holds ? rule.demands.filter((demand) => holds(demand.broken)) : rule.demands;
    const parts = broken.slice(0, MOST_DEMANDS).map((demand) => demand.advise(scene));
    const message = parts.map((part) => part.message).join(" ");
    const fixes = parts.flatMap((part) => part.fixes ?? []);
    const related = parts.flatMap((part) => part.related ?? []);
    const advice = {
      message,
      fixes: fixes.length > 0 ? fixes : undefined,
      related: related.length > 0 ? related : undefined,
    };
    const finding = findingOf(rule, forest, node, advice, scene.value);
    if (lasting) this.worded.set(node, { response, finding });
    return finding;
  }

  private probe(label: Label): (signal: Signal) => boolean {
    this.probes[label] ??= this.tables.probe(this.ground.labels.factsOf(this.rule, label));
    return this.probes[label];
  }
}
