import type { NodeId } from "./shape.ts";

/** An interned state of a walker: an integer from 0. */
export type State = number & { readonly brand?: "state" };

/** An interned element of a walker's monoid: an integer from 0, with 0 the neutral element. */
export type Summary = number & { readonly brand?: "summary" };

/** What a node, or a run of siblings, gives. */
export interface Outcome {
  /** The state after it. */
  state: State;
  summary: Summary;
  /** Whether there is something to report here. */
  fault: boolean;
}

/**
 * A deterministic automaton whose states are built on demand, for languages whose algebra cannot be enumerated.
 *
 * A state flows down and to the right. A summary only flows up, so a changed summary costs one path of clusters,
 * whereas a changed state is carried through every later sibling that has not met it yet: keep in summaries
 * whatever later siblings need not know.
 *
 * Answers are memoised by cluster. They may depend on the arguments and on the node's own label and number of
 * children; if one depends on more, call `Run.touch` on the node when that changes.
 */
export interface Walker {
  /** The state in front of the first root. */
  readonly start: State;
  /** The state in front of a node's first child, from the state in front of the node. */
  open(node: NodeId, state: State): State;
  /**
   * Fills in every field of `out` for a node, from the state in front of it, the state after its last child (for a
   * leaf, what `open` gave) and its children's joined summaries. It must not call back into the `Run`.
   */
  close(node: NodeId, state: State, inner: State, below: Summary, out: Outcome): void;
  /** The summary of two neighbouring runs of siblings. It is associative, and is never given a 0. */
  join(left: Summary, right: Summary): Summary;
}

/** Is given a node with the arguments that `close` had for it, and returns whether to go on. */
export type Visitor = (node: NodeId, state: State, inner: State, below: Summary) => boolean;
