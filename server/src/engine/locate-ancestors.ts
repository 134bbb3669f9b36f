import { resized } from "../support/arrays.ts";
import type { Hierarchy, Update } from "./hierarchy.ts";
import type { NodeId } from "./shape.ts";

/** A set of nodes, of which those above any node are listed without climbing to the root one parent at a time. */
export class MarkedAncestors {
  /** By height: whether a node is marked, and whether a cluster has a marked node above its hole. Empty until a mark. */
  private readonly flags: Uint8Array[] = [];

  constructor(private readonly hierarchy: Hierarchy) {}

  /** Follows a change that the hierarchy already holds. New nodes are not marked. */
  update({ removed, clusters }: Update): void {
    if (this.flags.length === 0) return;
    this.reserve();
    for (const node of removed) this.flags[0][node] = 0;
    for (const [height, formed] of clusters.entries()) for (const cluster of formed) this.summarise(height, cluster);
  }

  set(node: NodeId, marked: boolean): void {
    if (this.flags.length === 0 && marked) this.reserve();
    if (this.flags.length === 0 || this.flags[0][node] === Number(marked)) return;
    this.flags[0][node] = Number(marked);
    const { levels } = this.hierarchy;
    for (let height = 1, item: number = node; height < levels.length; height++) {
      item = levels[height - 1].owner[item];
      if (!this.summarise(height, item)) return;
    }
  }

  /** The marked nodes that hold, or are, a node that was relabelled or that gained or lost a child. */
  around({ relabelled, parents }: Update): Set<NodeId> {
    const found = new Set<NodeId>();
    if (this.flags.length > 0) for (const node of [...relabelled, ...parents]) this.climb(node, found);
    return found;
  }

  /** Adds a node and its ancestors, where marked. It stops at a node that was found before, with all above it. */
  private climb(node: NodeId, found: Set<NodeId>): void {
    const { levels } = this.hierarchy;
    if (!this.collect(0, node, found)) return;
    for (let height = 0, item: number = node; height + 1 < levels.length; height++) {
      const { slot, up, left, owner } = levels[height];
      for (; slot[item] !== 0; item = up[item]) {
        if (left[up[item]] === item && !this.collect(height, up[item], found)) return;
      }
      item = owner[item];
    }
  }

  /** Adds the marked nodes above an item's hole, lowest first, and returns whether all were new. */
  private collect(height: number, item: number, found: Set<NodeId>): boolean {
    if (!this.flags[height][item]) return true;
    if (height === 0) return found.size < found.add(item).size;
    const { members, spine, size, k } = this.hierarchy.levels[height];
    for (let slot = size[item] - 1; slot >= 0; slot--) {
      if (spine[item] & (1 << slot) && !this.collect(height - 1, members[item * k + slot], found)) return false;
    }
    return true;
  }

  /** Works out a cluster's flag, and returns whether it changed. */
  private summarise(height: number, cluster: number): boolean {
    const { members, spine, size, k } = this.hierarchy.levels[height];
    let flag = 0;
    for (let slot = 0; slot < size[cluster]; slot++) {
      if (spine[cluster] & (1 << slot)) flag |= this.flags[height - 1][members[cluster * k + slot]];
    }
    const changed = this.flags[height][cluster] !== flag;
    this.flags[height][cluster] = flag;
    return changed;
  }

  private reserve(): void {
    for (const [height, level] of this.hierarchy.levels.entries()) {
      this.flags[height] = resized(this.flags[height] ?? new Uint8Array(0), level.left.length);
    }
  }
}
