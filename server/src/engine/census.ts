import { resized } from "../support/arrays.ts";
import type { Job } from "../support/job.ts";
import type { Label, Labelling } from "./labelling.ts";
import { Order } from "./order.ts";
import { type Change, NONE, type NodeId, type Shape } from "./shape.ts";

/** How many nodes a build lists between two pauses. */
const SLICE = 131_072;

/** The nodes below one root that have one label: a Parikh counter, and the head of an unordered list. */
export interface Tally {
  readonly label: Label;
  count: number;
  first: NodeId;
}

/** What a change did to the tree of one root. */
interface Shift {
  readonly root: NodeId;
  /** The label that gained or lost a node below the root; undefined if the root itself came, went or changed. */
  readonly label?: Label;
}

/** The counts and occurrences of each label below each root. All the constant-time rules of a document share it. */
export class Census {
  /** By root, then by label. */
  readonly trees = new Map<NodeId, Map<Label, Tally>>();
  /** What the last update did. */
  shifts: Shift[] = [];
  /** How many times updates have put a node on a list or taken one off. */
  work = 0;

  /** By node: its root, the label that it is listed under, and its neighbours in that list. */
  private rootOf = new Int32Array(0);
  private listed = new Int32Array(0);
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  private stamps: Order | undefined;

  constructor(
    private readonly shape: Shape,
    readonly labelling: Labelling,
  ) {}

  /** Lists every node, in linear time. The forest must not change before it ends. */
  *build(): Job {
    const { shape } = this;
    this.reserve();
    for (let node = shape.firstChild[NONE]; node !== NONE; yield) node = this.buildSlice(node);
    this.work = 0;
  }

  /** The document order. The first call takes linear time; from then on, updates keep it. */
  order(): Order {
    this.stamps ??= new Order(this.shape);
    return this.stamps;
  }

  /** Follows a change, which the shape and the labels already hold, in constant time for each node that it names. */
  update({ added, removed, relabelled }: Change): void {
    const { rootOf, listed } = this;
    this.shifts = [];
    for (const node of removed) {
      this.shift(node);
      if (rootOf[node] === node) this.trees.delete(node);
      else this.unlist(node);
    }
    for (const node of relabelled) {
      if (listed[node] === this.labelling.labels[node]) continue;
      this.shift(node);
      if (rootOf[node] !== node) this.unlist(node);
      this.list(node);
      this.shift(node);
    }
    if (added.length === 0) return;
    this.reserve();
    this.stamps?.add(added);
    for (const node of added) {
      this.add(node);
      this.shift(node);
    }
  }

  /** The node after `node` in its tally's list, or NONE. */
  after(node: NodeId): NodeId {
    return this.next[node];
  }

  private buildSlice(first: NodeId): NodeId {
    let node = first;
    for (let left = SLICE; left > 0 && node !== NONE; left--, node = this.shape.following(node)) this.add(node);
    return node;
  }

  private reserve(): void {
    const { length } = this.shape.parent;
    this.rootOf = resized(this.rootOf, length);
    this.listed = resized(this.listed, length);
    this.next = resized(this.next, length);
    this.previous = resized(this.previous, length);
  }

  private shift(node: NodeId): void {
    const root = this.rootOf[node];
    this.shifts.push({ root, label: root === node ? undefined : this.listed[node] });
  }

  private add(node: NodeId): void {
    const parent = this.shape.parent[node];
    if (parent === NONE) this.trees.set(node, new Map());
    this.rootOf[node] = parent === NONE ? node : this.rootOf[parent];
    this.list(node);
  }

  private list(node: NodeId): void {
    const label = this.labelling.labels[node];
    const tallies = this.trees.get(this.rootOf[node]);
    this.listed[node] = label;
    if (!tallies || this.rootOf[node] === node) return;
    let tally = tallies.get(label);
    if (!tally) {
      tally = { label, count: 0, first: NONE };
      tallies.set(label, tally);
    }
    this.previous[node] = NONE;
    this.next[node] = tally.first;
    this.previous[tally.first] = node;
    tally.first = node;
    tally.count++;
    this.work++;
  }

  private unlist(node: NodeId): void {
    const tally = this.trees.get(this.rootOf[node])?.get(this.listed[node]);
    // Its whole tree is gone.
    if (!tally) return;
    if (tally.first === node) tally.first = this.next[node];
    else this.next[this.previous[node]] = this.next[node];
    this.previous[this.next[node]] = this.previous[node];
    tally.count--;
    this.work++;
  }
}
