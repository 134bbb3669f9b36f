import type { Check, Finding, Subject } from "../checker/check.ts";
import { Census } from "../engine/census.ts";
import type { Update } from "../engine/hierarchy.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { finish, type Job } from "../support/job.ts";
import { code } from "../support/wording.ts";
import { TooComplex, withinBudget } from "./diagrams.ts";
import { Failures } from "./failures.ts";
import { Flow } from "./flow.ts";
import { FlowFailures } from "./flow-failures.ts";
import { Keys } from "./keys.ts";
import { Labels } from "./labels.ts";
import { clusterMarking } from "./marking.ts";
import type { Responses } from "./responses.ts";
import { MOST_SHARED, type Rule } from "./rule.ts";
import { type Ground, visible, type Watch } from "./watch.ts";

/** The work done since the rules were attached, the attaching included. */
type RuleStats = {
  /** How many times a node's letter was worked out. */
  readonly letters: number;
  /** How many times an edit changed the letter of a node. */
  readonly relabels: number;
  /** The steps of the cluster engine, and the clusters entered to find nodes. */
  readonly clusters: number;
};

/** The steps of diagrams that one build or one edit may take: this many, and this many for each node that it covers. */
const MOST_STEPS = 1_000_000;
const MOST_STEPS_A_NODE = 4;
/** How many times more a document may take if it will be edited, since the algebra keeps its edits cheap. */
const LIVE_PATIENCE = 8;

/** Makes rules resident on a document. */
export function* attachRules(rules: readonly Rule[], subject: Subject): Job<RulesCheck> {
  const labels = new Labels(rules, subject.forest, subject.hierarchy);
  yield* labels.build();
  let constant = false;
  for (const rule of subject.live ? rules : []) {
    yield* rule.classify();
    if (rule.form) constant = true;
  }
  const census = constant ? new Census(subject.forest, labels) : undefined;
  if (census) yield* census.build();
  const ground = { subject, labels, census };
  const residents = rules.map((rule) => new Resident(rule, ground));
  for (const resident of residents) {
    yield* resident.start();
    yield;
  }
  return new RulesCheck(ground, residents);
}

class RulesCheck implements Check {
  private relabels = 0;

  constructor(
    private readonly ground: Ground,
    private readonly residents: readonly Resident[],
  ) {}

  get stats(): RuleStats {
    const clusters = this.residents.reduce((sum, resident) => sum + resident.work, 0);
    return { letters: this.ground.labels.work, relabels: this.relabels, clusters };
  }

  /** The ids of the rules that run on the constant-time engine. */
  get constant(): string[] {
    const runs = ({ watch }: Resident): boolean => watch instanceof Failures && watch.engine === "constant";
    return this.residents.filter(runs).map(({ rule }) => rule.id);
  }

  update(edit: Update): void {
    const update = this.ground.labels.update(edit);
    this.relabels += update.relabelled.length;
    this.ground.census?.update(update);
    for (const resident of this.residents) resident.update(update, edit);
  }

  /** Up to `most` for each rule, so that one rule's findings do not hide another's. */
  findings(most: number): Finding[] {
    return this.residents.flatMap((resident) => resident.findings(most));
  }
}

/** Runs one rule on its algebra while that stays within its budget, and otherwise without it. */
class Resident {
  /** Undefined while the rule's keys are too costly for this document. */
  watch: Watch | undefined;
  /** Undefined where the rule runs without its algebra. */
  private tables: Responses | undefined;
  /** The size of the tables at which they are dropped for new ones. */
  private ceiling = 0;
  /** Without a watch: how many more nodes edits must remove or relabel before the rule is tried again. */
  private respite = 0;
  private pastWork = 0;

  constructor(
    readonly rule: Rule,
    private readonly ground: Ground,
  ) {}

  get work(): number {
    return this.pastWork + (this.watch?.work ?? 0);
  }

  *start(onAlgebra = this.ground.subject.live || !this.rule.outgrown): Job {
    const { rule, ground } = this;
    const { forest, live } = ground.subject;
    const tables = onAlgebra ? rule.tables(this.tables) : undefined;
    this.stop();
    this.tables = tables;
    this.allow(forest.size);
    try {
      this.watch = watchOf(rule, ground, tables);
      yield* this.watch.build();
      this.ceiling = 2 * Math.max(tables?.size ?? 0, MOST_SHARED);
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      this.stop();
      this.respite = forest.size / 8;
      rule.outgrown ||= !live;
      if (tables) yield* this.start(false);
    }
  }

  update(update: Update, edit: Update): void {
    const { watch, tables } = this;
    if (!watch) {
      this.respite -= edit.removed.length + edit.relabelled.length;
      if (this.respite < 0) finish(this.start());
      return;
    }
    const follow = (): boolean => {
      watch.update(update, edit);
      return true;
    };
    this.allow(update.added.length + update.relabelled.length);
    if (tables && tables.size > this.ceiling) finish(this.start());
    else if (!withinBudget(follow)) finish(this.start(false));
  }

  findings(most: number): readonly Finding[] {
    // A search may have to evaluate the clusters that the constant-time engine left alone.
    this.allow(this.ground.subject.forest.size);
    let found = withinBudget(() => this.watch?.findings(most));
    if (!found && this.watch) {
      finish(this.start(false));
      found = withinBudget(() => this.watch?.findings(most));
    }
    if (found) return this.ground.labels.undecided.size === 0 ? found : this.withUndecided(found, most);
    this.stop();
    const { forest } = this.ground.subject;
    const why = "does not run on this document, where its keys nest too deeply. Give them a narrower path.";
    return forest.size === 0 ? [] : [this.limit(visible(forest, forest.firstChild[NONE]), why)];
  }

  private withUndecided(found: readonly Finding[], most: number): Finding[] {
    const { labels, subject } = this.ground;
    const limits = new Map<NodeId, Finding>();
    for (const node of labels.undecided) {
      const atom = limits.size < most ? labels.undecidedTest(this.rule, node) : undefined;
      if (!atom) continue;
      const why = `cannot be checked here: ${code(atom.test.key)} takes too much work. Simplify the regular expression.`;
      limits.set(node, this.limit(visible(subject.forest, node), why));
    }
    return [...found.filter(({ node }) => !limits.has(node)), ...limits.values()];
  }

  private limit(node: NodeId, why: string): Finding {
    const { id, place } = this.rule.definition;
    return { rule: "limit", severity: "error", message: `The rule ${code(id)} ${why}`, node, origin: place };
  }

  private allow(nodes: number): void {
    const patience = this.ground.subject.live ? LIVE_PATIENCE : 1;
    this.tables?.algebra.diagrams.allow(patience * (MOST_STEPS + MOST_STEPS_A_NODE * nodes));
  }

  private stop(): void {
    this.pastWork = this.work;
    this.watch = this.tables = undefined;
  }
}

function watchOf(rule: Rule, ground: Ground, tables: Responses | undefined): Watch {
  const { plan } = rule;
  if (plan) return new Keys(rule, plan, ground, tables ? clusterMarking(rule, ground, tables) : new Flow(rule, ground));
  return tables ? new Failures(rule, ground, tables) : new FlowFailures(rule, ground);
}
