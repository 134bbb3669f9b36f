import type { Projection, ProjectionFault, Source } from "../../document/reader.ts";
import { type Change, NONE, type NodeId } from "../../engine/shape.ts";
import { finish, type Job } from "../../support/job.ts";
import { Anchors } from "./anchors.ts";
import { Changes } from "./changes.ts";
import { expansionFault, mostWeight } from "./expansion.ts";
import { Instances } from "./instances.ts";
import { entryOf, isTemplate } from "./kinds.ts";
import { Merges } from "./merges.ts";

const NODES_A_SLICE = 16_384;

/** The data of a YAML text: aliases expanded and merge keys applied. A template or an alias bomb has none. */
export class YamlProjection implements Projection {
  readonly forest: Instances;
  private readonly anchors: Anchors;
  private readonly merges: Merges;
  private readonly changes: Changes;
  /** Nodes of `forest` whose label, and perhaps children, are to be made right. */
  private readonly pending: NodeId[] = [];
  private isShown = false;
  private bomb: ProjectionFault | undefined;

  static *of(source: Source): Job<Projection> {
    const projection = new YamlProjection(source);
    for (let node = 1; node < source.forest.bound; node++) {
      projection.changes.append(node);
      if (node % NODES_A_SLICE === 0) yield;
    }
    projection.merges.checkAll();
    yield* projection.rebuild();
    return projection;
  }

  private constructor(private readonly source: Source) {
    this.forest = new Instances(source.forest);
    this.anchors = new Anchors(source);
    this.merges = new Merges(source.forest, this.anchors);
    this.changes = new Changes(source.forest, this.anchors, this.merges);
  }

  origin(node: NodeId): NodeId {
    return this.forest.origin[node];
  }

  *faults(): Generator<ProjectionFault> {
    if (isTemplate(this.source.forest)) return;
    if (this.bomb) yield this.bomb;
    yield* this.anchors.faults();
    yield* this.merges.faults();
  }

  update(change: Change): void {
    const { forest, anchors } = this;
    const { relabelled, remerged } = this.changes.follow(change);
    if (this.isShown && !isTemplate(this.source.forest)) {
      for (const entry of change.removed) {
        for (const node of forest.instancesOf(entry)) if (forest.has(node)) forest.remove(node);
      }
      this.insert(change.added, remerged);
      for (const entry of relabelled) for (const node of forest.instancesOf(entry)) this.pending.push(node);
      for (const mapping of remerged) {
        for (const node of this.showing(mapping)) if (forest.has(node)) this.matchChildren(node, mapping);
      }
      if (finish(this.expand(anchors.hasAliases ? mostWeight(this.source) : Infinity))) return;
    }
    finish(this.rebuild());
  }

  /** The nodes whose children are instances of a source collection's. */
  private showing(collection: NodeId): NodeId[] {
    if (collection === NONE) return [NONE];
    const entries = new Set(
      [collection, ...this.anchors.aliasesOf(collection)].map((node) => entryOf(this.source.forest, node)),
    );
    return [...entries]
      .flatMap((entry) => this.forest.instancesOf(entry))
      .filter((node) => this.forest.content[node] === collection);
  }

  /** Puts each run of new entries next to the instances of the entry in front of it. */
  private insert(added: readonly NodeId[], remerged: ReadonlySet<NodeId>): void {
    const { forest } = this;
    const { parent, previousSibling, nextSibling } = this.source.forest;
    const isNew = new Set(added);
    for (const first of added) {
      const collection = parent[first];
      const previous = previousSibling[first];
      if (isNew.has(collection) || isNew.has(previous) || remerged.has(collection)) continue;
      const places =
        previous === NONE
          ? this.showing(collection).map((node) => [node, forest.firstChild[node]])
          : forest.instancesOf(previous).map((node) => [forest.parent[node], forest.nextSibling[node]]);
      for (const [holder, before] of places) {
        if (forest.content[holder] !== collection) continue;
        for (let entry = first; isNew.has(entry); entry = nextSibling[entry]) {
          this.pending.push(forest.instantiate(entry, holder, before));
        }
      }
    }
  }

  private *rebuild(): Job {
    const { forest, source } = this;
    this.pending.length = 0;
    while (forest.firstChild[NONE] !== NONE) forest.remove(forest.firstChild[NONE]);
    this.bomb = isTemplate(source.forest) ? undefined : expansionFault(source, this.anchors, this.merges);
    this.isShown = !this.bomb && !isTemplate(source.forest);
    if (!this.isShown) return;
    forest.reserve(source.forest.bound);
    this.matchChildren(NONE, NONE);
    yield* this.expand(Infinity);
  }

  /** Works off the pending nodes. It gives up, with false, once the forest weighs more than `most`. */
  private *expand(most: number): Job<boolean> {
    const { forest, anchors, pending } = this;
    for (let count = 1; pending.length > 0 && forest.weight <= most; count++) {
      const node = pending.pop() as NodeId;
      if (!forest.has(node)) continue;
      const entry = forest.origin[node];
      const content = anchors.content(entry);
      const isOther = content !== forest.content[node];
      forest.label(node, anchors.name(entry), content);
      if (isOther) this.matchChildren(node, content);
      if (count % NODES_A_SLICE === 0) yield;
    }
    return forest.weight <= most;
  }

  /** Makes a node's children the instances of a source node's entries, keeping those that already are. */
  private matchChildren(node: NodeId, content: NodeId): void {
    const { forest, pending, merges } = this;
    const source = this.source.forest;
    if (forest.firstChild[node] === NONE && !merges.has(content)) {
      for (let entry = source.lastChild[content]; entry !== NONE; entry = source.previousSibling[entry]) {
        pending.push(forest.instantiate(entry, node, forest.firstChild[node]));
      }
      return;
    }
    const entries = new Set(merges.members(content));
    for (const child of [...forest.children(node)]) if (!entries.has(forest.origin[child])) forest.remove(child);
    let child = forest.firstChild[node];
    for (const entry of entries) {
      if (child !== NONE && forest.origin[child] === entry) child = forest.nextSibling[child];
      else pending.push(forest.instantiate(entry, node, child));
    }
    while (child !== NONE) {
      const surplus = child;
      child = forest.nextSibling[child];
      forest.remove(surplus);
    }
  }
}
