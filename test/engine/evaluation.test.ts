import assert from "node:assert";
import fc from "fast-check";
import { expect, test } from "vitest";
import { automatonLanguage, type ForestAutomaton } from "../../server/src/algebra/automaton.ts";
import { Evaluation } from "../../server/src/engine/evaluation.ts";
import { Hierarchy } from "../../server/src/engine/hierarchy.ts";
import type { Shape } from "../../server/src/engine/shape.ts";
import { grown } from "../../server/src/support/arrays.ts";
import { finish } from "../../server/src/support/job.ts";
import {
  acceptsBelow,
  antichain,
  automatonOf,
  evenCount,
  permutations,
  type Roll,
  randomAutomaton,
} from "../algebra/automata.ts";
import { anyShape, dice, nodesOf, outlines, shapeOf, splice } from "../support/shapes.ts";

const LETTERS = 3;

/** An evaluation on a shape with random labels. There are twice as many labels as letters. */
function evaluated(automaton: ForestAutomaton, shape: Shape, roll: Roll, k?: number) {
  const language = automatonLanguage(automaton);
  const labelling = { labels: Int32Array.from({ length: shape.bound }, () => roll(2 * LETTERS)) };
  const hierarchy = new Hierarchy(shape, k);
  const create = () => new Evaluation(hierarchy, language.algebra, labelling, (label) => label % LETTERS);
  const evaluation = create();
  finish(evaluation.build());
  return {
    evaluation,
    hierarchy,
    labelling,
    /** Up to three relabels and splices, as one update. */
    edit() {
      for (let edits = 1 + roll(3); edits > 0; edits--) {
        const nodes = nodesOf(shape);
        if (roll(2) || nodes.length === 0) splice(shape, roll);
        else shape.touch(nodes[roll(nodes.length)]);
      }
      const change = shape.takeChange();
      labelling.labels = grown(labelling.labels, shape.bound);
      for (const node of [...change.added, ...change.relabelled]) labelling.labels[node] = roll(2 * LETTERS);
      return hierarchy.update(change);
    },
    check() {
      const expected = acceptsBelow(automaton, shape, (node) => labelling.labels[node] % LETTERS);
      assert.equal(language.accepts(evaluation.root(), 0), expected);
    },
    checkEveryCluster() {
      const fresh = create();
      fresh.refresh();
      for (const [height, level] of hierarchy.levels.entries()) {
        for (let cluster = 1; cluster < level.bound; cluster++) {
          if (level.size[cluster]) assert.equal(evaluation.value(height, cluster), fresh.value(height, cluster));
        }
      }
    },
  };
}

function forRandomCases(runs: number, body: (subject: ReturnType<typeof evaluated>, shape: Shape, roll: Roll) => void) {
  const property = fc.property(anyShape, fc.integer({ min: 2, max: 15 }), ({ outline, size, seed }, k) => {
    const roll = dice(seed);
    const automaton = roll(3) ? randomAutomaton(roll, LETTERS, 4) : automatonOf(LETTERS, permutations);
    const shape = shapeOf(outline, size, seed);
    const subject = evaluated(automaton, shape, roll, k);
    subject.check();
    body(subject, shape, roll);
    subject.checkEveryCluster();
  });
  fc.assert(property, { seed: 2, numRuns: runs });
}

test("it agrees with a naive run after every relabel", () => {
  forRandomCases(150, ({ evaluation, labelling, check }, shape, roll) => {
    for (let step = 0; step < 40 && shape.size > 0; step++) {
      const node = 1 + roll(shape.size);
      labelling.labels[node] = roll(2 * LETTERS);
      evaluation.relabel(node);
      check();
    }
  });
});

test("it agrees with a naive run after every splice", () => {
  forRandomCases(150, ({ evaluation, edit, check }) => {
    for (let step = 0; step < 25; step++) {
      evaluation.update(edit());
      check();
    }
  });
});

test("deferred updates cost nothing until they are refreshed", () => {
  forRandomCases(100, ({ evaluation, edit, check, checkEveryCluster }, _, roll) => {
    for (let round = 0; round < 6; round++) {
      const { work } = evaluation;
      for (let step = roll(10); step > 0; step--) evaluation.defer(edit());
      assert.equal(evaluation.work, work);
      if (roll(2)) evaluation.refresh();
      else evaluation.update(edit());
      check();
      checkEveryCluster();
    }
  });
});

test.each(outlines)("on a %s, a build is linear and a relabel reads at most one cluster a level", (outline) => {
  const roll = dice(5);
  const shape = shapeOf(outline, 100_000);
  const { evaluation, hierarchy, labelling, checkEveryCluster } = evaluated(automatonOf(3, permutations), shape, roll);
  expect(evaluation.work).toBeLessThan(1.4 * shape.size);
  expect(hierarchy.levels.length).toBeLessThanOrEqual(9);
  // Enough relabels to use up the table's budget.
  for (let step = 0; step < 5000; step++) {
    const [node, { work }] = [1 + roll(shape.size), evaluation];
    labelling.labels[node] = roll(LETTERS);
    evaluation.relabel(node);
    assert(evaluation.work - work <= (hierarchy.k + 1) * (hierarchy.levels.length - 1));
  }
  checkEveryCluster();
});

test("once its edges are filled in, a relabel is one look-up a level", () => {
  const { evaluation, hierarchy, labelling } = evaluated(automatonOf(3, evenCount), shapeOf("list", 100_000), dice(6));
  const costs = [0, 1, 0, 1, 0].map((label) => {
    const { work } = evaluation;
    labelling.labels[777] = label;
    evaluation.relabel(777);
    return evaluation.work - work;
  });
  expect(costs.slice(3)).toEqual([hierarchy.levels.length - 1, hierarchy.levels.length - 1]);
});

test("a relabel stops at the first cluster whose value stays", () => {
  const { evaluation, hierarchy, labelling } = evaluated(automatonOf(3, antichain), shapeOf("path", 100_000), () => 0);
  const { work } = evaluation;
  labelling.labels[50_000] = 1;
  evaluation.relabel(50_000);
  expect(evaluation.work - work).toBeLessThanOrEqual(hierarchy.k + 1);
});

test("a splice evaluates a few clusters a level", () => {
  const shape = shapeOf("random", 100_000);
  const { evaluation, hierarchy, labelling, check } = evaluated(automatonOf(3, permutations), shape, dice(7));
  const { work } = evaluation;
  const node = shape.insert(4321);
  labelling.labels = grown(labelling.labels, node + 1);
  evaluation.update(hierarchy.update(shape.takeChange()));
  check();
  expect(evaluation.work - work).toBeLessThan(6 * hierarchy.k * hierarchy.levels.length);
});
