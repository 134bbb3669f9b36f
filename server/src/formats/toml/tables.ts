import { Forest, Kind } from "../../document/forest.ts";
import { type NameId, NO_NAME } from "../../document/names.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { resized } from "../../support/arrays.ts";
import { TomlKind } from "./kinds.ts";

/** What a key holds. Its first mention in the text decides. */
export const Holding = { Value: 0, Table: 1, List: 2 } as const;

export function holdingOf(sourceKind: number): number {
  if (sourceKind === TomlKind.ListedTable) return Holding.List;
  return sourceKind >= Kind.Private ? Holding.Table : Holding.Value;
}

/** The forest that rules see, with its members indexed by table and name. */
export class Tables extends Forest {
  holding = new Uint8Array(16);
  /** The source node that mentions a node first. */
  firstMention = new Int32Array(16);
  /** The source node that defines a node: a value, a header or a dotted key. NONE for a table that is only implied. */
  definition = new Int32Array(16);

  /** A hash table of the named nodes, chained through `nextInBucket`. Its length is a power of two. */
  private buckets = new Int32Array(16);
  private nextInBucket = new Int32Array(16);

  member(table: NodeId, name: NameId): NodeId {
    let node = this.buckets[this.bucket(table, name)];
    while (node !== NONE && (this.parent[node] !== table || this.name[node] !== name)) node = this.nextInBucket[node];
    return node;
  }

  /** Adds a node for a source node, behind its sibling `after`, or first. */
  addAfter(parent: NodeId, after: NodeId, kind: number, name: NameId, mention: NodeId): NodeId {
    if (this.size >= this.buckets.length) this.rehash();
    const node = this.add(parent, after === NONE ? this.firstChild[parent] : this.nextSibling[after], kind, name);
    this.firstMention[node] = mention;
    this.definition[node] = NONE;
    this.holding[node] = Holding.Value;
    this.index(node);
    return node;
  }

  rename(node: NodeId, name: NameId): void {
    this.unindex(node);
    this.name[node] = name;
    this.index(node);
    this.touch(node);
  }

  override reserve(length: number): void {
    super.reserve(length);
    this.holding = resized(this.holding, this.parent.length);
    this.firstMention = resized(this.firstMention, this.parent.length);
    this.definition = resized(this.definition, this.parent.length);
    this.nextInBucket = resized(this.nextInBucket, this.parent.length);
  }

  protected override release(node: NodeId): void {
    this.unindex(node);
    super.release(node);
  }

  private bucket(table: NodeId, name: NameId): number {
    const hash = Math.imul(table, 0x9e3779b1) ^ Math.imul(name, 0x85ebca6b);
    return (hash ^ (hash >>> 15)) & (this.buckets.length - 1);
  }

  private index(node: NodeId): void {
    if (this.name[node] === NO_NAME) return;
    const bucket = this.bucket(this.parent[node], this.name[node]);
    this.nextInBucket[node] = this.buckets[bucket];
    this.buckets[bucket] = node;
  }

  private unindex(node: NodeId): void {
    if (this.name[node] === NO_NAME) return;
    const bucket = this.bucket(this.parent[node], this.name[node]);
    let at = this.buckets[bucket];
    if (at === node) this.buckets[bucket] = this.nextInBucket[node];
    else {
      while (this.nextInBucket[at] !== node) at = this.nextInBucket[at];
      this.nextInBucket[at] = this.nextInBucket[node];
    }
  }

  private rehash(): void {
    this.buckets = new Int32Array(4 * this.buckets.length);
    for (let node = 1; node < this.bound; node++) if (this.has(node)) this.index(node);
  }
}
