import { NONE, type NodeId } from "../engine/shape.ts";
import type { PlacedForest } from "./placed.ts";
import type { Offset, Span } from "./span.ts";
import type { Fault, Tree } from "./tree.ts";
import type { Cut, Plan } from "./window-plan.ts";

/** A stretch of a window's text, which starts `at` an offset there and stands for a span of the document. */
interface Piece extends Span {
  readonly at: Offset;
  readonly length: number;
  /** Whether it is the document's own text. Otherwise it is a wrapper, or a stand-in for a node of `cut`. */
  readonly real: boolean;
  readonly cut?: Cut;
}

/** How a window's tree lines up with the resident forest. */
export interface Alignment {
  /** The tree's node for the plan's top. */
  readonly top: NodeId;
  /** From the tree's nodes to the forest's: the ancestors of cuts, and each cut's first node. */
  readonly pins: ReadonlyMap<NodeId, NodeId>;
  /** Each cut by its first node. */
  readonly cuts: ReadonlyMap<NodeId, Cut>;
}

/** The text that a plan gives, and the way back from its offsets to the document's. */
export class Window {
  readonly text: string;
  private readonly pieces: Piece[] = [];

  constructor(
    private readonly source: PlacedForest,
    readonly plan: Plan,
  ) {
    const whole = plan.top === NONE ? { from: 0, to: source.text.length } : source.span(plan.top, "whole");
    let text = "";
    const add = (from: Offset, to: Offset, instead?: string, cut?: Cut): void => {
      const piece = instead ?? source.slice(from, to);
      this.pieces.push({ at: text.length, length: piece.length, from, to, real: instead === undefined, cut });
      text += piece;
    };
    add(whole.from, whole.from, plan.before);
    let from = whole.from;
    for (const cut of plan.cuts) {
      add(from, cut.from);
      add(cut.from, source.end(cut.first), cut.firstStandIn, cut);
      if (cut.last !== cut.first) {
        add(source.end(source.forest.previousSibling[cut.last]), source.start(cut.last));
        add(source.start(cut.last), cut.to, cut.lastStandIn, cut);
      }
      from = cut.to;
    }
    add(from, whole.to);
    if (plan.after !== "") add(whole.to, whole.to, plan.after);
    this.text = text;
  }

  get isWhole(): boolean {
    return this.plan.top === NONE && this.plan.cuts.length === 0;
  }

  /** The spans of the document that the window holds. */
  get spans(): Span[] {
    return this.pieces.filter((piece) => piece.real);
  }

  /** Whether the character at an offset of the window is the document's own. */
  isReal(offset: Offset): boolean {
    return this.pieceAt(offset).real;
  }

  toDocument(offset: Offset): Offset {
    const piece = this.pieceAt(offset);
    if (piece.real) return piece.from + offset - piece.at;
    return offset === piece.at ? piece.from : piece.to;
  }

  spanToDocument({ from, to }: Span): Span {
    return { from: this.toDocument(from), to: this.toDocument(to) };
  }

  /**
   * Whether the tree's first fault shows that the document itself is ill-formed: the parser met it after `damaged`,
   * where the first damage starts, while it still read the document's own text inside the top node.
   */
  proves(tree: Tree, damaged: Offset): boolean {
    if (this.isWhole) return true;
    const fault: Fault = tree.faults[0];
    const seenAt = fault.seenAt ?? fault.to;
    const piece = this.pieceAt(Math.max(0, seenAt - 1));
    if (!piece.real || damaged < piece.from || damaged > this.toDocument(seenAt)) return false;
    if (this.plan.top === NONE) return piece === this.pieces.at(-1) || seenAt < piece.at + piece.length;
    let top = 1;
    while (top < tree.bound && tree.start[top] < this.plan.before.length) top++;
    while (top < tree.bound && depthOf(tree, top) < this.plan.depth) top++;
    return top < tree.bound && seenAt < Math.min(tree.end[top], piece.at + piece.length);
  }

  /**
   * Whether each abridged leaf was read as the real one; if not, the tree says nothing. A leaf behind both the first
   * fault and `damaged`, where the first damage starts, may be misread on their account.
   */
  abridgesWell(tree: Tree, damaged: Offset): boolean {
    const { forest } = this.source;
    const [fault] = tree.faults;
    let node = 1;
    return this.pieces.every(({ at, length, cut }) => {
      if (!cut?.abridged || (fault && fault.from < at && damaged < cut.from)) return true;
      while (node < tree.bound && (tree.start[node] < at || tree.firstChild[node] !== NONE)) node++;
      if (node === tree.bound || tree.start[node] !== at || tree.end[node] !== at + length) return false;
      if (fault && fault.from >= at && fault.from < at + length) return false;
      return tree.kind[node] === forest.kind[cut.first] && tree.name[node] === forest.name[cut.first];
    });
  }

  /** Lines the window's tree up with the forest, or gives undefined where the edit reaches past the window. */
  align(tree: Tree): Alignment | undefined {
    const top = this.findTop(tree);
    if (top === undefined) return undefined;
    const depth = new Int32Array(this.plan.cuts.length > 0 ? tree.bound : 0);
    for (let node = top + 1; node < depth.length; node++) depth[node] = depth[tree.parent[node]] + 1;

    const pins = new Map<NodeId, NodeId>();
    const pinned = new Set<NodeId>();
    const cuts = new Map<NodeId, Cut>();
    const { forest } = this.source;
    let node = top;
    let previous = NONE;
    for (const { at, length, cut } of this.pieces) {
      if (!cut) continue;
      node++;
      while (node < tree.bound && (tree.start[node] < at || depth[node] !== cut.depth)) node++;
      if (node >= tree.bound || tree.start[node] !== at || tree.end[node] !== at + length) return undefined;
      if (cuts.has(cut.first)) {
        if (tree.nextSibling[previous] !== node) return undefined;
        continue;
      }
      previous = node;
      cuts.set(cut.first, cut);
      pins.set(node, cut.first);
      for (let read = node, old = cut.first; old !== this.plan.top; ) {
        [read, old] = [tree.parent[read], forest.parent[old]];
        if (pins.get(read) === old) break;
        if (pins.has(read) || pinned.has(old)) return undefined;
        if (tree.kind[read] !== forest.kind[old] || tree.context[read] !== forest.context[old]) return undefined;
        pins.set(read, old);
        pinned.add(old);
      }
    }
    return { top, pins, cuts };
  }

  private findTop(tree: Tree): NodeId | undefined {
    const { top, before, after, depth } = this.plan;
    if (top === NONE) return NONE;
    let node = NONE;
    for (let level = 0; level <= depth; level++) {
      node = tree.lastChild[node];
      if (node === NONE) return undefined;
    }
    return tree.start[node] === before.length && tree.end[node] === this.text.length - after.length ? node : undefined;
  }

  /** The last piece that starts at or before an offset. */
  private pieceAt(offset: Offset): Piece {
    let low = 0;
    for (let high = this.pieces.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.pieces[middle].at <= offset) low = middle;
      else high = middle;
    }
    return this.pieces[low];
  }
}

function depthOf(tree: Tree, node: NodeId): number {
  let depth = 0;
  for (let at = tree.parent[node]; at !== NONE; at = tree.parent[at]) depth++;
  return depth;
}
