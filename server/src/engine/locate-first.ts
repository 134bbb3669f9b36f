import type { Update } from "./hierarchy.ts";
import type { Item, Locator, Response } from "./locate.ts";
import type { NodeId } from "./shape.ts";

interface Marked {
  readonly node: NodeId;
  /** A response in which the node has the marks that it has now. */
  readonly response: Response;
}

/** The first marked nodes of a cluster, on each side of its hole. */
interface Part {
  readonly signature: number;
  readonly before: readonly Marked[];
  readonly after: readonly Marked[];
}

/** Parts are dropped once there are this many for each node that was asked for. */
const MOST_PARTS_A_NODE = 32;

/**
 * Lists marked nodes by descending into the clusters that hold one: K nodes in O(K log n). It remembers what it found
 * in each cluster, so after an edit it enters only those on the edit's path and those whose surroundings changed.
 */
export class Listing {
  /** By `keyOf`. They were listed for `most`. */
  private readonly parts = new Map<number, Part>();
  private most = 0;

  constructor(private readonly locator: Locator) {}

  /** Notes a change that the hierarchy already holds. It costs nothing while nothing is remembered. */
  update(update: Update): void {
    if (this.parts.size === 0) return;
    this.locator.hierarchy.eachTouched(update, (height, cluster) => this.parts.delete(keyOf(height, cluster)));
  }

  clear(): void {
    if (this.parts.size > 0) this.parts.clear();
  }

  /** The first `most` marked nodes, in document order. */
  first(most: number): readonly Marked[] {
    const top = this.locator.top();
    const any = top !== undefined && this.locator.wiring.marks(top.response) !== 0;
    if (!any || most !== this.most || this.parts.size > MOST_PARTS_A_NODE * most) this.clear();
    this.most = most;
    return any ? this.part(top).before : [];
  }

  private part({ height, item, response }: Item): Part {
    const signature = this.locator.wiring.signature(response);
    if (height === 0) return { signature, before: [{ node: item, response }], after: [] };
    let part = this.parts.get(keyOf(height, item));
    if (part?.signature !== signature) {
      const [before, after] = this.search(height, item, response);
      part = { signature, before, after };
      this.parts.set(keyOf(height, item), part);
    }
    return part;
  }

  private search(height: number, cluster: number, response: Response): [before: Marked[], after: Marked[]] {
    const { locator } = this;
    const { members, shape, hole, k } = locator.hierarchy.levels[height];
    const responses = locator.members(height, cluster, response);
    const sides: [Marked[], Marked[]] = [[], []];
    let side = sides[0];
    let room = this.most;
    const add = (nodes: readonly Marked[] = []): void => {
      for (let at = 0; at < nodes.length && room > 0; at++, room--) side.push(nodes[at]);
    };
    /** Lists a member and its later siblings, and returns the slot after them. */
    const siblings = (first: number): number => {
      for (let next = first; ; ) {
        const slot = next++;
        const wanted = room > 0 && locator.wiring.marks(responses[slot]) !== 0;
        const member = { height: height - 1, item: members[cluster * k + slot], response: responses[slot] };
        const part = wanted ? this.part(member) : undefined;
        add(part?.before);
        if (hole[cluster] === 2 * slot) side = sides[1];
        if (shape[cluster] & (1 << (2 * slot))) next = siblings(next);
        add(part?.after);
        if (hole[cluster] === 2 * slot + 1) side = sides[1];
        if (!(shape[cluster] & (2 << (2 * slot)))) return next;
      }
    };
    siblings(0);
    return sides;
  }
}

/** A hierarchy has far fewer than 64 levels. */
function keyOf(height: number, cluster: number): number {
  return 64 * cluster + height;
}
