import type { Element } from "../algebra/algebra.ts";
import { resized } from "../support/arrays.ts";
import type { Job } from "../support/job.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Hierarchy, Update } from "./hierarchy.ts";
import type { NodeId } from "./shape.ts";

/** An element in its surroundings: what it hears from them, and what it answers. */
export type Response = number & { readonly brand?: "response" };

/** Where an element meets its surroundings: its two sides, and the two sides of its hole. */
export const Port = { Before: 0, After: 1, First: 2, Last: 3 } as const;

/**
 * A forest algebra whose elements exchange messages (integers, 0 for silence) with their surroundings. However they
 * are put together, answering each other again and again must lead to one stable set of messages.
 */
export interface Wiring {
  respond(element: Element, before: number, after: number, first: number, last: number): Response;
  heard(response: Response, port: number): number;
  sent(response: Response, port: number): number;
  /** One bit for each mark that some node of the element has. */
  marks(response: Response): number;
  /** From 1. In two responses of one element with equal signatures, each node has the same marks. */
  signature(response: Response): number;
}

/** A node or a cluster, in its surroundings. */
interface Item {
  readonly height: number;
  readonly item: number;
  readonly response: Response;
}

type Visit = () => void;

/** Finds the marked nodes by descending the hierarchy into the clusters that hold one: K nodes in O(K log n). */
export class Locator {
  /** The clusters that were entered. */
  work = 0;
  // For `members`. A wire carries a message forward (at 2 × wire) and one backward; wires 0 to 3 are the cluster's ports.
  private readonly messages = new Int32Array(2 * 40);
  private readonly wires = new Int32Array(4 * 16);
  private readonly ends = new Int32Array(16);
  private readonly elements = new Int32Array(16);

  constructor(
    readonly hierarchy: Hierarchy,
    private readonly evaluation: Evaluation,
    readonly wiring: Wiring,
  ) {}

  /** The first `most` marked nodes, in document order. */
  marked(most: number): { node: NodeId; response: Response }[] {
    const found: { node: NodeId; response: Response }[] = [];
    /** Visits an item up to its hole, and returns the visits of what comes after the hole. */
    const open = ({ height, item, response }: Item): readonly Visit[] => {
      if (height === 0) {
        found.push({ node: item, response });
        return [];
      }
      const { members, shape, hole, k } = this.hierarchy.levels[height];
      const responses = this.members(height, item, response);
      const later: Visit[] = [];
      let pastHole = false;
      const inTurn = (visit: Visit): unknown => (pastHole ? later.push(visit) : visit());
      const siblings = (first: number): number => {
        for (let slot = first; ; ) {
          const own = slot++;
          const marked = this.wiring.marks(responses[own]) !== 0;
          let rest: readonly Visit[] = [];
          const enter = (): void => {
            if (found.length < most)
              rest = open({ height: height - 1, item: members[item * k + own], response: responses[own] });
          };
          const leave = (): void => {
            for (const visit of rest) visit();
          };
          if (marked) inTurn(enter);
          pastHole ||= hole[item] === 2 * own;
          if (shape[item] & (1 << (2 * own))) slot = siblings(slot);
          if (marked) inTurn(leave);
          pastHole ||= hole[item] === 2 * own + 1;
          if (!(shape[item] & (2 << (2 * own)))) return slot;
        }
      };
      siblings(0);
      return later;
    };
    const top = this.top();
    if (top && this.wiring.marks(top.response) !== 0) open(top);
    return found;
  }

  /** The cluster that is the whole forest, unless that is empty. */
  top(): Item | undefined {
    const height = this.hierarchy.levels.length - 1;
    const { root, count } = this.hierarchy.levels[height];
    if (count === 0) return undefined;
    return { height, item: root, response: this.wiring.respond(this.evaluation.root(), 0, 0, 0, 0) };
  }

  /** The responses of a cluster's members, from its own. */
  members(height: number, cluster: number, response: Response): Response[] {
    const { wiring, messages, wires, elements } = this;
    const size = this.connect(height, cluster);
    this.work++;
    messages.fill(0);
    messages[2 * Port.Before] = wiring.heard(response, Port.Before);
    messages[2 * Port.After + 1] = wiring.heard(response, Port.After);
    messages[2 * Port.First + 1] = wiring.heard(response, Port.First);
    messages[2 * Port.Last] = wiring.heard(response, Port.Last);

    const responses = new Array<Response>(size).fill(-1);
    for (let forward = true, settled = false; !settled; forward = !forward) {
      settled = true;
      for (let turn = 0; turn < size; turn++) {
        const slot = forward ? turn : size - 1 - turn;
        const before = 2 * wires[4 * slot];
        const after = 2 * wires[4 * slot + 1];
        const first = 2 * wires[4 * slot + 2];
        const last = 2 * wires[4 * slot + 3];
        const next = wiring.respond(
          elements[slot],
          messages[before],
          messages[after + 1],
          messages[first + 1],
          messages[last],
        );
        if (next === responses[slot]) continue;
        responses[slot] = next;
        settled = false;
        messages[before + 1] = wiring.sent(next, Port.Before);
        messages[after] = wiring.sent(next, Port.After);
        messages[first] = wiring.sent(next, Port.First);
        messages[last + 1] = wiring.sent(next, Port.Last);
      }
    }
    return responses;
  }

  /** Reads a cluster's members into `elements`, lays a wire at each port of each, and returns their number. */
  private connect(height: number, cluster: number): number {
    const { wires, ends } = this;
    const level = this.hierarchy.levels[height];
    const [size, shape, hole] = [level.size[cluster], level.shape[cluster], level.hole[cluster]];
    const aboveHole = 31 - Math.clz32(level.spine[cluster]);
    // For the lists of siblings that have more to come: the wire in front of the next member, and the last wire.
    const pending: number[] = [Port.Before, Port.After];
    let fresh = UNUSED + 1;
    for (let slot = 0; slot < size; slot++) {
      this.elements[slot] = this.evaluation.value(height - 1, level.members[cluster * level.k + slot]);
      ends[slot] = pending.pop() as number;
      wires[4 * slot] = pending.pop() as number;
      if (shape & (2 << (2 * slot))) {
        wires[4 * slot + 1] = fresh;
        pending.push(fresh++, ends[slot]);
      } else wires[4 * slot + 1] = hole === 2 * slot + 1 ? Port.First : ends[slot];
      const inside = shape & (1 << (2 * slot));
      wires[4 * slot + 2] = inside ? fresh++ : hole === 2 * slot ? Port.First : UNUSED;
      wires[4 * slot + 3] = slot === aboveHole ? Port.Last : inside ? fresh++ : UNUSED;
      if (inside) pending.push(wires[4 * slot + 2], wires[4 * slot + 3]);
    }
    return size;
  }
}

/** The wire at the hole of a member that has none. It stays silent. */
const UNUSED = 4;
const UNMARKED = 0;
const CHANGED = -1;
/** How many clusters a refresh enters between two pauses. */
const SLICE = 4096;

/** Follows the marks of all nodes, at a cost that depends on how many of them an edit may have changed. */
export class Selection {
  /** By height and cluster: its signature at the last refresh, or UNMARKED, or CHANGED. */
  private readonly seen: Int32Array[] = [];

  constructor(private readonly locator: Locator) {
    this.reserve();
  }

  /** Notes a change that the hierarchy already holds. */
  update({ clusters, relabelled }: Update): void {
    const { levels } = this.locator.hierarchy;
    this.reserve();
    for (const [height, formed] of clusters.entries())
      for (const cluster of formed) this.seen[height][cluster] = CHANGED;
    for (const node of relabelled) {
      for (let height = 1, item: number = node; height < levels.length; height++) {
        item = levels[height - 1].owner[item];
        this.seen[height][item] = CHANGED;
      }
    }
  }

  /** Reports at least every node whose marks differ from those last reported, which are none at first. */
  *refresh(report: (node: NodeId, marks: number) => void): Job {
    const { locator } = this;
    const { wiring, hierarchy } = locator;
    const waiting: Item[] = [];
    const offer = (height: number, item: number, response: Response): void => {
      const now = wiring.marks(response) === 0 ? UNMARKED : wiring.signature(response);
      if (this.seen[height][item] !== now) waiting.push({ height, item, response });
      this.seen[height][item] = now;
    };
    const top = locator.top();
    if (top) offer(top.height, top.item, top.response);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { height, item } = next;
      const { members, k } = hierarchy.levels[height];
      const responses = locator.members(height, item, next.response);
      for (let slot = 0; slot < responses.length; slot++) {
        if (height > 1) offer(height - 1, members[item * k + slot], responses[slot]);
        else report(members[item * k + slot], wiring.marks(responses[slot]));
      }
      if (locator.work % SLICE === 0) yield;
    }
  }

  private reserve(): void {
    for (const [height, level] of this.locator.hierarchy.levels.entries()) {
      this.seen[height] = resized(this.seen[height] ?? new Int32Array(0), level.size.length);
    }
  }
}
