import type { Check, Finding, Subject } from "../checker/check.ts";
import { Census } from "../engine/census.ts";
import type { Update } from "../engine/hierarchy.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { finish, type Job } from "../support/job.ts";
import { code } from "../support/wording.ts";
import { TooComplex, withinBudget } from "./diagrams.ts";
import { Failures } from "./failures.ts";
import { Keys } from "./keys.ts";
import { Labels } from "./labels.ts";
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

/** Makes rules resident on a document. */
export function* attachRules(rules: readonly Rule[], subject: Subject): Job<RulesCheck> {
  const labels = new Labels(rules, subject.forest, subject.hierarchy);
  yield* labels.build();
  let constant = false;
  for (const rule of subject.live ? rules : []) {
    if (rule.form) constant = true;
    yield;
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

/** Keeps one rule's tables within their budget. */
class Resident {
  /** Undefined once the rule has proved too costly for this document. */
  watch: Watch | undefined;
  private tables: Responses | undefined;
  /** The size of the tables at which they are dropped for new ones. */
  private ceiling = 0;
  private pastWork = 0;

  constructor(
    readonly rule: Rule,
    private readonly ground: Ground,
  ) {}

  get work(): number {
    return this.pastWork + (this.watch?.work ?? 0);
  }

  *start(): Job {
    const { rule, ground } = this;
    const tables = rule.tables(this.tables);
    this.stop();
    this.tables = tables;
    try {
      this.watch = rule.plan ? new Keys(rule, rule.plan, ground, tables) : new Failures(rule, ground, tables);
      yield* this.watch.build();
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      this.stop();
    }
    this.ceiling = 2 * Math.max(tables.size, MOST_SHARED);
  }

  update(update: Update, edit: Update): void {
    const { watch, tables } = this;
    if (!watch || !tables) return;
    const follow = (): boolean => {
      watch.update(update, edit);
      return true;
    };
    if (tables.size > this.ceiling || !withinBudget(follow)) finish(this.start());
  }

  findings(most: number): readonly Finding[] {
    const search = () => withinBudget(() => this.watch?.findings(most));
    let found = search();
    if (!found && this.watch) {
      finish(this.start());
      found = search();
    }
    if (found) return this.ground.labels.undecided.size === 0 ? found : this.withUndecided(found, most);
    this.stop();
    const { forest } = this.ground.subject;
    const why = "takes too much work on this document, and does not run on it. Split it into simpler rules.";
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

  private stop(): void {
    this.pastWork = this.work;
    this.watch = this.tables = undefined;
  }
}
