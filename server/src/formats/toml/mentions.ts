import { NONE, type NodeId } from "../../engine/shape.ts";
import { OrderedNodes } from "../ordered-nodes.ts";

/** How a source node bears on the node of the projection that it names. */
export const Role = {
  /** It gives the value, or is a header or dotted key for the table, or a header that adds a table to the list. */
  Defines: 0,
  /** It is an early part of a header, and only leads through the table. */
  Passes: 1,
  /** It does not fit what the key holds. What lies below it is left out. */
  Strays: 2,
} as const;

const ROLES = Object.values(Role);

/** For each node of the projection and each role, the source nodes that have it, in the order of the text. */
export class Mentions extends OrderedNodes {
  /** The number of the set. */
  of(node: NodeId, role: number): number {
    return ROLES.length * node + role;
  }

  all(node: NodeId): NodeId[] {
    return ROLES.flatMap((role) => this.members(this.of(node, role)));
  }

  earliest(node: NodeId): NodeId {
    const firsts = ROLES.map((role) => this.first(this.of(node, role))).filter((mention) => mention !== NONE);
    return firsts.sort((a, b) => this.position(a) - this.position(b))[0] ?? NONE;
  }

  isOnly(node: NodeId, mention: NodeId): boolean {
    const sets = ROLES.map((role) => this.of(node, role));
    return sets.every((set) => this.first(set) === NONE || (this.first(set) === mention && this.last(set) === mention));
  }
}
