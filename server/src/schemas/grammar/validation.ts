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
  private readonly walker: GrammarWalker;
  /** The explanations of the last call of `findings`, less those that edits have outdated. */
  private explained = new Map<NodeId, Explanation>();

  constructor(
    readonly automaton: Automaton,
    private readonly instance: Instance,
    hierarchy: Hierarchy,
  ) {
    this.walker = new GrammarWalker(automaton, instance);
    this.run = new Run(hierarchy, this.walker);
  }

  update(update: Update): void {
    const { forest } = this.instance;
    const { run, explained } = this;
    run.update(update);
    for (const node of update.removed) explained.delete(node);
    const parents = new Set(update.parents);
    for (const node of update.relabelled) {
      const kind = forest.kind[node];
      // Its flags say whether the document stands alone.
      if (kind === Kind.Document) {
        run.clear();
        explained.clear();
      }
      // New namespaces in scope relabel an element, and change what a prefix in its attributes means.
      if (kind === Kind.Element) for (const attribute of attributesOf(forest, node)) run.touch(attribute);
      explained.delete(node);
      parents.add(forest.parent[node]);
    }
    // Messages name the parent of their node.
    const relabelled = new Set(update.relabelled.filter((node) => forest.kind[node] === Kind.Element));
    for (const node of relabelled.size > 0 ? explained.keys() : []) {
      if (relabelled.has(forest.parent[node])) explained.delete(node);
    }
    parents.delete(NONE);
    // An element's verdict reads its text, and the messages on it and on its attributes read all its attributes.
    for (const parent of parents) {
      run.touch(parent);
      explained.delete(parent);
      if (explained.size > 0) for (const attribute of attributesOf(forest, parent)) explained.delete(attribute);
    }
  }

  findings(most: number): Finding[] {
    const findings: Finding[] = [];
    const explainer = new Explainer(this.walker);
    const earlier = this.explained;
    this.explained = new Map();
    this.run.faults((node, state, inner, below) => {
      if (this.continuesText(node)) return true;
      let known = earlier.get(node);
      if (known?.state !== state || known.inner !== inner || known.below !== below) {
        known = { state, inner, below, findings: explainer.explain(node, state, inner, below) };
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
