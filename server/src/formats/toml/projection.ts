import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import type { Projection, ProjectionFault, Source } from "../../document/reader.ts";
import { type Change, NONE, type NodeId } from "../../engine/shape.ts";
import { grown, resized } from "../../support/arrays.ts";
import type { Job } from "../../support/job.ts";
import { OrderedNodes } from "../ordered-nodes.ts";
import { clash } from "./clashes.ts";
import { TomlKind } from "./kinds.ts";
import { Mentions, Role } from "./mentions.ts";
import { Holding, holdingOf, Tables } from "./tables.ts";

const NODES_A_SLICE = 8192;
const ROOT: NodeId = 1;

/**
 * The one tree that a TOML text's headers and dotted keys describe. Here a `mention` is a source node, and a `node`
 * is one of that tree. A table's members are in the order of their first mentions.
 *
 * An update detaches the mentions that changed, repairs the nodes that they named, and attaches them again.
 */
export class TomlProjection implements Projection {
  readonly forest: Tables;
  private readonly mentions = new Mentions((mention) => this.position(mention));
  /** For each table, the first mentions of its members. */
  private readonly order = new OrderedNodes((mention) => this.position(mention));
  private readonly clashing = new Set<NodeId>();

  /** For each mention: the node that it names, the node that its children go into, and its kind when attached. */
  private named = new Int32Array(16);
  private inner = new Int32Array(16);
  private kinds = new Uint8Array(16);

  /** The work left in an update: array items and listed tables that lost their mention, members that lost one, … */
  private readonly orphans: NodeId[] = [];
  private readonly weakened = new Set<NodeId>();
  /** … and mentions to attach, with their descendants. The earliest is last. */
  private readonly waiting: NodeId[] = [];
  private isFirstReading = true;

  static *of(source: Source): Job<Projection> {
    const projection = new TomlProjection(source);
    for (let mention = 1; mention < source.forest.bound; mention++) {
      projection.attach(mention);
      if (mention % NODES_A_SLICE === 0) yield;
    }
    projection.isFirstReading = false;
    return projection;
  }

  private constructor(private readonly source: Source) {
    this.forest = new Tables(source.forest.names);
    this.forest.reserve(source.forest.bound);
    this.makeRoom();
    this.inner[NONE] = this.forest.addAfter(NONE, NONE, Kind.Object, NO_NAME, NONE);
  }

  origin(node: NodeId): NodeId {
    if (node === ROOT) return this.source.forest.firstChild[NONE];
    return this.forest.definition[node] || this.forest.firstMention[node];
  }

  *faults(): Generator<ProjectionFault> {
    const { forest } = this.source;
    for (const mention of this.clashing) {
      // A table that is there twice is one fault, not one for each of its keys.
      let above = forest.parent[mention];
      while (forest.kind[above] >= Kind.Private && !this.clashing.has(above)) above = forest.parent[above];
      if (!this.clashing.has(above)) yield clash(forest, mention, this.rival(mention));
    }
  }

  update({ added, removed, relabelled }: Change): void {
    const { waiting } = this;
    const source = this.source.forest;
    this.makeRoom();
    for (const mention of removed) this.detach(mention);
    for (const mention of relabelled) if (!this.relabel(mention)) this.requeue(mention);
    const isNew = new Set(added);
    for (const mention of added) if (!isNew.has(source.parent[mention])) waiting.push(mention);
    this.repair();
    this.sortWaiting(0);
    for (let mention = waiting.pop(); mention !== undefined; mention = waiting.pop()) {
      const settled = waiting.length;
      if (this.named[mention] === NONE && this.attach(mention)) {
        for (const child of source.children(mention)) waiting.push(child);
      }
      this.repair();
      this.sortWaiting(settled);
    }
  }

  private position(mention: NodeId): number {
    return this.isFirstReading ? mention : this.source.start(mention);
  }

  private makeRoom(): void {
    this.named = grown(this.named, this.source.forest.bound);
    this.inner = resized(this.inner, this.named.length);
    this.kinds = resized(this.kinds, this.named.length);
  }

  private sortWaiting(from: number): void {
    const sorted = this.waiting.splice(from).sort((a, b) => this.position(b) - this.position(a));
    for (const mention of sorted) this.waiting.push(mention);
  }

  /** The earlier mention that a clashing one goes against. */
  private rival(mention: NodeId): NodeId {
    const { definition, firstMention } = this.forest;
    const node = this.named[mention];
    const isDefinedEarlier = definition[node] !== NONE && this.position(definition[node]) < this.position(mention);
    return isDefinedEarlier ? definition[node] : firstMention[node];
  }

  /** Follows a new value, or a new name that nothing else has or had, in place. Tells whether it could. */
  private relabel(mention: NodeId): boolean {
    const { forest } = this;
    const source = this.source.forest;
    const node = this.named[mention];
    const kind = source.kind[mention];
    const name = source.name[mention];
    if (node === NONE || (kind !== this.kinds[mention] && Math.max(kind, this.kinds[mention]) >= Kind.Private))
      return false;
    if (name !== forest.name[node]) {
      if (name === NO_NAME || forest.name[node] === NO_NAME || forest.holding[node] === Holding.List) return false;
      if (forest.member(forest.parent[node], name) !== NONE || !this.mentions.isOnly(node, mention)) return false;
      forest.rename(node, name);
    }
    if (kind < Kind.Private && this.inner[mention] === node) forest.relabel(node, kind, name, source.value(mention));
    return true;
  }

  /** Makes a mention count, and tells whether its children have a place. */
  private attach(mention: NodeId): boolean {
    const { forest } = this;
    const source = this.source.forest;
    const table = this.inner[source.parent[mention]];
    if (table === NONE) return false;
    const name = source.name[mention];
    let node = name === NO_NAME ? NONE : forest.member(table, name);
    if (node === NONE) node = this.create(table, mention);
    else if (this.position(mention) < this.position(forest.firstMention[node]) && !this.lead(node, mention)) {
      this.waiting.push(mention);
      return false;
    }
    this.named[mention] = node;
    this.kinds[mention] = source.kind[mention];
    this.inner[mention] = name === NO_NAME ? node : this.join(node, mention);
    return this.inner[mention] !== NONE;
  }

  private create(table: NodeId, mention: NodeId): NodeId {
    const { forest, order } = this;
    const source = this.source.forest;
    const name = source.name[mention];
    const holding = holdingOf(source.kind[mention]);
    if (name !== NO_NAME) order.insert(table, mention);
    const previous = name === NO_NAME ? source.previousSibling[mention] : order.previous(mention);
    const kind = holding === Holding.Value ? source.kind[mention] : holding === Holding.List ? Kind.Array : Kind.Object;
    const node = forest.addAfter(table, this.named[previous], kind, name, mention);
    forest.holding[node] = holding;
    forest.values.copy(node, source.values, mention);
    return node;
  }

  /** Files a mention under the member that it names, and returns the node that its children go into. */
  private join(node: NodeId, mention: NodeId): NodeId {
    const { forest, mentions } = this;
    const kind = this.source.forest.kind[mention];
    const holding = forest.holding[node];
    if (kind === TomlKind.HeaderPart && holding !== Holding.Value) {
      const table =
        holding === Holding.List ? this.inner[mentions.before(mentions.of(node, Role.Defines), mention)] : node;
      mentions.insert(mentions.of(table, Role.Passes), mention);
      return table;
    }
    if (holding !== holdingOf(kind) || (holding === Holding.Value && mention !== forest.firstMention[node])) {
      mentions.insert(mentions.of(node, Role.Strays), mention);
      this.clashing.add(mention);
      return NONE;
    }
    mentions.insert(mentions.of(node, Role.Defines), mention);
    if (holding === Holding.List) return this.addToList(node, mention);
    if (holding === Holding.Table) this.judge(node, mention);
    return node;
  }

  /** Adds a table to a list. Later headers that led through the table in front of it now lead through this one. */
  private addToList(list: NodeId, header: NodeId): NodeId {
    const { mentions } = this;
    const previous = mentions.previous(header);
    const after = previous === NONE ? NONE : this.inner[previous];
    const passing = mentions.of(after, Role.Passes);
    for (
      let last = mentions.last(passing);
      last !== NONE && this.position(last) > this.position(header);
      last = mentions.last(passing)
    ) {
      this.requeue(last);
    }
    return this.forest.addAfter(list, after, Kind.Object, NO_NAME, header);
  }

  /** A table is defined by one header, or by any number of dotted keys. `added` is a new definition, or NONE. */
  private judge(table: NodeId, added: NodeId): void {
    const { forest, mentions, clashing } = this;
    const { kind } = this.source.forest;
    const set = mentions.of(table, Role.Defines);
    const [old, first] = [forest.definition[table], mentions.first(set)];
    const isDotted = kind[first] === TomlKind.DottedPart;
    const isAlike = old === first || (isDotted && this.kinds[old] === TomlKind.DottedPart);
    forest.definition[table] = first;
    for (const mention of isAlike ? [added] : mentions.members(set)) {
      if (mention === NONE || mention === first || (isDotted && kind[mention] === TomlKind.DottedPart))
        clashing.delete(mention);
      else clashing.add(mention);
    }
  }

  /**
   * Makes a mention a member's first. If that changes what the member holds or where it stands, it tells so with
   * false, and has the member built again.
   */
  private lead(node: NodeId, mention: NodeId): boolean {
    const { forest, order } = this;
    const holding = holdingOf(this.source.forest.kind[mention]);
    if (holding === forest.holding[node] && holding !== Holding.Value) {
      order.delete(forest.firstMention[node]);
      order.insert(forest.parent[node], mention);
      forest.firstMention[node] = mention;
      let previous = forest.previousSibling[node];
      while (previous !== NONE && order.setOf(forest.firstMention[previous]) === 0)
        previous = forest.previousSibling[previous];
      if (previous === this.named[order.previous(mention)]) return true;
      order.delete(mention);
    }
    for (const other of this.mentions.all(node)) this.requeue(other);
    return false;
  }

  private requeue(mention: NodeId): void {
    const source = this.source.forest;
    for (let below = mention; below !== NONE; below = source.following(below, mention)) this.detach(below);
    this.waiting.push(mention);
  }

  private detach(mention: NodeId): void {
    const node = this.named[mention];
    if (node === NONE) return;
    const inner = this.inner[mention];
    if (inner !== NONE && this.forest.name[inner] === NO_NAME && this.forest.firstMention[inner] === mention)
      this.orphans.push(inner);
    if (this.forest.name[node] !== NO_NAME) this.weakened.add(node);
    this.mentions.delete(mention);
    this.order.delete(mention);
    this.clashing.delete(mention);
    this.named[mention] = this.inner[mention] = NONE;
  }

  private repair(): void {
    const { forest, mentions, weakened } = this;
    this.removeOrphans();
    for (const node of weakened) {
      weakened.delete(node);
      if (!forest.has(node)) continue;
      const first = mentions.earliest(node);
      if (first === NONE) forest.remove(node);
      else if (first !== forest.firstMention[node] && !this.lead(node, first)) this.removeOrphans();
      else if (forest.holding[node] === Holding.Table) this.judge(node, NONE);
    }
  }

  private removeOrphans(): void {
    const { forest, mentions, orphans } = this;
    for (let orphan = orphans.pop(); orphan !== undefined; orphan = orphans.pop()) {
      for (const mention of mentions.members(mentions.of(orphan, Role.Passes))) this.requeue(mention);
      if (forest.has(orphan)) forest.remove(orphan);
    }
  }
}
