import type { Element, ForestAlgebra } from "../algebra/algebra.ts";
import { grown, resized } from "../support/arrays.ts";
import { finish, type Job } from "../support/job.ts";
import type { Hierarchy, Update } from "./hierarchy.ts";
import type { Label, Labelling, LetterOf } from "./labelling.ts";
import type { NodeId } from "./shape.ts";
import { type Cell, MEMBERS, Tabulation } from "./tabulation.ts";

/** How many clusters a build evaluates between two pauses. */
const SLICE = 16_384;

/** The cluster engine: the value, in one forest algebra, of every cluster of a hierarchy. */
export class Evaluation {
  /** One unit for each edge of Γ_k that was followed, and for each member of a cluster that was read. */
  work = 0;

  private readonly table: Tabulation;
  /** By height and cluster. Nothing is stored for the nodes, on level 0. */
  private readonly cells: Int32Array[] = [new Int32Array(0)];
  /** At 2 × label, the value of a leaf; next to it, that of a node with children. Both plus one, and 0 until needed. */
  private nodeValues = new Int32Array(16);
  /** By height: the clusters that `defer` left out of date. */
  private readonly stale: Set<number>[] = [];
  private built = false;

  constructor(
    private readonly hierarchy: Hierarchy,
    algebra: ForestAlgebra,
    private readonly labelling: Labelling,
    private readonly letterOf: LetterOf,
  ) {
    this.table = Tabulation.of(algebra);
  }

  /** Evaluates every cluster, in linear time. The forest must not change before it ends. */
  *build(): Job {
    const { levels } = this.hierarchy;
    this.reserve();
    for (let height = 1; height < levels.length; height++) {
      const { bound } = levels[height];
      for (let from = 1; from < bound; from += SLICE) {
        if (from > 1) yield;
        this.buildSlice(height, from, Math.min(bound, from + SLICE));
      }
    }
    this.stale.length = 0;
    this.built = true;
  }

  /** The value of the whole forest. */
  root(): Element {
    const height = this.hierarchy.levels.length - 1;
    const top = this.hierarchy.levels[height];
    return top.count === 0 ? this.table.algebra.empty : this.value(height, top.root);
  }

  /** The value of a node (at height 0) or of a cluster: a context if it has children on its level, else a forest. */
  value(height: number, item: number): Element {
    if (height > 0) return this.table.value(this.cells[height][item]);
    return this.nodeValue(this.labelling.labels[item], this.hierarchy.levels[0].left[item] === 0 ? 0 : 1);
  }

  /** Follows a change of a node's label, up to the first cluster whose value stays. Nothing may be out of date. */
  relabel(node: NodeId): void {
    const { table } = this;
    const { levels } = this.hierarchy;
    let item: number = node;
    for (let height = 1; height < levels.length; height++) {
      const cluster = levels[height - 1].owner[item];
      const cells = this.cells[height];
      const old = cells[cluster];
      let cell: Cell;
      if (old >= 0) cell = this.step(height, cluster, item);
      else if (table.full) cell = ~table.evaluate(this.read(height, cluster));
      else cell = table.cell(this.read(height, cluster), false);
      cells[cluster] = cell;
      if (table.value(cell) === table.value(old)) return;
      item = cluster;
    }
  }

  /** Follows a change, which the hierarchy and the labels already hold. */
  update(update: Update): void {
    if (!this.built || this.stale.length > 0) {
      this.defer(update);
      this.refresh();
      return;
    }
    const heights = Math.min(update.clusters.length, this.hierarchy.levels.length);
    if (heights > 1) this.reserve();
    for (let height = 1; height < heights; height++) {
      for (const cluster of update.clusters[height]) this.evaluate(height, cluster);
    }
    for (const node of update.relabelled) this.relabel(node);
  }

  /** Notes a change without evaluating anything, in constant time for a relabel. Call `refresh` before reading. */
  defer(update: Update): void {
    if (!this.built) return;
    const { owner } = this.hierarchy.levels[0];
    for (const node of update.relabelled) this.markStale(1, owner[node]);
    for (const [height, clusters] of update.clusters.entries()) {
      for (const cluster of clusters) this.markStale(height, cluster);
    }
  }

  /** Catches up with every deferred change, or builds if that was never done. */
  refresh(): void {
    if (!this.built) finish(this.build());
    if (this.stale.length === 0) return;
    const { levels } = this.hierarchy;
    this.reserve();
    for (let height = 1; height < levels.length; height++) {
      for (const cluster of this.stale[height] ?? []) {
        if (this.evaluate(height, cluster)) this.markStale(height + 1, levels[height].owner[cluster]);
      }
    }
    this.stale.length = 0;
  }

  private markStale(height: number, cluster: number): void {
    this.stale[height] ??= new Set();
    this.stale[height].add(cluster);
  }

  private reserve(): void {
    const { levels } = this.hierarchy;
    for (let height = 1; height < levels.length; height++) {
      this.cells[height] = resized(this.cells[height] ?? this.cells[0], levels[height].size.length);
    }
  }

  private buildSlice(height: number, from: number, to: number): void {
    const { size } = this.hierarchy.levels[height];
    const cells = this.cells[height];
    for (let cluster = from; cluster < to; cluster++) {
      if (size[cluster] > 0) cells[cluster] = this.table.cell(this.read(height, cluster), true);
    }
  }

  /** Evaluates a cluster again, if its id is in use, and returns whether its value may have changed. */
  private evaluate(height: number, cluster: number): boolean {
    if (!this.hierarchy.levels[height].size[cluster]) return false;
    const cells = this.cells[height];
    const old = cells[cluster];
    cells[cluster] = this.table.cell(this.read(height, cluster), false);
    return this.table.value(cells[cluster]) !== this.table.value(old);
  }

  /** The cell of a tabulated cluster after one member took a new value. */
  private step(height: number, cluster: number, member: number): Cell {
    const slot = this.hierarchy.levels[height - 1].slot[member];
    const value = this.value(height - 1, member);
    const vertex = this.cells[height][cluster];
    const known = this.table.follow(vertex, slot, value);
    this.work++;
    if (known >= 0) return known;
    const size = this.hierarchy.levels[height].size[cluster];
    this.work += size;
    return this.table.fill(vertex, size, slot, value);
  }

  /** Puts a cluster, with the values of its members, in the table's row, and returns its size. */
  private read(height: number, cluster: number): number {
    const { table } = this;
    const { row } = table;
    const level = this.hierarchy.levels[height];
    const { members } = level;
    const first = cluster * level.k;
    const size = level.size[cluster];
    const shape = level.shape[cluster];
    const hole = level.hole[cluster];
    row[0] = shape;
    row[1] = hole;
    if (height === 1) {
      const { labels } = this.labelling;
      const links = hole < 0 ? shape : shape | (1 << hole);
      for (let slot = 0; slot < size; slot++) {
        row[MEMBERS + slot] = this.nodeValue(labels[members[first + slot]], (links >> (2 * slot)) & 1);
      }
    } else {
      const cells = this.cells[height - 1];
      for (let slot = 0; slot < size; slot++) row[MEMBERS + slot] = table.value(cells[members[first + slot]]);
    }
    this.work += size;
    return size;
  }

  /** `inner` is 1 for a node with children, and 0 for a leaf. */
  private nodeValue(label: Label, inner: number): Element {
    const at = 2 * label + inner;
    return at < this.nodeValues.length && this.nodeValues[at] > 0 ? this.nodeValues[at] - 1 : this.learn(label, inner);
  }

  private learn(label: Label, inner: number): Element {
    const { algebra } = this.table;
    const context = algebra.letter(this.letterOf(label));
    const value = inner ? context : algebra.plug(context, algebra.empty);
    this.nodeValues = grown(this.nodeValues, 2 * label + 2);
    this.nodeValues[2 * label + inner] = value + 1;
    return value;
  }
}
