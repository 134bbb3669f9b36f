import { grown, resized } from "../support/arrays.ts";

/** A node of a forest. An id is stable while its node lives, and is reused only after `takeChange`. */
export type NodeId = number & { readonly brand?: "node" };

/** No node. As a parent, it stands for the forest itself: `firstChild[NONE]` is the first root. */
export const NONE: NodeId = 0;

/** What happened to a forest between two calls of `takeChange`. No list names a node twice. */
export interface Change {
  /** New nodes, parents before their children. */
  readonly added: readonly NodeId[];
  /** Nodes that are gone, descendants included. Their parent, kind and name can be read until the next mutation. */
  readonly removed: readonly NodeId[];
  /** Surviving nodes whose label changed. */
  readonly relabelled: readonly NodeId[];
  /** Surviving nodes that gained or lost a child. */
  readonly parents: readonly NodeId[];
  /** Surviving nodes whose first child, next sibling or previous sibling changed. */
  readonly relinked: readonly NodeId[];
}

const LIVE = 1;
const ADDED = 2;
const RELABELLED = 4;
const PARENT = 8;
const RELINKED = 16;

/**
 * The links of an ordered forest, one typed array each, and a journal of what changed.
 * The arrays are replaced when they grow, so do not hold one across an insertion.
 */
export class Shape {
  parent = new Int32Array(16);
  firstChild = new Int32Array(16);
  lastChild = new Int32Array(16);
  nextSibling = new Int32Array(16);
  previousSibling = new Int32Array(16);
  childCount = new Int32Array(16);
  /** The number of live nodes. */
  size = 0;
  /** One more than the highest id in use: the length that an array indexed by node needs. */
  bound = 1;

  private marks = new Uint8Array(16);
  private readonly free: NodeId[] = [];
  /** Every node with a mark beyond LIVE, or removed. Undefined until the first `takeChange`: a build is not journalled. */
  private journal: NodeId[] | undefined;

  has(node: NodeId): boolean {
    return (this.marks[node] & LIVE) !== 0;
  }

  /** Adds a leaf under `parent`, in front of its child `before`, or last. */
  insert(parent: NodeId, before: NodeId = NONE): NodeId {
    const node = this.free.pop() ?? this.bound++;
    if (this.bound > this.parent.length) this.reserve(this.bound);
    const after = before === NONE ? this.lastChild[parent] : this.previousSibling[before];
    this.marks[node] = LIVE;
    this.parent[node] = parent;
    this.firstChild[node] = this.lastChild[node] = NONE;
    this.childCount[node] = 0;
    this.mark(node, ADDED);
    this.link(parent, after, node);
    this.link(parent, node, before);
    this.childCount[parent]++;
    this.size++;
    return node;
  }

  /** Removes a node with all its descendants. */
  remove(node: NodeId): void {
    const parent = this.parent[node];
    for (let gone = node; gone !== NONE; gone = this.following(gone, node)) {
      this.mark(gone, RELINKED);
      this.marks[gone] &= ~LIVE;
      this.size--;
      if (!this.journal) this.free.push(gone);
      this.release(gone);
    }
    this.link(parent, this.previousSibling[node], this.nextSibling[node]);
    this.childCount[parent]--;
  }

  /** Journals that a node's label changed. */
  touch(node: NodeId): void {
    this.mark(node, RELABELLED);
  }

  /** The node after `node` in document order, staying inside the subtree of `within` (by default, the forest). */
  following(node: NodeId, within: NodeId = NONE): NodeId {
    if (this.firstChild[node] !== NONE) return this.firstChild[node];
    for (let at = node; at !== within; at = this.parent[at]) {
      if (this.nextSibling[at] !== NONE) return this.nextSibling[at];
    }
    return NONE;
  }

  *children(parent: NodeId): Generator<NodeId> {
    for (let child = this.firstChild[parent]; child !== NONE; child = this.nextSibling[child]) yield child;
  }

  /** Empties the journal and returns it. The first call starts the journal, and returns no change. */
  takeChange(): Change {
    const change: Record<keyof Change, NodeId[]> = {
      added: [],
      removed: [],
      relabelled: [],
      parents: [],
      relinked: [],
    };
    for (const node of this.journal ?? []) {
      const marks = this.marks[node];
      this.marks[node] &= LIVE;
      if (!(marks & LIVE)) {
        this.free.push(node);
        if (!(marks & ADDED)) change.removed.push(node);
      } else if (marks & ADDED) change.added.push(node);
      else {
        if (marks & RELABELLED) change.relabelled.push(node);
        if (marks & PARENT) change.parents.push(node);
        if (marks & RELINKED) change.relinked.push(node);
      }
    }
    this.journal = [];
    return change;
  }

  /** Makes room for ids below `length`. */
  reserve(length: number): void {
    this.parent = grown(this.parent, length);
    const capacity = this.parent.length;
    this.firstChild = resized(this.firstChild, capacity);
    this.lastChild = resized(this.lastChild, capacity);
    this.nextSibling = resized(this.nextSibling, capacity);
    this.previousSibling = resized(this.previousSibling, capacity);
    this.childCount = resized(this.childCount, capacity);
    this.marks = resized(this.marks, capacity);
  }

  /** Called for each node as it is removed. */
  protected release(_node: NodeId): void {}

  private link(parent: NodeId, left: NodeId, right: NodeId): void {
    if (left === NONE) this.firstChild[parent] = right;
    else this.nextSibling[left] = right;
    if (right === NONE) this.lastChild[parent] = left;
    else this.previousSibling[right] = left;
    if (!this.journal) return;
    this.mark(parent, left === NONE ? PARENT | RELINKED : PARENT);
    this.mark(left, RELINKED);
    this.mark(right, RELINKED);
  }

  private mark(node: NodeId, marks: number): void {
    if (!this.journal || node === NONE) return;
    if (this.marks[node] <= LIVE) this.journal.push(node);
    this.marks[node] |= marks;
  }
}
