import { grown, resized } from "../support/arrays.ts";
import { NONE, type NodeId } from "./shape.ts";

interface Reference {
  readonly scope: number;
  readonly keys: readonly number[];
}

/**
 * What no automaton can check: keys that must be unique in a scope, and references that must find one.
 * Scopes and keys are integers. Every operation takes constant expected time, and a report costs its own length.
 *
 * The nodes that define one key in one scope form a ring. One of them stands for the ring in a chained hash table.
 */
export class KeyIndex {
  private scope = new Int32Array(0);
  private key = new Int32Array(0);
  /** A node's neighbours in its ring; NONE where it defines nothing. */
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  /** The next ring in the same bucket. */
  private chain = new Int32Array(0);
  private buckets = new Int32Array(16);
  private rings = 0;
  /** By scope, the keys with more than one node. */
  private readonly clashes = new Map<number, Set<number>>();
  private readonly references = new Map<NodeId, Reference>();
  /** By scope and key, the nodes that refer to it. */
  private readonly referrers = new Map<string, Set<NodeId>>();
  /** The entries of `referrers` that no node defines, with their keys. */
  private readonly missing = new Map<Set<NodeId>, number>();

  /** Records that a node has this key, in place of any that it had. */
  define(node: NodeId, scope: number, key: number): void {
    if (node >= this.next.length) this.reserve(node + 1);
    this.undefine(node);
    this.scope[node] = scope;
    this.key[node] = key;
    const ring = this.find(scope, key);
    if (ring === NONE) {
      this.next[node] = this.previous[node] = node;
      if (++this.rings > this.buckets.length) this.rehash();
      this.enchain(node);
      const waiting = this.referrersOf(scope, key);
      if (waiting) this.missing.delete(waiting);
      return;
    }
    this.next[node] = ring;
    this.previous[node] = this.previous[ring];
    this.next[this.previous[ring]] = node;
    this.previous[ring] = node;
    this.clashes.set(scope, (this.clashes.get(scope) ?? new Set<number>()).add(key));
  }

  /** Records that a node refers to these keys, in place of any that it referred to. */
  refer(node: NodeId, scope: number, keys: readonly number[]): void {
    this.unrefer(node);
    this.references.set(node, { scope, keys });
    for (const key of keys) {
      const nodes = this.referrersOf(scope, key) ?? new Set<NodeId>();
      this.referrers.set(`${scope} ${key}`, nodes.add(node));
      if (this.find(scope, key) === NONE) this.missing.set(nodes, key);
    }
  }

  /** Drops a node's key and its references. */
  forget(node: NodeId): void {
    this.undefine(node);
    this.unrefer(node);
  }

  /** The key that a node defines. */
  keyOf(node: NodeId): number | undefined {
    return this.next[node] ? this.key[node] : undefined;
  }

  referencesOf(node: NodeId): readonly number[] {
    return this.references.get(node)?.keys ?? [];
  }

  /** A node that defines this key, or NONE. */
  find(scope: number, key: number): NodeId {
    let node = this.buckets[this.bucket(scope, key)];
    while (node !== NONE && (this.key[node] !== key || this.scope[node] !== scope)) node = this.chain[node];
    return node;
  }

  /** The groups of two or more nodes with one key, in no order. */
  *duplicates(): Iterable<NodeId[]> {
    for (const [scope, keys] of this.clashes) for (const key of keys) yield this.ring(scope, key);
  }

  duplicatesIn(scope: number): NodeId[][] {
    return Array.from(this.clashes.get(scope) ?? [], (key) => this.ring(scope, key));
  }

  /** The references that find no key, in no order. */
  *dangling(): Iterable<{ node: NodeId; key: number }> {
    for (const [nodes, key] of this.missing) for (const node of nodes) yield { node, key };
  }

  /** Makes room for node ids below `length`. */
  private reserve(length: number): void {
    this.next = grown(this.next, length);
    this.previous = resized(this.previous, this.next.length);
    this.scope = resized(this.scope, this.next.length);
    this.key = resized(this.key, this.next.length);
    this.chain = resized(this.chain, this.next.length);
  }

  private ring(scope: number, key: number): NodeId[] {
    const nodes = [this.find(scope, key)];
    for (let node = this.next[nodes[0]]; node !== nodes[0]; node = this.next[node]) nodes.push(node);
    return nodes;
  }

  private undefine(node: NodeId): void {
    const heir = this.next[node];
    if (!heir) return;
    const [scope, key] = [this.scope[node], this.key[node]];
    this.next[this.previous[node]] = heir;
    this.previous[heir] = this.previous[node];
    this.next[node] = NONE;
    if (this.find(scope, key) === node) {
      this.unchain(node);
      if (heir !== node) this.enchain(heir);
    }
    if (heir === node) {
      this.rings--;
      const waiting = this.referrersOf(scope, key);
      if (waiting) this.missing.set(waiting, key);
    } else if (this.next[heir] === heir) {
      const keys = this.clashes.get(scope);
      keys?.delete(key);
      if (keys?.size === 0) this.clashes.delete(scope);
    }
  }

  private unrefer(node: NodeId): void {
    const reference = this.references.get(node);
    if (!reference) return;
    this.references.delete(node);
    for (const key of reference.keys) {
      const nodes = this.referrersOf(reference.scope, key);
      if (!nodes?.delete(node) || nodes.size > 0) continue;
      this.referrers.delete(`${reference.scope} ${key}`);
      this.missing.delete(nodes);
    }
  }

  private referrersOf(scope: number, key: number): Set<NodeId> | undefined {
    return this.referrers.size === 0 ? undefined : this.referrers.get(`${scope} ${key}`);
  }

  /** Keys of one scope get neighbouring buckets, which keeps a build in cache. */
  private bucket(scope: number, key: number): number {
    const mixed = Math.imul(scope, 0x9e3779b1) ^ Math.imul(key >> 4, 0x85ebca6b);
    return ((mixed ^ (mixed >>> 15)) + key) & (this.buckets.length - 1);
  }

  private enchain(node: NodeId): void {
    const bucket = this.bucket(this.scope[node], this.key[node]);
    this.chain[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  private unchain(node: NodeId): void {
    const bucket = this.bucket(this.scope[node], this.key[node]);
    let before = this.buckets[bucket];
    if (before === node) {
      this.buckets[bucket] = this.chain[node];
      return;
    }
    while (this.chain[before] !== node) before = this.chain[before];
    this.chain[before] = this.chain[node];
  }

  private rehash(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(4 * old.length);
    for (let node of old) {
      while (node !== NONE) {
        const following = this.chain[node];
        this.enchain(node);
        node = following;
      }
    }
  }
}
