import fc from "fast-check";
import { NONE, Shape } from "../../server/src/engine/shape.ts";

/** A seeded source of integers below a bound. */
export function dice(seed: number) {
  let state = seed | 0;
  return (bound: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

export const outlines = ["path", "list", "random", "binary", "comb"] as const;

export function shapeOf(outline: (typeof outlines)[number], size: number, seed = 1) {
  const roll = dice(seed);
  const shape = new Shape();
  for (let node = 1; node <= size; node++) {
    const parents = { path: node - 1, list: NONE, random: roll(node), binary: node >> 1, comb: (node - 1) & ~1 };
    shape.insert(parents[outline]);
  }
  shape.takeChange();
  return shape;
}

export const anyShape = fc.record({
  outline: fc.constantFrom(...outlines),
  size: fc.integer({ min: 0, max: 400 }),
  seed: fc.nat(),
});

export function nodesOf(shape: Shape) {
  const nodes: number[] = [];
  for (let node = shape.firstChild[NONE]; node !== NONE; node = shape.following(node)) nodes.push(node);
  return nodes;
}

/** Removes a random subtree, or inserts a random one somewhere. */
export function splice(shape: Shape, roll: (bound: number) => number) {
  const nodes = nodesOf(shape);
  const at = nodes[roll(nodes.length + 1)] ?? NONE;
  if (at !== NONE && roll(3) === 0) return shape.remove(at);
  const added = [at !== NONE && roll(2) ? shape.insert(shape.parent[at], at) : shape.insert(at)];
  for (let more = roll(4) ? roll(4) : roll(60); more > 0; more--) added.push(shape.insert(added[roll(added.length)]));
}
