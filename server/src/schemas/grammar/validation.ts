import type { Check, Finding } from "../../checker/check.ts";
import { Kind } from "../../document/forest.ts";
import type { Hierarchy, Update } from "../../engine/hierarchy.ts";
import { Run } from "../../engine/run.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { State, Summary } from "../../engine/walker.ts";
import { isBlank } from "../datatypes/datatype.ts";
import type { Automaton } from "./automaton.ts";
import { Explainer } from "./explainer.ts";
import type { Instance } from "./instance.ts";
import { attributesOf } from "./scope.ts";
import { GrammarWalker } from "./walker.ts";

/** What was said of a node, and the arguments of `close` that it was said for. */
interface Explanation {
  readonly state: State;
  readonly inner: State;
  readonly below: Summary;
  readonly findings: readonly Finding[];
}

/** One automaton's resident run on one document. Its queries throw `TooComplex` once the automaton is full. */
export class Validation implements Check {
  readonly run: Run;
  private readonly explainer: Explainer;
  /** The explanations of the last call of `findings`, less those that edits have outdated. */
  private explained = new Map<NodeId, Explanation>();

  constructor(
    readonly automaton: Automaton,
    private readonly instance: Instance,
    hierarchy: Hierarchy,
  ) {
    const walker = new GrammarWalker(automaton, instance);
    this.run = new Run(hierarchy, walker);
    this.explainer = new Explainer(walker);
  }

  update(update: Update): void {
    const { forest, scoped } = this.instance;
    this.run.update(update);
    const owners = new Set(update.parents);
    let rescoped = false;
    for (const node of update.removed) {
      scoped.delete(node);
      this.explained.delete(node);
      rescoped ||= forest.kind[node] === Kind.Namespace && forest.has(forest.parent[node]);
    }
    const added = new Set(update.added);
    for (const node of added) rescoped ||= forest.kind[node] === Kind.Namespace && !added.has(forest.parent[node]);
    for (const node of update.relabelled) {
      const kind = forest.kind[node];
      rescoped ||= kind === Kind.Namespace;
      if (kind === Kind.Document) this.run.clear();
      // Messages name the parent of their node.
      if (kind === Kind.Document || kind === Kind.Element) this.explained.clear();
      this.explained.delete(node);
      owners.add(forest.parent[node]);
    }
    owners.delete(NONE);
    // An element's verdict reads its text, and the messages on it and its attributes read those.
    for (const owner of owners) {
      this.run.touch(owner);
      if (this.explained.size === 0) continue;
      this.explained.delete(owner);
      for (const attribute of attributesOf(forest, owner)) this.explained.delete(attribute);
    }
    if (!rescoped) return;
    this.explained.clear();
    for (const node of scoped) this.run.touch(node);
  }

  findings(most: number): Finding[] {
    const findings: Finding[] = [];
    const earlier = this.explained;
    this.explained = new Map();
    this.run.faults((node, state, inner, below) => {
      if (this.continuesText(node)) return true;
      let known = earlier.get(node);
      if (known?.state !== state || known.inner !== inner || known.below !== below) {
        known = { state, inner, below, findings: this.explainer.explain(node, state, inner, below) };
      }
      this.explained.set(node, known);
      return findings.push(...known.findings) < most;
    });
    return findings;
  }

  /** Whether a node is text that goes on from other text across a comment, and so shares its finding. */
  private continuesText(node: NodeId): boolean {
    const { forest } = this.instance;
    const previous = forest.previousSibling[node];
    if (forest.kind[node] !== Kind.Text || previous === NONE || forest.kind[previous] !== Kind.Text) return false;
    return !isBlank(forest.value(previous));
  }
}
