import type { Element } from "../algebra/algebra.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Hierarchy } from "./hierarchy.ts";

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
export interface Item {
  readonly height: number;
  readonly item: number;
  readonly response: Response;
}

/** The wire at the hole of a member that has none. It stays silent. */
const UNUSED = 4;

/** The step of a descent of the hierarchy: from a cluster in its surroundings to each of its members in theirs. */
export class Locator {
  /** The clusters that were entered. */
  work = 0;
  // For `members`. A wire carries a message forward (at 2 × wire) and one backward; wires 0 to 3 are the cluster's ports.
  private readonly messages = new Int32Array(2 * 40);
  private readonly wires = new Int32Array(4 * 16);
  private readonly elements = new Int32Array(16);

  constructor(
    readonly hierarchy: Hierarchy,
    private readonly evaluation: Evaluation,
    readonly wiring: Wiring,
  ) {}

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
    const { wires } = this;
    const level = this.hierarchy.levels[height];
    const [size, shape, hole] = [level.size[cluster], level.shape[cluster], level.hole[cluster]];
    const aboveHole = 31 - Math.clz32(level.spine[cluster]);
    // For the lists of siblings that have more to come: the wire in front of the next member, and the last wire.
    const pending: number[] = [Port.Before, Port.After];
    let fresh = UNUSED + 1;
    for (let slot = 0; slot < size; slot++) {
      this.elements[slot] = this.evaluation.value(height - 1, level.members[cluster * level.k + slot]);
      const end = pending.pop() as number;
      wires[4 * slot] = pending.pop() as number;
      if (shape & (2 << (2 * slot))) {
        wires[4 * slot + 1] = fresh;
        pending.push(fresh++, end);
      } else wires[4 * slot + 1] = hole === 2 * slot + 1 ? Port.First : end;
      const inside = shape & (1 << (2 * slot));
      wires[4 * slot + 2] = inside ? fresh++ : hole === 2 * slot ? Port.First : UNUSED;
      wires[4 * slot + 3] = slot === aboveHole ? Port.Last : inside ? fresh++ : UNUSED;
      if (inside) pending.push(wires[4 * slot + 2], wires[4 * slot + 3]);
    }
    return size;
  }
}
