import type { Check, Finding, Subject } from "../../checker/check.ts";
import { Kind } from "../../document/forest.ts";
import type { Update } from "../../engine/hierarchy.ts";
import { Run } from "../../engine/run.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { Job } from "../../support/job.ts";
import { Explainer } from "./explain/explainer.ts";
import { describe } from "./explain/outline.ts";
import type { Automaton } from "./validate/automaton.ts";
import { Status } from "./validate/facts.ts";
import { UniqueItems } from "./validate/unique-items.ts";
import { SchemaWalker } from "./validate/walker.ts";

/** An automaton may gain this many entries, beyond doubling, before a document moves to a new one. */
export const SPARE_ENTRIES = 200_000;

/** A JSON Schema, resident on one document. */
export class SchemaCheck implements Check {
  private readonly unique: UniqueItems;
  private run: Run;
  private explainer: Explainer;
  /** The automaton's size after a run on the whole document. */
  private settledSize = Infinity;

  /** `automaton` gives the schema's current automaton, which is not the `outgrown` one. */
  constructor(
    private readonly subject: Subject,
    private readonly automaton: (outgrown?: Automaton) => Automaton,
  ) {
    this.unique = new UniqueItems(subject.forest, (a, b) => subject.compare(a, b));
    [this.run, this.explainer] = this.start(automaton());
  }

  /** Steps of the walker, and entries in the automaton's tables. */
  get stats(): { readonly work: number; readonly entries: number } {
    return { work: this.run.work, entries: this.explainer.automaton.size };
  }

  *warm(): Job {
    yield* this.run.warm();
    this.settledSize = this.explainer.automaton.size;
  }

  update(update: Update): void {
    const arrays = this.unique.update(update);
    const { automaton } = this.explainer;
    if (automaton.size > 2 * this.settledSize + SPARE_ENTRIES) {
      [this.run, this.explainer] = this.start(this.automaton(automaton));
      this.run.outcome();
      this.settledSize = this.explainer.automaton.size;
      return;
    }
    this.run.update(update);
    for (const array of arrays) this.run.touch(array);
    this.explainer.update(update, arrays);
  }

  findings(most: number): Finding[] {
    if (this.subject.forest.size === 0) return emptiness(this.explainer.automaton);
    // Problems that turn out to be one leave room unused, so the room grows until it is filled or nothing is cut.
    for (let room = Math.max(most, 1); ; room *= 2) {
      const { findings, cut } = this.collect(room);
      if (!cut || findings.length >= most) return findings;
    }
  }

  private collect(room: number): { findings: Finding[]; cut: boolean } {
    const { automaton } = this.explainer;
    const findings: Finding[] = [];
    let cut = false;
    this.run.faults((node, state, _, below) => {
      const visit = this.explainer.visit(node, state, below);
      if (visit.verdict.gaveUp || visit.slot.gaveUp) findings.push(limit(node, !visit.slot.gaveUp));
      if (state === automaton.start && visit.verdict.of(automaton.root) >= Status.Warned) {
        const report = this.explainer.report({
          visit,
          schema: automaton.root,
          room: Math.max(room - findings.length, 1),
        });
        for (const problem of report.flatten()) findings.push(problem);
        cut ||= report.cut;
      }
      return findings.length < room;
    });
    return { findings, cut };
  }

  private start(automaton: Automaton): [Run, Explainer] {
    const { subject, unique } = this;
    const run = new Run(subject.hierarchy, new SchemaWalker(automaton, subject.forest, unique));
    return [run, new Explainer(subject, automaton, run, unique)];
  }
}

/** A YAML file with no value in it stands for null. */
function emptiness(automaton: Automaton): Finding[] {
  const { root } = automaton;
  if (automaton.judgeScalar(root, Kind.Null, "null").of(root) !== Status.Invalid) return [];
  const wanted = describe(root);
  const message = `The document is empty, but its schema asks for ${wanted ?? "a value"}.`;
  return [{ rule: "schema", severity: "error", message, node: NONE }];
}

function limit(node: NodeId, onValue: boolean): Finding {
  const what = onValue ? "value" : "key";
  const message = `This ${what} is not checked: one of the schema's patterns takes too many steps on it. Simplify the pattern.`;
  return { rule: "limit", severity: "error", message, node, onValue };
}
