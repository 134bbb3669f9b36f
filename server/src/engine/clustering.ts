import { grown } from "../support/arrays.ts";
import { Level } from "./level.ts";

/** What changed on one level. `relinked` items survive with another `left`, `right` or `up`. */
interface Touched {
  readonly added: readonly number[];
  readonly removed: readonly number[];
  readonly relinked: readonly number[];
}

/** A saturated k-clustering of a level, in linear time. It fills in `below.owner` and returns the forest of clusters. */
export function cluster(below: Level, k: number): Level {
  const above = new Level(k);
  below.owner.fill(0);
  above.reserve(Math.ceil((1.5 * below.count) / k) + 2);
  if (below.root !== 0) gather(below, above, below.root);
  for (let id = 1; id < above.bound; id++) describe(below, above, id);
  above.root = below.root && below.owner[below.root];
  return above;
}

/**
 * Makes `above` a saturated clustering of `below` again: it dissolves the clusters that hold a touched item, clusters
 * their members afresh, and merges the results with their neighbours for as long as it can.
 */
export function recluster(below: Level, above: Level, touched: Touched): Touched {
  const added = new Set<number>();
  const removed: number[] = [];
  const relinked = new Set<number>();
  const unchecked: number[] = [];
  let loose = [...touched.added];

  const dissolve = (id: number): void => {
    if (id === 0) return;
    for (let at = id * above.k, end = at + above.size[id]; at < end; at++) {
      below.owner[above.members[at]] = 0;
      loose.push(above.members[at]);
    }
    above.size[id] = 0;
    above.count--;
    (added.delete(id) ? above.free : removed).push(id);
  };
  const form = (): void => {
    const formed: number[] = [];
    const tops = loose.filter((item) => below.up[item] === 0 || below.owner[below.up[item]] !== 0);
    for (const top of tops) gather(below, above, top, formed);
    for (const id of formed) added.add(id);
    for (const id of formed) {
      describe(below, above, id);
      unchecked.push(id);
      for (const neighbour of [above.up[id], above.left[id], above.right[id]]) {
        if (neighbour === 0) continue;
        describe(below, above, neighbour);
        relinked.add(neighbour);
      }
    }
    loose = [];
  };

  for (const item of touched.added) below.owner[item] = 0;
  for (const item of touched.removed) dissolve(below.owner[item]);
  for (const item of touched.relinked) dissolve(below.owner[item]);
  const gone = new Set(touched.removed);
  loose = loose.filter((item) => !gone.has(item));
  form();

  for (let id = unchecked.pop(); id !== undefined; id = unchecked.pop()) {
    const other = added.has(id) ? mergeableNeighbour(above, id) : 0;
    if (other === 0) continue;
    dissolve(id);
    dissolve(other);
    form();
  }

  above.root = below.root && below.owner[below.root];
  // Freed last, so that the level above can still tell an old cluster from a new one.
  for (const id of removed) above.free.push(id);
  return { added: [...added], removed, relinked: [...relinked].filter((id) => above.size[id] > 0 && !added.has(id)) };
}

function mergeableNeighbour(level: Level, id: number): number {
  const { left, right, up } = level;
  if (mergeable(level, up[id], id)) return up[id];
  if (mergeable(level, id, left[id])) return left[id];
  return mergeable(level, id, right[id]) ? right[id] : 0;
}

/** Whether a cluster and its first child or next sibling together are small enough and have at most one border node. */
function mergeable({ left, right, size, k }: Level, first: number, second: number): boolean {
  if (first === 0 || second === 0 || size[first] + size[second] > k) return false;
  return left[second] === 0 || (left[first] === second ? right[second] : left[first]) === 0;
}

// A cluster under construction is one integer: its size, and these two bits.
const BORDER = 1 << 8;
const MISSING_SIBLING = 1 << 9;
const SIZE = BORDER - 1;

// What `gather` knows of each item in `order`.
const LOOSE_LEFT = 1;
const LOOSE_RIGHT = 2;
const MERGED_LEFT = 4;
const MERGED_RIGHT = 8;

/** The paper's algorithm, on the items without an owner that hang from `top`. It sets owners, slots and members. */
function gather(below: Level, above: Level, top: number, formed?: number[]): void {
  const { left, right, owner, slot } = below;
  const { k } = above;
  let order = new Int32Array(formed ? 16 : below.count);
  let marks = new Uint8Array(order.length);
  let count = 0;
  const stack: number[] = [top];
  while (stack.length > 0) {
    const item = stack.pop() as number;
    if (count === order.length) [order, marks] = [grown(order, count + 1), grown(marks, count + 1)];
    const looseLeft = left[item] !== 0 && owner[left[item]] === 0;
    const looseRight = right[item] !== 0 && owner[right[item]] === 0;
    if (looseRight) stack.push(right[item]);
    if (looseLeft) stack.push(left[item]);
    marks[count] = (looseLeft ? LOOSE_LEFT : 0) | (looseRight ? LOOSE_RIGHT : 0);
    order[count++] = item;
  }

  // In reverse document order, the clusters of an item's first child and next sibling are on top of the stack.
  for (let at = count - 1; at >= 0; at--) {
    const item = order[at];
    let size = 1;
    let border = left[item] === 0 ? 0 : BORDER;
    let missing = right[item] === 0 ? 0 : MISSING_SIBLING;
    if (marks[at] & LOOSE_LEFT) {
      const child = stack.pop() as number;
      if ((child & SIZE) < k && (child & ~SIZE) !== (BORDER | MISSING_SIBLING)) {
        size += child & SIZE;
        border = child & ~SIZE ? BORDER : 0;
        marks[at] |= MERGED_LEFT;
      }
    }
    if (marks[at] & LOOSE_RIGHT) {
      const sibling = stack.pop() as number;
      if (size + (sibling & SIZE) <= k && !(border & sibling)) {
        size += sibling & SIZE;
        border |= sibling & BORDER;
        missing = sibling & MISSING_SIBLING;
        marks[at] |= MERGED_RIGHT;
      }
    }
    stack.push(size | border | missing);
  }

  for (let at = 0; at < count; at++) {
    const item = order[at];
    if (owner[item] === 0) {
      owner[item] = above.free.pop() ?? above.bound++;
      above.reserve(above.bound);
      above.count++;
      formed?.push(owner[item]);
    }
    const id = owner[item];
    slot[item] = above.size[id]++;
    above.members[id * k + slot[item]] = item;
    if (marks[at] & MERGED_LEFT) owner[left[item]] = id;
    if (marks[at] & MERGED_RIGHT) owner[right[item]] = id;
  }
}

/** For each member of the cluster being described, the members that are its ancestors, as bits. */
const ancestors = new Uint16Array(16);

/** Derives a cluster's shape, hole and links from its members. */
function describe(below: Level, above: Level, id: number): void {
  const { left, right, owner, slot } = below;
  const first = id * above.k;
  let shape = 0;
  above.left[id] = above.right[id] = above.spine[id] = 0;
  above.hole[id] = -1;
  above.up[id] = owner[below.up[above.members[first]]];
  for (let index = 0; index < above.size[id]; index++) {
    const item = above.members[first + index];
    for (let side = 0; side < 2; side++) {
      const next = side === 0 ? left[item] : right[item];
      if (next === 0) continue;
      const over = side === 0 ? ancestors[index] | (1 << index) : ancestors[index];
      if (owner[next] === id) {
        shape |= 1 << (2 * index + side);
        ancestors[slot[next]] = over;
      } else if (over === 0) above.right[id] = owner[next];
      else {
        above.left[id] = owner[next];
        above.hole[id] = 2 * index + side;
        above.spine[id] = over;
      }
    }
  }
  above.shape[id] = shape;
}
