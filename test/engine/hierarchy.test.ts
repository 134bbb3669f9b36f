import assert from "node:assert";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Hierarchy } from "../../server/src/engine/hierarchy.ts";
import { anyShape, dice, nodesOf, outlines, shapeOf, splice } from "../support/shapes.ts";

/** A level as an ordinary forest: its items in document order, and each one's parent. */
function unfold(level) {
  const parents = new Map<number, number>();
  for (const stack = level.root ? [[level.root, 0]] : []; stack.length > 0; ) {
    const [item, parent] = stack.pop();
    parents.set(item, parent);
    for (const next of [level.left[item], level.right[item]]) assert(next === 0 || level.up[next] === item);
    if (level.right[item]) stack.push([level.right[item], parent]);
    if (level.left[item]) stack.push([level.left[item], item]);
  }
  return parents;
}

/** Checks each level against the paper's definitions of a saturated k-clustering and its forest of clusters. */
function checkInvariants({ levels, k }, shape) {
  assert.deepEqual([...unfold(levels[0]).keys()], nodesOf(shape));
  assert(levels.at(-1).count <= 1);
  for (let height = 1; height < levels.length; height++) {
    const [below, above] = [levels[height - 1], levels[height]];
    const parents = unfold(below);
    const clusters = unfold(above);
    const members = new Map([...clusters.keys()].map((id) => [id, []]));
    const children = new Map([0, ...parents.keys()].map((item) => [item, []]));
    for (const [item, parent] of parents) {
      members.get(below.owner[item]).push(item);
      children.get(parent).push(item);
    }
    const borders = (items) => items.filter((item) => children.get(item).some((child) => !items.includes(child)));
    assert.equal(above.count, clusters.size);
    assert(clusters.size <= Math.ceil((12 * parents.size) / k) + 1);
    for (const [id, items] of members) {
      assert(items.length >= 1 && items.length <= k);
      assert.deepEqual([...above.members.subarray(id * k, id * k + above.size[id])], items);
      assert(items.slice(1).every((item) => items.includes(below.up[item])));
      assert.equal(borders(items).length, above.hole[id] < 0 ? 0 : 1);
      assert.equal(clusters.get(id), below.owner[parents.get(items[0])]);
      for (const next of [above.left[id], above.right[id]].filter(Boolean)) {
        const union = [...items, ...members.get(next)];
        assert(union.length > k || borders(union).length > 1, "two clusters could be merged");
      }
    }
  }
}

test("every level is a saturated k-clustering, when built and after any splices", () => {
  fc.assert(
    fc.property(anyShape, fc.integer({ min: 2, max: 15 }), ({ outline, size, seed }, k) => {
      const shape = shapeOf(outline, size, seed);
      const hierarchy = new Hierarchy(shape, k);
      checkInvariants(hierarchy, shape);
      const roll = dice(seed);
      for (let round = 0; round < 15; round++) {
        for (let count = 1 + roll(3); count > 0; count--) splice(shape, roll);
        hierarchy.update(shape.takeChange());
        checkInvariants(hierarchy, shape);
      }
    }),
    { seed: 4, numRuns: 150 },
  );
});

test.each(outlines)("a %s of 200,000 nodes shrinks by more than k / 3 a level", (outline) => {
  const { levels, k } = new Hierarchy(shapeOf(outline, 200_000));
  expect(levels[1].count).toBeLessThan((3 * 200_000) / k);
  expect(levels.length).toBeLessThanOrEqual(2 + Math.log(200_000) / Math.log(k / 3));
});

test.each(outlines)("a long run of splices in a %s forms few clusters each, and leaks none", (outline) => {
  const shape = shapeOf(outline, 100_000);
  const hierarchy = new Hierarchy(shape);
  const { length: height, 1: first } = hierarchy.levels;
  const { count } = first;
  const roll = dice(7);
  for (let round = 0; round < 1500; round++) {
    const at = 1 + roll(100_000);
    const leaf = shape.insert(shape.parent[at], at);
    expect(hierarchy.update(shape.takeChange()).clusters.flat().length).toBeLessThan(16 * height);
    shape.remove(leaf);
    hierarchy.update(shape.takeChange());
  }
  expect(hierarchy.levels.length).toBeLessThanOrEqual(height + 1);
  expect(first.bound).toBeLessThan(1.2 * count);
  expect(shape.bound).toBeLessThan(100_005);
});
