import type { Subject } from "../../../checker/check.ts";
import { Kind } from "../../../document/forest.ts";
import type { Run } from "../../../engine/run.ts";
import { type Change, NONE, type NodeId } from "../../../engine/shape.ts";
import type { State, Summary } from "../../../engine/walker.ts";
import type { Instance } from "../subschema.ts";
import type { Automaton } from "../validate/automaton.ts";
import type { Fact } from "../validate/facts.ts";
import type { UniqueItems } from "../validate/unique-items.ts";
import { NodeInstance } from "../validate/walker.ts";
import type { Report } from "./report.ts";
import { explainValue } from "./value.ts";
import type { Request, Site, Visit } from "./view.ts";

/** Explains a run's verdicts from the top down, and keeps each node's reports until an edit may change them. */
export class Explainer implements Site {
  private readonly visits = new Map<NodeId, Visit>();

  constructor(
    readonly subject: Subject,
    readonly automaton: Automaton,
    private readonly run: Run,
    readonly unique: UniqueItems,
  ) {}

  /** Follows a change that the run has followed. `arrays` are those whose duplicates changed. */
  update({ removed, relabelled, parents }: Change, arrays: Iterable<NodeId>): void {
    if (this.visits.size === 0) return;
    const { parent, kind } = this.subject.forest;
    for (const node of removed) this.visits.delete(node);
    const climbed = new Set<NodeId>();
    const stale = new Set<NodeId>();
    // A report on an object reads its members' keys and values.
    const objects = relabelled.map((node) => parent[node]).filter((node) => kind[node] === Kind.Object);
    const read = new Set([...relabelled, ...objects, ...parents, ...arrays]);
    for (const node of read) this.climb(node, read, climbed, stale);
    for (const node of stale) this.visits.delete(node);
  }

  /** The visit of a node, given the arguments that the walker closes it with. */
  visit(node: NodeId, state: State, below: Summary): Visit {
    const known = this.visits.get(node);
    if (known?.state === state && known.below === below) return known;
    const instance = this.instance(node);
    const transition = this.automaton.transition(state, this.subject.forest.nameOf(node));
    const entry = this.automaton.entry(transition, instance.kind);
    const verdict = entry.plan.judge(instance, below);
    const visit: Visit = {
      node,
      state,
      below,
      slot: transition.slot,
      entry,
      instance,
      verdict,
      reports: new Map(),
      sought: new Set(),
    };
    this.visits.set(node, visit);
    return visit;
  }

  report(request: Request): Report {
    const known = ({ visit, schema, room }: Request) => {
      const report = visit.reports.get(schema);
      return report?.fills(room) ? report : undefined;
    };
    let answer = known(request);
    const stack = answer ? [] : [{ request, steps: explainValue(this, request) }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const step = answer ? top.steps.next(answer) : top.steps.next();
      answer = step.done ? step.value : known(step.value);
      if (step.done) stack.pop()?.request.visit.reports.set(top.request.schema, step.value);
      else if (!answer) stack.push({ request: step.value, steps: explainValue(this, step.value) });
    }
    return answer as Report;
  }

  children(visit: Visit, wanted: (fact: Fact) => boolean, most: number): Visit[] {
    const facts = this.automaton.summaries.facts(visit.below).filter(wanted);
    const children: Visit[] = [];
    if (facts.length === 0) return children;
    for (const fact of facts) visit.sought.add(fact);
    const tells = (summary: Summary) => facts.some((fact) => this.automaton.summaries.count(summary, fact) > 0);
    this.run.children(
      visit.node,
      visit.entry.inner,
      tells,
      (node, state, _, below) => children.push(this.visit(node, state, below)) < most,
    );
    return children;
  }

  instance(node: NodeId): Instance {
    return new NodeInstance(this.subject.forest, this.unique, node);
  }

  /**
   * Finds the nearest visit at or above a changed node and, unless that survives, adds it and its ancestors to `stale`.
   * Most edits lie in a part that no report enters, and leave it so.
   */
  private climb(node: NodeId, changed: ReadonlySet<NodeId>, climbed: Set<NodeId>, stale: Set<NodeId>): void {
    const { parent } = this.subject.forest;
    let [at, child] = [node, NONE];
    for (; at !== NONE && !this.visits.has(at); child = at, at = parent[at]) {
      if (climbed.has(at)) return;
      climbed.add(at);
    }
    const visit = this.visits.get(at);
    if (!visit || stale.has(at) || (!changed.has(at) && this.survives(visit, child))) return;
    for (; at !== NONE && !stale.has(at); at = parent[at]) stale.add(at);
  }

  /** Whether a visit still holds after a change somewhere below `child`, which no report has entered. */
  private survives(visit: Visit, child: NodeId): boolean {
    const { run, automaton } = this;
    if (run.before(visit.node) !== visit.state) return false;
    if (run.inside(visit.node, visit.entry.inner).summary !== visit.below) return false;
    const transition = automaton.transition(run.before(child), this.subject.forest.nameOf(child));
    const instance = this.instance(child);
    const { plan, inner } = automaton.entry(transition, instance.kind);
    const told = automaton.summary(transition, plan.judge(instance, run.inside(child, inner).summary));
    return !automaton.summaries.facts(told).some((fact) => visit.sought.has(fact));
  }
}
