import { NONE, type NodeId } from "../engine/shape.ts";
import { grown, resized } from "../support/arrays.ts";

/**
 * Disjoint sets of source nodes, each in the order of the text. Sets are numbered from 1 by the caller.
 *
 * Each is a treap whose priorities are hashes of the ids. Edits never reorder the nodes that survive them, so
 * positions are looked up and not stored, and a node that has left the text can still be deleted.
 */
export class OrderedNodes {
  private roots = new Int32Array(16);
  private sets = new Int32Array(16);
  private up = new Int32Array(16);
  /** Two entries a node: its left child, then its right one. */
  private down = new Int32Array(32);

  constructor(protected readonly position: (node: NodeId) => number) {}

  /** The set that holds a node, or 0. */
  setOf(node: NodeId): number {
    return node < this.sets.length ? this.sets[node] : 0;
  }

  first(set: number): NodeId {
    return this.outermost(this.root(set), 0);
  }

  last(set: number): NodeId {
    return this.outermost(this.root(set), 1);
  }

  next(node: NodeId): NodeId {
    return this.neighbour(node, 1);
  }

  previous(node: NodeId): NodeId {
    return this.neighbour(node, 0);
  }

  members(set: number): NodeId[] {
    const members: NodeId[] = [];
    for (let node = this.first(set); node !== NONE; node = this.next(node)) members.push(node);
    return members;
  }

  /** The last member of a set that comes before a node, which need not be a member. */
  before(set: number, node: NodeId): NodeId {
    const position = this.position(node);
    let found = NONE;
    for (let at = this.root(set); at !== NONE; ) {
      const isBefore = this.position(at) < position;
      if (isBefore) found = at;
      at = this.down[2 * at + Number(isBefore)];
    }
    return found;
  }

  insert(set: number, node: NodeId): void {
    this.roots = grown(this.roots, set + 1);
    this.sets = grown(this.sets, node + 1);
    this.up = resized(this.up, this.sets.length);
    this.down = resized(this.down, 2 * this.sets.length);
    const position = this.roots[set] === NONE ? 0 : this.position(node);
    let parent = NONE;
    let side = 0;
    for (let at = this.roots[set]; at !== NONE; at = this.down[2 * at + side]) {
      parent = at;
      side = Number(this.position(at) < position);
    }
    this.sets[node] = set;
    this.down[2 * node] = this.down[2 * node + 1] = NONE;
    this.hang(set, parent, side, node);
    while (this.up[node] !== NONE && priority(node) > priority(this.up[node])) this.raise(node);
  }

  /** Takes a node out of its set, if it is in one. */
  delete(node: NodeId): void {
    const set = this.setOf(node);
    if (set === 0) return;
    const { down } = this;
    while (down[2 * node] !== NONE && down[2 * node + 1] !== NONE) {
      this.raise(down[2 * node + Number(priority(down[2 * node + 1]) > priority(down[2 * node]))]);
    }
    this.hang(set, this.up[node], this.side(node), down[2 * node] || down[2 * node + 1]);
    this.sets[node] = 0;
  }

  private root(set: number): NodeId {
    return set < this.roots.length ? this.roots[set] : NONE;
  }

  private side(node: NodeId): number {
    return Number(this.down[2 * this.up[node] + 1] === node);
  }

  private outermost(from: NodeId, side: number): NodeId {
    let at = from;
    while (this.down[2 * at + side] !== NONE) at = this.down[2 * at + side];
    return at;
  }

  private neighbour(node: NodeId, side: number): NodeId {
    if (this.down[2 * node + side] !== NONE) return this.outermost(this.down[2 * node + side], 1 - side);
    let at = node;
    while (this.up[at] !== NONE && this.side(at) === side) at = this.up[at];
    return this.up[at];
  }

  private hang(set: number, parent: NodeId, side: number, child: NodeId): void {
    if (parent === NONE) this.roots[set] = child;
    else this.down[2 * parent + side] = child;
    if (child !== NONE) this.up[child] = parent;
  }

  /** Rotates a node above its parent. */
  private raise(node: NodeId): void {
    const set = this.sets[node];
    const parent = this.up[node];
    const side = this.side(node);
    this.hang(set, this.up[parent], this.side(parent), node);
    this.hang(set, parent, side, this.down[2 * node + 1 - side]);
    this.hang(set, node, 1 - side, parent);
  }
}

function priority(node: NodeId): number {
  const mixed = Math.imul(node ^ (node >>> 16), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
}
