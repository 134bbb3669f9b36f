import { NONE, type NodeId } from "../engine/shape.ts";
import type { PlacedForest } from "./placed.ts";
import type { Tree } from "./tree.ts";
import type { Alignment, Window } from "./window.ts";

/** Makes the resident forest equal to a window's tree, by as few relabels and splices as a quick diff finds. */
export function reconcile(source: PlacedForest, window: Window, tree: Tree, alignment: Alignment): void {
  new Reconciler(source, window, tree, alignment).run();
}

/** Here an `old` node is one of the resident forest, and a `read` node is one of the tree. */
class Reconciler {
  /** Pairs, old then read, that are to be made equal. */
  private readonly pending: NodeId[];

  constructor(
    private readonly source: PlacedForest,
    private readonly window: Window,
    private readonly tree: Tree,
    private readonly alignment: Alignment,
  ) {
    this.pending = [window.plan.top, alignment.top];
  }

  run(): void {
    while (this.pending.length > 0) {
      const read = this.pending.pop() as NodeId;
      const old = this.pending.pop() as NodeId;
      if (old !== NONE) {
        this.copyLabel(old, read);
        this.copyPlace(old, read);
      }
      this.matchChildren(old, read);
    }
  }

  /** Pinned children match each other, and part the rest into stretches that are matched one by one. */
  private matchChildren(oldParent: NodeId, readParent: NodeId): void {
    const { tree, alignment } = this;
    const { forest } = this.source;
    let old = forest.firstChild[oldParent];
    let read = tree.firstChild[readParent];
    while (old !== NONE || read !== NONE) {
      const reads: NodeId[] = [];
      for (; read !== NONE && !alignment.pins.has(read); read = tree.nextSibling[read]) reads.push(read);
      const pin = read === NONE ? NONE : (alignment.pins.get(read) as NodeId);
      const olds: NodeId[] = [];
      for (; old !== pin; old = forest.nextSibling[old]) olds.push(old);
      this.matchStretch(olds, reads, oldParent, pin);
      if (pin === NONE) return;
      const cut = alignment.cuts.get(pin);
      if (!cut) this.pending.push(pin, read);
      else if (cut.last !== cut.first) read = tree.nextSibling[read];
      old = forest.nextSibling[cut?.last ?? pin];
      read = tree.nextSibling[read];
    }
  }

  /** Nodes at the back that end where they did match each other. The others match in order from the front. */
  private matchStretch(olds: NodeId[], reads: NodeId[], parent: NodeId, following: NodeId): void {
    const { source, window, tree } = this;
    const shared = Math.min(olds.length, reads.length);
    const endsAlike = (old: NodeId, read: NodeId): boolean =>
      source.end(old) === window.toDocument(tree.end[read]) && source.end(old) > source.start(old);
    let front = olds.length === reads.length ? shared : 0;
    while (front < shared && endsAlike(olds[front], reads[front]) && this.labelledAlike(olds[front], reads[front])) {
      front++;
    }
    let back = 0;
    while (front + back < shared && endsAlike(olds[olds.length - 1 - back], reads[reads.length - 1 - back])) back++;
    front = shared - back;

    for (let at = 1; at <= back; at++) this.pending.push(olds[olds.length - at], reads[reads.length - at]);
    for (let at = front - 1; at >= 0; at--) this.pending.push(olds[at], reads[at]);
    for (let at = front; at < olds.length - back; at++) source.remove(olds[at]);
    const before = back > 0 ? olds[olds.length - back] : following;
    for (let at = front; at < reads.length - back; at++) this.insert(reads[at], parent, before);
  }

  private insert(root: NodeId, parent: NodeId, before: NodeId): void {
    const { tree } = this;
    const { forest } = this.source;
    // A subtree's nodes have consecutive ids in the tree.
    const copies: NodeId[] = [];
    for (let read = root; read !== NONE; read = tree.following(read, root)) {
      const copy = read === root ? forest.insert(parent, before) : forest.insert(copies[tree.parent[read] - root]);
      copies.push(copy);
      this.copyLabel(copy, read);
      this.copyPlace(copy, read);
    }
  }

  private labelledAlike(old: NodeId, read: NodeId): boolean {
    const { tree } = this;
    const { forest } = this.source;
    return (
      forest.kind[old] === tree.kind[read] &&
      forest.name[old] === tree.name[read] &&
      forest.flags[old] === tree.flags[read] &&
      forest.context[old] === tree.context[read] &&
      forest.values.equals(old, tree.values, read)
    );
  }

  private copyLabel(old: NodeId, read: NodeId): void {
    if (this.labelledAlike(old, read)) return;
    const { tree } = this;
    const { forest } = this.source;
    forest.kind[old] = tree.kind[read];
    forest.name[old] = tree.name[read];
    forest.flags[old] = tree.flags[read];
    forest.context[old] = tree.context[read];
    forest.values.copy(old, tree.values, read);
    forest.touch(old);
  }

  private copyPlace(old: NodeId, read: NodeId): void {
    const { source, window, tree } = this;
    const { headFrom, headTo, valueFrom } = source.forest;
    const at = tree.start[read];
    const start = window.toDocument(at);
    const headLength = headTo[old] - headFrom[old];
    const head = { from: at + tree.headFrom[read], to: at + tree.headTo[read] };
    source.place(old, start, window.toDocument(tree.end[read]));
    headFrom[old] = window.toDocument(head.from) - start;
    // A nameless node's first token may be its first child's, and that child may have been cut.
    const cut = head.to > head.from && !window.isReal(head.to - 1);
    headTo[old] = cut ? headFrom[old] + headLength : window.toDocument(head.to) - start;
    valueFrom[old] = window.toDocument(at + tree.valueFrom[read]) - start;
  }
}
