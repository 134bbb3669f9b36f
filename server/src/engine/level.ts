import { grown, resized } from "../support/arrays.ts";

/**
 * One forest of the hierarchy, in left-child right-sibling form. Level 0 mirrors the document's forest, with the same
 * ids; an item of a higher level is a cluster of items of the level below. Ids start at 1, and 0 is no item.
 * The arrays are replaced when they grow.
 */
export class Level {
  /** An item's first child. For a cluster: the cluster that starts its hole. */
  left = new Int32Array(0);
  /** An item's next sibling. */
  right = new Int32Array(0);
  /** The item whose `left` or `right` this one is. */
  up = new Int32Array(0);
  /** The cluster that holds an item, on the level above; 0 on the top level. */
  owner = new Int32Array(0);
  /** An item's index among its owner's members. */
  slot = new Uint8Array(0);

  /** A cluster's members in document order, at `cluster * k`. The first is its first root. */
  members = new Int32Array(0);
  /** A cluster's number of members; 0 for an id that is not in use. */
  size = new Uint8Array(0);
  /** Bit 2i: member i's first child is in the cluster. Bit 2i + 1: its next sibling is. */
  shape = new Int32Array(0);
  /** Where a cluster's hole is: 2i below member i, 2i + 1 after member i and its subtree, −1 for a forest. */
  hole = new Int8Array(0);
  /** Bit i: member i is an ancestor of the hole. */
  spine = new Uint16Array(0);

  /** The first root. */
  root = 0;
  /** The number of items. */
  count = 0;
  /** One more than the highest id in use. */
  bound = 1;
  readonly free: number[] = [];

  /** `k` is the most members that a cluster has, or 0 on level 0, whose items are nodes. */
  constructor(readonly k: number) {}

  /** Makes room for ids below `length`. */
  reserve(length: number): void {
    if (length <= this.left.length) return;
    this.left = grown(this.left, length);
    const capacity = this.left.length;
    this.right = resized(this.right, capacity);
    this.up = resized(this.up, capacity);
    this.owner = resized(this.owner, capacity);
    this.slot = resized(this.slot, capacity);
    if (this.k === 0) return;
    this.members = resized(this.members, capacity * this.k);
    this.size = resized(this.size, capacity);
    this.shape = resized(this.shape, capacity);
    this.hole = resized(this.hole, capacity);
    this.spine = resized(this.spine, capacity);
  }
}
