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

/** Where more than one item in this many is a repeat, going through the array is quicker than sorting them. */
const DENSE = 64;

/** An item that equals an earlier one, with the first of its like. */
type Repeat = readonly [item: NodeId, first: NodeId];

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
  /** By array: how many items share their key in the index with an earlier one. */
  private readonly clashes = new Map<NodeId, number>();
  /** By array: the last answer of `repeats`. */
  private readonly known = new Map<NodeId, { readonly most: number; readonly repeats: readonly Repeat[] }>();
  private flags = new Uint8Array(0);
  /** Two lanes for each node, at twice its id. */
  private hashes = new Int32Array(0);
  private sums = new Int32Array(0);
  /** What sets a child's term apart: its index, or the complement of its name. */
  private places = new Int32Array(0);

  /** By item in the index: its array, which the forest no longer tells once the item is removed. */
  private arrays = new Int32Array(0);

  /** `compare` gives the order of the text. */
  constructor(
    private readonly forest: Forest,
    private readonly compare: (a: NodeId, b: NodeId) => number,
  ) {}

  /** The first `most` items that repeat an earlier one, in order. */
  repeats(array: NodeId, most: number): readonly Repeat[] {
    const size = this.forest.childCount[array];
    if (size < 2) return [];
    if (!(this.flags[array] & WATCHED)) this.watch(array);
    const clashes = this.clashes.get(array);
    if (!clashes) return [];
    const known = this.known.get(array);
    if (known && known.most >= most) return known.repeats.slice(0, most);
    const suspects =
      clashes * DENSE > size ? this.forest.children(array) : this.index.duplicatesIn(array).flat().sort(this.compare);
    const repeats = this.findRepeats(suspects, most);
    this.known.set(array, { most: repeats.length < most ? Infinity : most, repeats });
    return repeats;
  }

  /** Follows a change, and returns the arrays whose duplicates it may have changed. */
  update({ added, removed, relabelled, parents }: Change): Set<NodeId> {
    const changed = new Set<NodeId>();
    if (this.flags.length === 0) return changed;
    this.reserve();
    const { forest, flags } = this;
    for (const node of removed) {
      this.delist(node);
      this.known.delete(node);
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
    for (const array of changed) this.known.delete(array);
    return changed;
  }

  private watch(array: NodeId): void {
    this.reserve();
    this.flags[array] |= WATCHED;
    for (const item of this.forest.children(array)) {
      if (!(this.flags[item] & HASHED)) this.hashSubtree(item);
      this.list(item, array);
    }
  }

  /** The index knows one lane; the other tells chance collisions from equal items. */
  private findRepeats(items: Iterable<NodeId>, most: number): Repeat[] {
    const { hashes } = this;
    const repeats: Repeat[] = [];
    const firsts = new Map<number, NodeId[]>();
    for (const item of items) {
      const alike = firsts.get(hashes[2 * item]);
      const first = alike?.find((other) => hashes[2 * other + 1] === hashes[2 * item + 1]);
      if (first === undefined) firsts.set(hashes[2 * item], [...(alike ?? []), item]);
      else if (repeats.push([item, first]) >= most) break;
    }
    return repeats;
  }

  private list(item: NodeId, array: NodeId): void {
    this.delist(item);
    if (this.index.find(array, this.hashes[2 * item]) !== NONE) this.countClash(array, 1);
    this.index.define(item, array, this.hashes[2 * item]);
    this.arrays[item] = array;
  }

  private delist(item: NodeId): void {
    const key = this.index.keyOf(item);
    if (key === undefined) return;
    this.index.forget(item);
    if (this.index.find(this.arrays[item], key) !== NONE) this.countClash(this.arrays[item], -1);
  }

  private countClash(array: NodeId, change: 1 | -1): void {
    const count = (this.clashes.get(array) ?? 0) + change;
    if (count === 0) this.clashes.delete(array);
    else this.clashes.set(array, count);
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
    const had = this.clashes.has(array);
    this.list(item, array);
    if (had || this.clashes.has(array)) changed.add(array);
  }

  private reserve(): void {
    this.flags = grown(this.flags, this.forest.bound);
    this.places = resized(this.places, this.flags.length);
    this.arrays = resized(this.arrays, this.flags.length);
    this.hashes = resized(this.hashes, 2 * this.flags.length);
    this.sums = resized(this.sums, 2 * this.flags.length);
  }
}
