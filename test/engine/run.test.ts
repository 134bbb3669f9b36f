import fc from "fast-check";
import { expect, test } from "vitest";
import { Hierarchy } from "../../server/src/engine/hierarchy.ts";
import { Run } from "../../server/src/engine/run.ts";
import { anyShape, dice, nodesOf, outlines, shapeOf, splice } from "../support/shapes.ts";

/** A walker that mixes all that it is given. A summary is the first label of a run, and whether it holds a 3. */
function walkerOf(shape, labels) {
  const label = (node) => labels[node] ?? 0;
  return {
    start: 1,
    open: (node, state) => (state + 2 * label(node) + 1) % 5,
    close(node, state, inner, below, out) {
      out.state = (state + 2 * inner + below + label(node) + shape.childCount[node]) % 5;
      out.summary = label(node) === 3 ? 7 : label(node);
      out.fault = (state + inner + below + label(node)) % 7 === 0;
    },
    join: (left, right) => left | (right & 4),
  };
}

function naive(shape, walker, parent, start, seen) {
  const total = { state: start, summary: 0, fault: false };
  for (const node of shape.children(parent)) {
    const inside = naive(shape, walker, node, walker.open(node, total.state), seen);
    const out = {};
    walker.close(node, total.state, inside.state, inside.summary, out);
    seen.set(node, { before: total.state, inside, out });
    total.state = out.state;
    total.summary = total.summary ? walker.join(total.summary, out.summary) : out.summary;
    total.fault ||= out.fault || inside.fault;
  }
  return total;
}

test("a memoised run agrees with a naive one after relabels and splices", () => {
  fc.assert(
    fc.property(anyShape, fc.integer({ min: 2, max: 9 }), ({ outline, size, seed }, k) => {
      const roll = dice(seed);
      const shape = shapeOf(outline, size, seed);
      const labels = Array.from({ length: 2000 }, () => roll(4));
      const walker = walkerOf(shape, labels);
      const hierarchy = new Hierarchy(shape, k);
      const run = new Run(hierarchy, walker);
      for (let round = 0; round < 10; round++) {
        const seen = new Map();
        expect(run.outcome()).toEqual(naive(shape, walker, 0, walker.start, seen));
        const faults = [];
        run.faults((node, state) => faults.push(node) > 0 && run.before(node) === state);
        expect(faults.sort()).toEqual([...seen.keys()].filter((node) => seen.get(node).out.fault).sort());

        const nodes = nodesOf(shape);
        for (const node of nodes.filter(() => roll(30) === 0)) {
          const entered = walker.open(node, run.before(node));
          expect([run.before(node), run.inside(node, entered)]).toEqual([seen.get(node).before, seen.get(node).inside]);
          const found = [];
          run.children(
            node,
            entered,
            (summary) => summary >= 4,
            (child) => found.push(child) > 0,
          );
          expect(found).toEqual([...shape.children(node)].filter((child) => labels[child] === 3));
        }
        if (nodes.length > 0) {
          const node = nodes[roll(nodes.length)];
          labels[node] = roll(4);
          shape.touch(node);
        }
        if (roll(2)) splice(shape, roll);
        run.update(hierarchy.update(shape.takeChange()));
      }
    }),
    { seed: 5, numRuns: 200 },
  );
});

test.each(outlines)("one fault in a %s of 100,000 nodes is found in a few hundred steps", (outline) => {
  const shape = shapeOf(outline, 100_000);
  let bad = 0;
  const run = new Run(new Hierarchy(shape), {
    start: 0,
    open: () => 0,
    close: (node, _state, _inner, _below, out) => Object.assign(out, { state: 0, summary: 0, fault: node === bad }),
    join: () => 0,
  });
  expect(run.outcome().fault).toBe(false);
  bad = 54_321;
  run.touch(bad);
  run.work = 0;
  const found = [];
  run.faults((node) => found.push(node) > 0);
  expect(found).toEqual([bad]);
  expect(run.work).toBeLessThan(200);
});
