import { resized } from "../support/arrays.ts";
import type { Job } from "../support/job.ts";
import type { Update } from "./hierarchy.ts";
import type { Item, Locator, Response } from "./locate.ts";
import type { NodeId } from "./shape.ts";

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
  update(update: Update): void {
    this.reserve();
    this.locator.hierarchy.eachTouched(update, (height, cluster) => {
      this.seen[height][cluster] = CHANGED;
    });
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
