import { NONE, type NodeId } from "../engine/shape.ts";
import { Anchors } from "./anchors.ts";
import type { Source } from "./reader.ts";
import type { Rope } from "./rope.ts";
import type { Offset, Part, Span } from "./span.ts";
import type { SourceForest, Tree } from "./tree.ts";

/** One end of a node: twice its id for its start, and one more for its end. 0 is no edge. */
export type Edge = number & { readonly brand?: "edge" };

export const nodeOf = (edge: Edge): NodeId => edge >> 1;
export const isStart = (edge: Edge): boolean => (edge & 1) === 0;
const startOf = (node: NodeId): Edge => 2 * node;
const endOf = (node: NodeId): Edge => (node === NONE ? 0 : 2 * node + 1);

/** A source forest, with an anchor in the text for each edge. */
export class PlacedForest implements Source {
  readonly forest: SourceForest;
  readonly anchors = new Anchors();

  /** Takes a tree over, with the text that it was read from. */
  constructor(
    tree: Tree,
    readonly text: Rope,
  ) {
    this.forest = tree;
    this.anchors.reserve(2 * tree.bound);
    for (let edge = this.nextEdge(0); edge !== 0; edge = this.nextEdge(edge)) {
      this.anchors.append(edge, (isStart(edge) ? tree.start : tree.end)[nodeOf(edge)]);
    }
    tree.start = tree.end = new Int32Array(0);
  }

  start(node: NodeId): Offset {
    return this.anchors.offset(startOf(node));
  }

  end(node: NodeId): Offset {
    return this.anchors.offset(endOf(node));
  }

  slice(from: Offset, to: Offset): string {
    return this.text.slice(from, to);
  }

  span(node: NodeId, part: Part): Span {
    const { headFrom, headTo, valueFrom } = this.forest;
    const start = this.start(node);
    if (part === "head") return { from: start + headFrom[node], to: start + headTo[node] };
    const to = this.end(node);
    return { from: part === "value" ? Math.min(start + valueFrom[node], to) : start, to };
  }

  place(node: NodeId, start: Offset, end: Offset): void {
    this.anchors.set(startOf(node), start);
    this.anchors.set(endOf(node), end);
  }

  /** Removes a node and its descendants. */
  remove(node: NodeId): void {
    for (let gone = node; gone !== NONE; gone = this.forest.following(gone, node)) {
      this.anchors.delete(startOf(gone));
      this.anchors.delete(endOf(gone));
    }
    this.forest.remove(node);
  }

  /** The last edge before `offset` in the order of the text, or 0. */
  edgeBefore(offset: Offset): Edge {
    let edge: Edge = this.anchors.before(offset);
    if (edge === 0) return 0;
    // Anchors at one offset have no order of their own.
    for (let next = this.nextEdge(edge); next !== 0 && this.anchors.offset(next) < offset; next = this.nextEdge(next)) {
      edge = next;
    }
    return edge;
  }

  /** The innermost node whose span holds the character at `offset`, or NONE. */
  nodeAt(offset: Offset): NodeId {
    const edge = this.edgeBefore(offset + 1);
    return isStart(edge) ? nodeOf(edge) : this.forest.parent[nodeOf(edge)];
  }

  /** The first node that starts at or after `offset`, or NONE. */
  nodeAfter(offset: Offset): NodeId {
    let edge = this.nextEdge(this.edgeBefore(offset));
    while (!isStart(edge)) edge = this.nextEdge(edge);
    return nodeOf(edge);
  }

  /** After 0 comes the first edge, and after the last comes 0. */
  nextEdge(edge: Edge): Edge {
    const { firstChild, nextSibling, parent } = this.forest;
    const node = nodeOf(edge);
    return isStart(edge) ? startOf(firstChild[node]) || endOf(node) : startOf(nextSibling[node]) || endOf(parent[node]);
  }

  previousEdge(edge: Edge): Edge {
    const { lastChild, previousSibling, parent } = this.forest;
    const node = nodeOf(edge);
    if (isStart(edge)) return endOf(previousSibling[node]) || startOf(parent[node]);
    return endOf(lastChild[node]) || startOf(node);
  }
}
