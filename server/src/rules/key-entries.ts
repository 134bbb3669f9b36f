import type { NodeId } from "../engine/shape.ts";
import { grown, resized } from "../support/arrays.ts";
import { TextKeyIndex } from "../support/text-key-index.ts";

/** A node's key or reference in one scope. Entries are numbered from 1. */
type Entry = number;

/** A key index in which a node may have several keys and references, one for each scope that it is in. */
export class KeyEntries {
  private readonly index = new TextKeyIndex();
  /** By node: its first entry. */
  private first = new Int32Array(0);
  /** By entry. `scope` is negated for a key, so that references can be counted. */
  private node = new Int32Array(1);
  private next = new Int32Array(1);
  private scope = new Int32Array(1);
  private readonly free: Entry[] = [];
  private bound = 1;

  define(node: NodeId, scope: NodeId, key: string): void {
    this.index.define(this.add(node, -scope), scope, key);
  }

  /** A reference with the scope NONE finds nothing. */
  refer(node: NodeId, scope: NodeId, key: string): void {
    this.index.refer(this.add(node, scope), scope, [key]);
  }

  /** Drops all that a node has, and returns whether it had anything. */
  forget(node: NodeId): boolean {
    if (!this.first[node]) return false;
    for (let entry = this.first[node]; entry !== 0; entry = this.next[entry]) {
      this.index.forget(entry);
      this.free.push(entry);
    }
    this.first[node] = 0;
    return true;
  }

  /** The groups of nodes that have one key in one scope. A node may be in a group twice. */
  *duplicates(): Iterable<NodeId[]> {
    for (const entries of this.index.duplicates()) yield entries.map((entry) => this.node[entry]);
  }

  /** The nodes whose references find a key in none of their scopes. */
  dangling(): NodeId[] {
    const nodes: NodeId[] = [];
    const misses = new Map<NodeId, number>();
    for (const { node: entry } of this.index.dangling()) {
      const node = this.node[entry];
      if (this.next[this.first[node]] === 0) nodes.push(node);
      else {
        misses.set(node, (misses.get(node) ?? 0) + 1);
        if (misses.get(node) === this.scopesOf(node).length) nodes.push(node);
      }
    }
    return nodes;
  }

  /** The scopes in which a node's references look. */
  scopesOf(node: NodeId): NodeId[] {
    const scopes: NodeId[] = [];
    for (let entry = this.first[node]; entry !== 0; entry = this.next[entry]) {
      if (this.scope[entry] >= 0) scopes.push(this.scope[entry]);
    }
    return scopes;
  }

  /** The keys of a scope, or none where the index has more than `most`. */
  keys(scope: NodeId, most: number): string[] {
    return this.index.keys(scope, most);
  }

  private add(node: NodeId, scope: number): Entry {
    const entry = this.free.pop() ?? this.bound++;
    this.first = grown(this.first, node + 1);
    this.node = grown(this.node, this.bound);
    this.next = resized(this.next, this.node.length);
    this.scope = resized(this.scope, this.node.length);
    this.node[entry] = node;
    this.scope[entry] = scope;
    this.next[entry] = this.first[node];
    this.first[node] = entry;
    return entry;
  }
}
