import type { Job } from "../support/job.ts";
import { ClusterMemo } from "./cluster-memo.ts";
import { FaultFinder } from "./fault-finder.ts";
import type { Hierarchy, Update } from "./hierarchy.ts";
import type { Level } from "./level.ts";
import type { NodeId } from "./shape.ts";
import type { Outcome, State, Summary, Visitor, Walker } from "./walker.ts";

/** A descent to the siblings whose summary is wanted. */
interface Search {
  wanted(summary: Summary): boolean;
  readonly visit: Visitor;
  stopped: boolean;
}

const WARM_STRIDE = 16_384;

/**
 * A walker's run on a forest. Each cluster remembers, for the last few states that entered it, the state that reaches
 * its hole and what comes out on its right. An edit drops only the memos on its path, so it costs O(k) steps a level,
 * plus whatever meets a state for the first time.
 *
 * The private methods take an item by its `height` (its level) and id. Those that give an outcome leave it in `out`.
 */
export class Run {
  /** Calls of the walker's `open` and `close`. */
  work = 0;
  private readonly levels: Level[];
  private readonly entered: ClusterMemo[] = [];
  private readonly crossed: ClusterMemo[] = [];
  private readonly finder: FaultFinder;
  private readonly out: Outcome = { state: 0, summary: 0, fault: false };

  constructor(
    hierarchy: Hierarchy,
    private readonly walker: Walker,
    private readonly ways = 2,
  ) {
    this.levels = hierarchy.levels;
    this.finder = new FaultFinder(this.levels, {
      enter: (height, item, state) => this.enter(height, item, state),
      cross: (height, item, state, inner, below) => {
        this.cross(height, item, state, inner, below);
        return { ...this.out };
      },
      siblings: (height, first, state) => {
        this.siblings(height, first, state, undefined);
        return { ...this.out };
      },
      members: (height, cluster, first, state, inner, below) => {
        this.members(height, cluster, first, state, inner, below, undefined);
        return { ...this.out };
      },
    });
    this.reserve();
  }

  update(update: Update): void {
    this.reserve();
    update.clusters.forEach((clusters, height) => {
      for (const cluster of clusters) this.forget(height, cluster);
    });
    for (const node of update.relabelled) this.touch(node);
    for (const node of update.parents) this.touch(node);
  }

  /** Forgets every answer that a node had a part in. */
  touch(node: NodeId): void {
    for (let height = 1, item: number = node; height < this.levels.length; height++) {
      item = this.levels[height - 1].owner[item];
      this.forget(height, item);
    }
  }

  clear(): void {
    for (const memo of [...this.entered, ...this.crossed]) memo.clear();
    this.finder.clear();
  }

  /** Fills the memos in slices. It relies on ids being roughly in document order, as they are in a new forest. */
  *warm(): Job {
    const nodes = this.levels[0];
    if (nodes.count === nodes.bound - 1) {
      for (let node = WARM_STRIDE; node < nodes.bound; node += WARM_STRIDE) {
        this.before(node);
        yield node / nodes.bound;
      }
    }
    this.outcome();
  }

  /** The outcome of the whole forest. */
  outcome(): Outcome {
    this.siblings(0, this.levels[0].root, this.walker.start, undefined);
    return { ...this.out };
  }

  /** The outcome of a node's children, from the state in front of the first. */
  inside(node: NodeId, state: State): Outcome {
    this.siblings(0, this.levels[0].left[node], state, undefined);
    return { ...this.out };
  }

  /** The state in front of a node. */
  before(node: NodeId): State {
    return this.reach(0, node);
  }

  /** Visits, in document order, the nodes whose `close` sets `fault`. The visitor may query the run. */
  faults(visit: Visitor): void {
    this.finder.visit(this.walker.start, visit);
  }

  /** Visits, in order, the children whose summary is wanted. `wanted` must hold of a join if it holds of a part. */
  children(node: NodeId, state: State, wanted: (summary: Summary) => boolean, visit: Visitor): void {
    const search = { wanted, visit, stopped: false };
    this.siblings(0, this.levels[0].left[node], state, search);
  }

  /** The state in front of an item. */
  private reach(height: number, item: number): State {
    const level = this.levels[height];
    const up = level.up[item];
    if (up === 0) return this.walker.start;
    if (level.slot[item] === 0) return this.reach(height + 1, level.owner[item]);
    const state = this.reach(height, up);
    if (level.left[up] === item) return this.enter(height, up, state);
    this.tree(height, up, state, undefined);
    return this.out.state;
  }

  /** Runs an item and all its later siblings, with their subtrees, taking whole clusters where it can. */
  private siblings(from: number, first: number, start: State, search: Search | undefined): void {
    let [state, summary, fault] = [start, 0, false];
    for (let height = from, item = first; item !== 0 && !search?.stopped; item = this.levels[height].right[item]) {
      while (height + 1 < this.levels.length && this.levels[height].slot[item] === 0) {
        item = this.levels[height++].owner[item];
      }
      this.tree(height, item, state, search);
      state = this.out.state;
      summary = this.join(summary, this.out.summary);
      fault ||= this.out.fault;
    }
    this.give(state, summary, fault);
  }

  /** Runs an item with all that is below it. */
  private tree(height: number, item: number, state: State, search: Search | undefined): void {
    const child = this.levels[height].left[item];
    const entered = height === 0 || child !== 0 ? this.enter(height, item, state) : 0;
    this.siblings(height, child, entered, undefined);
    const { state: inner, summary: below, fault } = this.out;
    this.cross(height, item, state, inner, below, search);
    this.out.fault ||= fault;
  }

  /** The state that reaches a node's first child, or a cluster's hole. */
  private enter(height: number, item: number, start: State): State {
    if (height === 0) {
      this.work++;
      return this.walker.open(item, start);
    }
    const memo = this.entered[height];
    const known = memo.find(item, start);
    if (known >= 0) return memo.entries[known];
    const level = this.levels[height];
    let state = start;
    for (let index = 0, place = -1; place !== level.hole[item]; ) {
      if (level.spine[item] & (1 << index)) {
        state = this.enter(height - 1, level.members[item * level.k + index], state);
        place = 2 * index++;
      } else {
        place = 2 * index + 1;
        index = this.member(height, item, index, state, 0, 0, undefined);
        state = this.out.state;
      }
    }
    memo.entries[memo.add(item, start)] = state;
    return state;
  }

  /** Runs an item, given the state and the summary that its children, or its hole, end with. */
  private cross(height: number, item: number, state: State, inner: State, below: Summary, search?: Search): void {
    if (height === 0) {
      this.work++;
      this.walker.close(item, state, inner, below, this.out);
    } else {
      const memo = this.crossed[height];
      let at = memo.find(item, state, inner, below);
      if (at < 0) {
        this.members(height, item, 0, state, inner, below, undefined);
        at = memo.add(item, state, inner, below);
        memo.entries[at] = this.out.state;
        memo.entries[at + 1] = this.out.fault ? ~this.out.summary : this.out.summary;
      }
      const summary = memo.entries[at + 1];
      this.give(memo.entries[at], summary < 0 ? ~summary : summary, summary < 0);
    }
    if (!search || search.stopped || !search.wanted(this.out.summary)) return;
    const { state: after, summary, fault } = this.out;
    if (height > 0) this.members(height, item, 0, state, inner, below, search);
    else if (!search.visit(item, state, inner, below)) search.stopped = true;
    this.give(after, summary, fault);
  }

  /** Runs member `first` of a cluster and its later siblings there, and returns the index of the member after them. */
  private members(
    height: number,
    cluster: number,
    first: number,
    start: State,
    inner: State,
    below: Summary,
    search: Search | undefined,
  ): number {
    const { shape, hole } = this.levels[height];
    let state = start;
    let summary = 0;
    let fault = false;
    for (let index = first; ; ) {
      const place = 2 * index + 1;
      index = this.member(height, cluster, index, state, inner, below, search);
      state = this.out.state;
      summary = this.join(summary, this.out.summary);
      fault ||= this.out.fault;
      if (shape[cluster] & (1 << place)) continue;
      if (hole[cluster] === place) this.give(inner, this.join(summary, below), fault);
      else this.give(state, summary, fault);
      return index;
    }
  }

  /** Runs one member of a cluster with what is below it there, and returns the index of the member after those. */
  private member(
    height: number,
    cluster: number,
    index: number,
    state: State,
    inner: State,
    below: Summary,
    search: Search | undefined,
  ): number {
    const level = this.levels[height];
    const item = level.members[cluster * level.k + index];
    if (level.hole[cluster] === 2 * index) {
      this.cross(height - 1, item, state, inner, below, search);
      return index + 1;
    }
    if (!(level.shape[cluster] & (1 << (2 * index)))) {
      this.cross(height - 1, item, state, height === 1 ? this.enter(0, item, state) : 0, 0, search);
      return index + 1;
    }
    const entered = this.enter(height - 1, item, state);
    const next = this.members(height, cluster, index + 1, entered, inner, below, undefined);
    const { fault } = this.out;
    this.cross(height - 1, item, state, this.out.state, this.out.summary, search);
    this.out.fault ||= fault;
    return next;
  }

  private give(state: State, summary: Summary, fault: boolean): void {
    this.out.state = state;
    this.out.summary = summary;
    this.out.fault = fault;
  }

  private join(left: Summary, right: Summary): Summary {
    return left === 0 ? right : right === 0 ? left : this.walker.join(left, right);
  }

  private forget(height: number, cluster: number): void {
    this.entered[height].forget(cluster);
    this.crossed[height].forget(cluster);
    this.finder.forget(height, cluster);
  }

  private reserve(): void {
    this.levels.forEach((level, height) => {
      this.entered[height] ??= new ClusterMemo(1, 1, this.ways);
      this.crossed[height] ??= new ClusterMemo(3, 2, this.ways);
      if (height === 0) return;
      this.entered[height].reserve(level.bound);
      this.crossed[height].reserve(level.bound);
    });
  }
}
