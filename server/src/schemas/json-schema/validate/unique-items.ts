import { type Forest, Kind } from "../../../document/forest.ts";
import { NO_NAME } from "../../../document/names.ts";
import { KeyIndex } from "../../../engine/key-index.ts";
import { type Change, NONE, type NodeId } from "../../../engine/shape.ts";
import { grown, resized } from "../../../support/arrays.ts";
import { canonical } from "../numbers.ts";

/** The node is an array whose items are in the index. */
const WATCHED = 1;
/** The node lies below such an array, and has a hash. */
const HASHED = 2;

const MULTIPLIERS = [0x85ebca6b, 0xc2b2ae35];

function mix(lane: number, a: number, b: number): number {
  let hash = Math.imul(a ^ (a >>> 16), MULTIPLIERS[lane]) + Math.imul(b + lane + 1, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), MULTIPLIERS[1 - lane]);
  return hash ^ (hash >>> 13);
}

/**
 * Finds the equal items of arrays, by 64-bit hashes that follow edits. An array is watched from the first question
 * about it. A container's hash comes from a sum with a term for each child, so a changed child replaces one term.
 */
export class UniqueItems {
  private readonly index = new KeyIndex();
  private readonly groups = new Map<NodeId, NodeId[][]>();
  private flags = new Uint8Array(0);
  /** Two lanes for each node, at twice its id. */
  private hashes = new Int32Array(0);
  private sums = new Int32Array(0);
  /** What sets a child's term apart: its index, or the complement of its name. */
  private places = new Int32Array(0);

  constructor(private readonly forest: Forest) {}

  /** The groups of equal items, in no order. */
  duplicates(array: NodeId): NodeId[][] {
    if (this.forest.childCount[array] < 2) return [];
    if (!(this.flags[array] & WATCHED)) this.watch(array);
    if (!this.index.hasDuplicates(array)) return [];
    const groups = this.groups.get(array) ?? this.index.duplicatesIn(array).flatMap((ring) => this.split(ring));
    this.groups.set(array, groups);
    return groups;
  }

  /** Follows a change, and returns the arrays whose duplicates it may have changed. */
  update({ added, removed, relabelled, parents }: Change): Set<NodeId> {
    const changed = new Set<NodeId>();
    if (this.flags.length === 0) return changed;
    this.reserve();
    const { forest, flags } = this;
    for (const node of removed) {
      if (this.index.keyOf(node) !== undefined) this.index.forget(node);
      this.groups.delete(node);
      flags[node] = 0;
    }
    for (const node of added) {
      if (flags[node] & HASHED || flags[forest.parent[node]] === 0) continue;
      this.hashSubtree(node);
      this.enlist(node, changed);
    }
    for (const node of parents) {
      if (flags[node] & HASHED) this.sum(node);
      if (flags[node] & WATCHED) changed.add(node);
    }
    for (const node of [...relabelled, ...parents]) this.climb(node, changed);
    for (const array of changed) this.groups.delete(array);
    return changed;
  }

  private watch(array: NodeId): void {
    this.reserve();
    this.flags[array] |= WATCHED;
    for (const item of this.forest.children(array)) {
      if (!(this.flags[item] & HASHED)) this.hashSubtree(item);
      this.index.define(item, array, this.hashes[2 * item]);
    }
  }

  /** The index knows one lane; the other tells chance collisions from equal items. */
  private split(ring: readonly NodeId[]): NodeId[][] {
    const groups = new Map<number, NodeId[]>();
    for (const item of ring) {
      const group = groups.get(this.hashes[2 * item + 1]);
      if (group) group.push(item);
      else groups.set(this.hashes[2 * item + 1], [item]);
    }
    return [...groups.values()].filter((group) => group.length > 1);
  }

  /** Hashes children before their parents, and passes over subtrees that have their hashes. */
  private hashSubtree(root: NodeId): void {
    const { firstChild, nextSibling, parent } = this.forest;
    for (let node = root, descending = true; ; ) {
      while (descending && firstChild[node] !== NONE && !(this.flags[node] & HASHED)) node = firstChild[node];
      if (!(this.flags[node] & HASHED)) {
        this.sum(node);
        this.hash(node);
        this.flags[node] |= HASHED;
      }
      if (node === root) return;
      descending = nextSibling[node] !== NONE;
      node = descending ? nextSibling[node] : parent[node];
    }
  }

  private sum(node: NodeId): void {
    const { firstChild, nextSibling, name } = this.forest;
    this.sums[2 * node] = this.sums[2 * node + 1] = 0;
    for (let child = firstChild[node], index = 0; child !== NONE; child = nextSibling[child], index++) {
      this.places[child] = name[child] === NO_NAME ? index : ~name[child];
      this.addTerm(node, child, 1);
    }
  }

  private addTerm(parent: NodeId, child: NodeId, sign: 1 | -1): void {
    for (let lane = 0; lane < 2; lane++) {
      this.sums[2 * parent + lane] += sign * mix(lane, this.hashes[2 * child + lane], this.places[child]);
    }
  }

  private hash(node: NodeId): void {
    const kind = this.forest.kind[node];
    const text = kind === Kind.Number ? canonical(this.forest.value(node)) : this.forest.value(node);
    for (let lane = 0; lane < 2; lane++) {
      let hash = mix(lane, this.sums[2 * node + lane], kind);
      for (let at = 0; at < text.length; at++) hash = mix(lane, hash, text.charCodeAt(at));
      this.hashes[2 * node + lane] = hash;
    }
  }

  /** Hashes a changed node again, and its ancestors as far as they have hashes. */
  private climb(from: NodeId, changed: Set<NodeId>): void {
    const { forest, flags, places } = this;
    for (let node = from; flags[node] & HASHED; node = forest.parent[node]) {
      const parent = forest.parent[node];
      const summed = flags[parent] & HASHED;
      if (summed) this.addTerm(parent, node, -1);
      this.hash(node);
      const named = forest.name[node] !== NO_NAME;
      if (named) places[node] = ~forest.name[node];
      // A member that became an item has no index yet.
      if (summed && !named && places[node] < 0) this.sum(parent);
      else if (summed) this.addTerm(parent, node, 1);
      this.enlist(node, changed);
    }
  }

  private enlist(item: NodeId, changed: Set<NodeId>): void {
    const array = this.forest.parent[item];
    if (!(this.flags[array] & WATCHED)) return;
    const had = this.index.hasDuplicates(array);
    this.index.define(item, array, this.hashes[2 * item]);
    if (had || this.index.hasDuplicates(array)) changed.add(array);
  }

  private reserve(): void {
    this.flags = grown(this.flags, this.forest.bound);
    this.places = resized(this.places, this.flags.length);
    this.hashes = resized(this.hashes, 2 * this.flags.length);
    this.sums = resized(this.sums, 2 * this.flags.length);
  }
}
