import { cluster, recluster } from "./clustering.ts";
import { Level } from "./level.ts";
import { type Change, NONE, type Shape } from "./shape.ts";

/** A change of the forest, and the clusters that it touched. */
export interface Update extends Change {
  /**
   * By level (none on level 0): the clusters that were formed anew, and every cluster above one of those. An id may
   * have named another cluster before. Relabels are not counted in: climb from them by `owner`.
   */
  readonly clusters: readonly (readonly number[])[];
}

/** The paper's k = Θ(log n), kept at 8 or more so that a level shrinks well, and at 15 or less to fit `shape`. */
function clusterSize(nodes: number): number {
  return Math.min(15, Math.max(8, Math.ceil(Math.log2(nodes + 1) / 2)));
}

/**
 * The forests F₀, F₁, … of section 4 of the paper: each is the forest of clusters of a saturated k-clustering of the
 * one before. There are at least two, and the last has one item (none, for an empty forest), which has no hole.
 * It depends on the shape alone, so all the checks of a document share it.
 */
export class Hierarchy {
  readonly levels: Level[] = [new Level(0)];
  /** How many clusters updates have formed anew. */
  clustersFormed = 0;

  constructor(
    private readonly shape: Shape,
    readonly k = clusterSize(shape.size),
  ) {
    this.levels[0].reserve(shape.bound);
    for (let node = 1; node < shape.bound; node++) if (shape.has(node)) this.mirror(node);
    this.mirrorTotals();
    this.extend([]);
  }

  /** Follows a change that the shape already holds, by clustering again only around it, level by level. */
  update(change: Change): Update {
    const clusters: number[][] = [[]];
    if (change.added.length + change.removed.length === 0) return { ...change, clusters };
    this.levels[0].reserve(this.shape.bound);
    for (const node of change.added) this.mirror(node);
    for (const node of change.relinked) this.mirror(node);
    this.mirrorTotals();

    let touched = { added: change.added, removed: change.removed, relinked: change.relinked };
    for (let height = 1; height < this.levels.length; height++) {
      const below = this.levels[height - 1];
      if (height > 1 && below.count <= 1) {
        this.levels.length = height;
        below.owner[below.root] = 0;
        break;
      }
      touched = recluster(below, this.levels[height], touched);
      this.clustersFormed += touched.added.length;
      clusters.push([...new Set([...touched.added, ...clusters[height - 1].map((item) => below.owner[item])])]);
    }
    this.extend(clusters);
    return { ...change, clusters };
  }

  /** Visits the clusters that the last update formed anew, and those above its relabelled nodes. Some come twice. */
  eachTouched({ clusters, relabelled }: Update, visit: (height: number, cluster: number) => void): void {
    const { levels } = this;
    for (const [height, formed] of clusters.entries()) for (const id of formed) visit(height, id);
    for (const node of relabelled) {
      for (let height = 1, item: number = node; height < levels.length; height++) {
        item = levels[height - 1].owner[item];
        visit(height, item);
      }
    }
  }

  /** Adds levels until one has a single item, and lists their clusters in `clusters` if that lists the others'. */
  private extend(clusters: number[][]): void {
    for (let top = this.levels[this.levels.length - 1]; this.levels.length < 2 || top.count > 1; ) {
      top = cluster(top, this.k);
      this.levels.push(top);
      if (clusters.length > 0) clusters.push(Array.from({ length: top.count }, (_, index) => index + 1));
    }
  }

  private mirror(node: number): void {
    const { shape } = this;
    const nodes = this.levels[0];
    nodes.left[node] = shape.firstChild[node];
    nodes.right[node] = shape.nextSibling[node];
    nodes.up[node] = shape.previousSibling[node] || shape.parent[node];
  }

  private mirrorTotals(): void {
    const nodes = this.levels[0];
    nodes.root = this.shape.firstChild[NONE];
    nodes.count = this.shape.size;
    nodes.bound = this.shape.bound;
  }
}
