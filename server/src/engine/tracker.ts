import type { ForestLanguage, Letter } from "../algebra/algebra.ts";
import type { NormalForm } from "../algebra/normal-form.ts";
import { finish } from "../support/job.ts";
import { Census } from "./census.ts";
import { ConstantEngine } from "./constant.ts";
import { Evaluation } from "./evaluation.ts";
import { Hierarchy } from "./hierarchy.ts";
import { NONE, type NodeId, Shape } from "./shape.ts";

/** A forest whose nodes are numbered from 0 in document order. */
export interface NumberedForest {
  /** By node: its parent, or −1 for a root. */
  readonly parents: ArrayLike<number>;
  readonly letters: ArrayLike<Letter>;
}

/** The paper's dynamic membership problem: one language, one shape, and relabels. */
export interface Tracker {
  accepted(): boolean;
  relabel(node: number, letter: Letter): void;
}

/** With one language, a node's label is its letter. */
const itself = (label: number): Letter => label;

/** Tracks a forest on the cluster engine. */
export function clusterTracker(language: ForestLanguage, forest: NumberedForest): Tracker {
  const { shape, labels, first } = plant(forest, new Shape(), NONE);
  const evaluation = new Evaluation(new Hierarchy(shape), language.algebra, { labels }, itself);
  finish(evaluation.build());
  return {
    accepted: () => language.accepts(evaluation.root(), 0),
    relabel(node, letter) {
      labels[first + node] = letter;
      evaluation.relabel(first + node);
    },
  };
}

/** Tracks a forest on the constant-time engine. */
export function constantTracker(form: NormalForm, forest: NumberedForest): Tracker {
  const above = new Shape();
  const { shape, labels, first } = plant(forest, above, above.insert(NONE));
  const census = new Census(shape, { labels });
  finish(census.build());
  const engine = new ConstantEngine(census, form, itself);
  const relabelled = [NONE];
  const change = { ...shape.takeChange(), relabelled };
  return {
    accepted: () => engine.failing.size === 0,
    relabel(node, letter) {
      labels[first + node] = letter;
      relabelled[0] = first + node;
      census.update(change);
      engine.update();
    },
  };
}

/** Copies a forest below `top`. Its node 0 gets the id `first`, and the others follow. */
function plant({ parents, letters }: NumberedForest, shape: Shape, top: NodeId) {
  const first = shape.bound;
  const labels = new Int32Array(first + letters.length);
  labels.set(letters, first);
  shape.reserve(labels.length);
  for (let node = 0; node < parents.length; node++) shape.insert(parents[node] < 0 ? top : first + parents[node]);
  return { shape, labels, first };
}
