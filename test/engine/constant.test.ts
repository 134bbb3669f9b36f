import assert from "node:assert";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { automatonLanguage, type ForestAutomaton } from "../../server/src/algebra/automaton.ts";
import { normalForm } from "../../server/src/algebra/normal-form.ts";
import { Census } from "../../server/src/engine/census.ts";
import { ConstantEngine } from "../../server/src/engine/constant.ts";
import { Order } from "../../server/src/engine/order.ts";
import { NONE, Shape } from "../../server/src/engine/shape.ts";
import { clusterTracker, constantTracker } from "../../server/src/engine/tracker.ts";
import { grown } from "../../server/src/support/arrays.ts";
import { finish } from "../../server/src/support/job.ts";
import {
  acceptsBelow,
  automatonOf,
  combined,
  evenCount,
  type Roll,
  randomAlmostCommutative,
  randomAutomaton,
  singleton,
} from "../algebra/automata.ts";
import { dice, nodesOf, outlines, shapeOf, splice } from "../support/shapes.ts";

const LETTERS = 4;

/** Random almost-commutative languages: built to be so, or found among random automata. */
const languages = fc.sample(fc.nat(), { seed: 5, numRuns: 160 }).flatMap((seed, index) => {
  const roll = dice(seed);
  const automaton = index % 2 ? randomAlmostCommutative(roll, LETTERS) : randomAutomaton(roll, LETTERS, 2);
  const language = automatonLanguage(automaton);
  const form = normalForm(language);
  assert(form || index % 2 === 0);
  return form ? [{ automaton, language, form, seed }] : [];
});

/** A letter that keeps the counts near the thresholds, where a mistake would show. */
const sparseLetter = (roll: Roll, size: number) => (roll(size) < 4 ? roll(LETTERS - 1) : LETTERS - 1);

function engineOn(automaton: ForestAutomaton, shape: Shape, labels: Int32Array) {
  const form = normalForm(automatonLanguage(automaton));
  assert(form);
  const census = new Census(shape, { labels });
  finish(census.build());
  return { census, engine: new ConstantEngine(census, form, (label) => label) };
}

test("both engines and a naive run agree after every relabel", () => {
  let flipsOnRareLetters = 0;
  for (const { automaton, language, form, seed } of languages) {
    const roll = dice(seed);
    for (const outline of outlines) {
      const shape = shapeOf(outline, 1 + roll(40), seed);
      const nodes = nodesOf(shape);
      const letters = nodes.map(() => sparseLetter(roll, nodes.length));
      const forest = { parents: nodes.map((node) => nodes.indexOf(shape.parent[node])), letters };
      const [constant, cluster] = [constantTracker(form, forest), clusterTracker(language, forest)];
      for (let step = 0; step < 80; step++) {
        const [node, before] = [roll(nodes.length), constant.accepted()];
        letters[node] = sparseLetter(roll, nodes.length);
        constant.relabel(node, letters[node]);
        cluster.relabel(node, letters[node]);
        const expected = acceptsBelow(automaton, shape, (at) => letters[nodes.indexOf(at)]);
        assert.deepEqual([constant.accepted(), cluster.accepted()], [expected, expected]);
        if (expected !== before && form.thresholds[form.horizontal.classes[letters[node]]] > 0) flipsOnRareLetters++;
      }
    }
  }
  expect(languages.filter(({ form }) => form.thresholds.some(Boolean)).length).toBeGreaterThan(40);
  expect(flipsOnRareLetters).toBeGreaterThan(300);
});

test("it follows splices below several roots, with two labels for each letter and verdicts that depend on the root", () => {
  for (const { automaton, language, seed } of languages) {
    const roll = dice(seed);
    const accepts = (forest: number, root: number) => language.accepts(forest, 0) !== (root === 0);
    const form = normalForm({ ...language, accepts, roots: [0, 1, 2, 3] });
    assert(form);
    const shape = shapeOf("random", roll(30), seed);
    const anyLabel = () => sparseLetter(roll, shape.size + 1) + LETTERS * roll(2);
    const labelling = { labels: Int32Array.from({ length: shape.bound }, anyLabel) };
    const letterOf = (node: number) => labelling.labels[node] % LETTERS;
    const census = new Census(shape, labelling);
    finish(census.build());
    const engine = new ConstantEngine(census, form, (label) => label % LETTERS);

    for (let step = 0; step < 40; step++) {
      for (let edits = roll(3); edits > 0; edits--) splice(shape, roll);
      const nodes = nodesOf(shape);
      for (let edits = roll(4); edits > 0 && nodes.length > 0; edits--) shape.touch(nodes[roll(nodes.length)]);
      const change = shape.takeChange();
      labelling.labels = grown(labelling.labels, shape.bound);
      for (const node of [...change.added, ...change.relabelled]) labelling.labels[node] = anyLabel();
      census.update(change);
      engine.update();

      const roots = [...shape.children(NONE)];
      const failing = roots.filter((root) => acceptsBelow(automaton, shape, letterOf, root) === (letterOf(root) === 0));
      assert.deepEqual(engine.failing, new Set(failing));
      for (const [index, root] of roots.entries()) {
        const below = nodes.slice(nodes.indexOf(root) + 1, roots[index + 1] && nodes.indexOf(roots[index + 1]));
        const wanted = below.filter((node) => letterOf(node) === 1);
        assert.deepEqual([...engine.occurrences(root, (letter) => letter === 1)].sort(), wanted.sort());
        assert.equal(
          engine.count(root, (letter) => letter === 1),
          wanted.length,
        );
      }
    }
  }
});

test.each(["path", "binary"] as const)("on a %s, a relabel's work has one bound at 10³ and 10⁶ nodes", (outline) => {
  const language = combined(singleton("b(c())"), evenCount, (a, b) => a && b);
  const automaton = automatonOf(LETTERS, language);
  const [small, large] = [1e3, 1e6].map((size) => {
    const roll = dice(8);
    const shape = shapeOf(outline, size);
    const labels = new Int32Array(size + 1).map((_, node) => (node % 2 ? 0 : 3));
    [labels[2], labels[512]] = [1, 2];
    const { census, engine } = engineOn(automaton, shape, labels);
    const work = () => engine.work + census.work + census.order().work;
    const verdicts = new Set<number>();
    let most = 0;
    const relabel = (node: number, label: number) => {
      const before = work();
      labels[node] = label;
      shape.touch(node);
      census.update(shape.takeChange());
      engine.update();
      most = Math.max(most, work() - before);
      verdicts.add(engine.failing.size);
    };
    for (let step = 0; step < 1000; step++) {
      const node = 1 + roll(size);
      const old = labels[node];
      relabel(node, roll(LETTERS));
      relabel(node, old);
    }
    expect(verdicts.size).toBe(2);
    return most;
  });
  // Two list operations, four counters and two rare nodes.
  expect([small, large]).toEqual([8, 8]);
});

test("order is kept only for a language that needs it", () => {
  const order = vi.spyOn(Census.prototype, "order");
  engineOn(automatonOf(2, evenCount), shapeOf("path", 9), new Int32Array(10));
  expect(order).not.toHaveBeenCalled();
  engineOn(automatonOf(2, singleton("a(b())")), shapeOf("path", 9), new Int32Array(10));
  expect(order).toHaveBeenCalled();
  order.mockRestore();
});

test.each([
  ["in front of the newest node", (shape: Shape, last: number) => shape.insert(shape.parent[last], last)],
  ["below the newest node", (shape: Shape, last: number) => shape.insert(last)],
  ["at the end", (shape: Shape) => shape.insert(NONE)],
])("inserting %s keeps the order, at a logarithmic cost", (_, insert) => {
  const shape = new Shape();
  let last = shape.insert(NONE);
  shape.takeChange();
  const order = new Order(shape);
  for (let step = 0; step < 20_000; step++) {
    last = insert(shape, last);
    // Two separate runs of new nodes in one update.
    if (step % 7 === 0) shape.insert(NONE, shape.firstChild[NONE]);
    order.add(shape.takeChange().added);
  }
  const nodes = nodesOf(shape);
  for (const [index, node] of nodes.entries()) {
    if (index === 0) continue;
    assert(order.compare(nodes[index - 1], node) < 0);
    assert.equal(order.isAncestor(nodes[index - 1], node), shape.parent[node] === nodes[index - 1]);
    assert(order.isAncestor(shape.parent[node], node));
  }
  expect(order.work / shape.size).toBeLessThan(4 * Math.log2(shape.size));
});
