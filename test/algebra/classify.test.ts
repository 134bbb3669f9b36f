import assert from "node:assert";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { ForestLanguage } from "../../server/src/algebra/algebra.ts";
import { automatonLanguage, type ForestAutomaton } from "../../server/src/algebra/automaton.ts";
import { type Classification, classify } from "../../server/src/algebra/classify.ts";
import { normalForm } from "../../server/src/algebra/normal-form.ts";
import type { SyntacticAlgebra } from "../../server/src/algebra/syntactic.ts";
import { HOLE, type Term } from "../../server/src/algebra/term.ts";
import { dice } from "../support/shapes.ts";
import {
  acceptsTerm,
  antichain,
  automatonOf,
  evenCount,
  fill,
  forestsOf,
  image,
  randomAlmostCommutative,
  randomAutomaton,
  sizeOf,
} from "./automata.ts";

/** Classified random automata whose algebras are small enough to try every triple of elements. */
const cases = fc.sample(fc.nat(), { seed: 3, numRuns: 260 }).flatMap((seed, index) => {
  const roll = dice(seed);
  const automaton = index % 4 === 0 ? randomAlmostCommutative(roll, 3) : randomAutomaton(roll, 1 + roll(3));
  const result = classify(automatonLanguage(automaton));
  return result && result.algebra.contexts.length <= 40 ? [{ automaton, ...result }] : [];
});

const lettersOf = (automaton: ForestAutomaton) => [...automaton.vertical[0].keys()];
const holes = (context: Term): number =>
  context.reduce((count, node) => count + Number(node.letter === HOLE) + holes(node.children), 0);

function commutes(algebra: SyntacticAlgebra, v: number): boolean {
  return algebra.contexts.every((w) => algebra.plug(v, w) === algebra.plug(w, v));
}

test("the cases hold commutative languages, other ZG ones, and ones outside ZG", () => {
  const inZg = cases.filter(({ form }) => form);
  const commutative = inZg.filter(({ algebra }) => algebra.contexts.every((v) => commutes(algebra, v)));
  expect(commutative.length).toBeGreaterThan(20);
  expect(inZg.length - commutative.length).toBeGreaterThan(20);
  expect(cases.length - inZg.length).toBeGreaterThan(20);
});

test("the syntactic algebra satisfies the axioms", () => {
  for (const { algebra } of cases) {
    const { forests, contexts, empty, hole } = algebra;
    const [plus, times] = [algebra.concat.bind(algebra), algebra.plug.bind(algebra)];
    const products = contexts.map((v) => contexts.map((w) => times(v, w)));
    const product = (v: number, w: number) => products[v - hole][w - hole];
    for (const h of forests) {
      assert(plus(empty, h) === h && plus(h, empty) === h && times(hole, h) === h);
      for (const g of forests) for (const f of forests) assert(plus(plus(h, g), f) === plus(h, plus(g, f)));
    }
    for (const v of contexts) {
      assert(product(hole, v) === v && product(v, hole) === v);
      for (const w of contexts) {
        for (const u of contexts) assert(product(product(v, w), u) === product(v, product(w, u)));
        for (const h of forests) assert(times(product(v, w), h) === times(v, times(w, h)));
      }
      for (const h of forests) {
        const [after, before] = [plus(v, h), plus(h, v)];
        for (const g of forests) {
          assert(times(after, g) === plus(times(v, g), h) && times(before, g) === plus(h, times(v, g)));
        }
      }
    }
    expect(new Set(contexts.map((v) => forests.map((h) => times(v, h)).join())).size).toBe(contexts.length);
  }
});

test("it is minimal: the automaton itself tells any two elements apart", () => {
  for (const { automaton, algebra } of cases) {
    const contexts = algebra.contexts.map((v) => algebra.representative(v));
    const rows = algebra.forests.map((h) =>
      contexts.map((context) => acceptsTerm(automaton, fill(context, algebra.representative(h)))).join(),
    );
    // Contexts that act differently on forests that are told apart are told apart too.
    expect(new Set(rows).size).toBe(algebra.forests.length);
  }
});

test("it recognises the language, and its representatives are the smallest", () => {
  for (const { automaton, algebra } of cases.slice(0, 80)) {
    for (const element of [...algebra.forests, ...algebra.contexts]) {
      assert.equal(image(algebra, algebra.representative(element)), element);
    }
    for (const size of [0, 1, 2, 3, 4]) {
      for (const forest of forestsOf(size, [HOLE, ...lettersOf(automaton)])) {
        if (holes(forest) > 1 || /"letter":-1,"children":\[{/.test(JSON.stringify(forest))) continue;
        const value = image(algebra, forest);
        assert(sizeOf(algebra.representative(value)) <= sizeOf(forest));
        if (holes(forest) === 0) assert.equal(algebra.accepts(value, 0), acceptsTerm(automaton, forest));
      }
    }
  }
});

test("the verdict is that of the ZG equation on all pairs", () => {
  for (const { automaton, algebra, form, witness } of cases) {
    const inZg = algebra.contexts.every((v) => {
      const power = algebra.idempotentPower(v);
      assert.equal(algebra.plug(power, power), power);
      return commutes(algebra, algebra.plug(power, v));
    });
    expect([!!form, !witness, !!normalForm(automatonLanguage(automaton))]).toEqual([inZg, inZg, inZg]);
  }
});

test("every witness is a true one", () => {
  for (const { automaton, algebra, witness } of cases) {
    if (!witness) continue;
    const [v, w] = [image(algebra, witness.v), image(algebra, witness.w)];
    expect(algebra.plug(algebra.idempotentPower(v), v)).toBe(v);
    expect(algebra.plug(v, w)).not.toBe(algebra.plug(w, v));
    expect([acceptsTerm(automaton, witness.accepted), acceptsTerm(automaton, witness.rejected)]).toEqual([true, false]);

    const documents = [witness.accepted, witness.rejected].map((forest) => JSON.stringify(forest)).sort();
    const swapped = (outside: Term, inside: Term) =>
      [fill(witness.v, witness.w), fill(witness.w, witness.v)]
        .map((middle) => JSON.stringify(fill(outside, fill(middle, inside))))
        .sort();
    const differOnlyThere = algebra.contexts.some((outside) =>
      algebra.forests.some(
        (inside) => `${swapped(algebra.representative(outside), algebra.representative(inside))}` === `${documents}`,
      ),
    );
    expect(differOnlyThere).toBe(true);
  }
});

test("a letter is neutral exactly when removing it changes no verdict", () => {
  for (const { automaton, algebra, neutralLetters } of cases) {
    const neutral = lettersOf(automaton).filter((letter) =>
      algebra.contexts.every((v) =>
        algebra.forests.every((h) => {
          const [outside, children] = [algebra.representative(v), algebra.representative(h)];
          const kept = acceptsTerm(automaton, fill(outside, [{ letter, children }]));
          return kept === acceptsTerm(automaton, fill(outside, children));
        }),
      ),
    );
    expect(neutralLetters).toEqual(neutral);
  }
});

/** Whether every forest F with `threshold` or more of `letter` has μ(F) = μ(a^(ω+count)) + μ(F without a). */
function isThreshold({ algebra }: Classification, letters: number[], letter: number, threshold: number): boolean {
  const a = algebra.letter(letter);
  // The third part is a^(ω+count) as a context, and the fourth is the count, capped.
  const triples = [[algebra.empty, algebra.empty, algebra.idempotentPower(a), 0]];
  const seen = new Set([triples[0].join()]);
  const add = (...triple: number[]) => seen.size < seen.add(triple.join()).size && triples.push(triple);
  for (const [index, [value, rest, power, count]] of triples.entries()) {
    for (const other of letters) {
      const above = (forest: number) => algebra.plug(algebra.letter(other), forest);
      if (other === letter) add(above(value), rest, algebra.plug(a, power), Math.min(threshold, count + 1));
      else add(above(value), above(rest), power, count);
    }
    for (const earlier of triples.slice(0, index + 1)) {
      const both = [algebra.plug(power, earlier[2]), Math.min(threshold, count + earlier[3])];
      add(algebra.concat(value, earlier[0]), algebra.concat(rest, earlier[1]), ...both);
      add(algebra.concat(earlier[0], value), algebra.concat(earlier[1], rest), ...both);
    }
  }
  return triples.every(
    ([value, rest, power, count]) =>
      count < threshold || value === algebra.concat(algebra.plug(power, algebra.empty), rest),
  );
}

test("each rare-letter threshold is the least that the normal form allows", () => {
  let rare = 0;
  for (const each of cases) {
    const letters = lettersOf(each.automaton);
    for (const letter of each.form ? letters : []) {
      const threshold = each.form?.thresholds[each.form.horizontal.classes[letter]] as number;
      expect(threshold === 0).toBe(commutes(each.algebra, each.algebra.letter(letter)));
      if (threshold === 0) continue;
      rare++;
      expect(isThreshold(each, letters, letter, threshold)).toBe(true);
      expect(isThreshold(each, letters, letter, threshold - 1)).toBe(false);
    }
  }
  expect(rare).toBeGreaterThan(20);
});

test("forests that any root tells apart stay apart", () => {
  const even = automatonLanguage(automatonOf(2, evenCount));
  const accepts = (forest: number, root: number) => root === 0 || even.accepts(forest, 0);
  expect(classify({ ...even, accepts })?.algebra.forests).toHaveLength(1);
  expect(classify({ ...even, accepts, roots: [0, 1] })?.algebra.forests).toHaveLength(2);
});

test("a witness gives no children to a letter that real documents have only on leaves, if it can", () => {
  const alike = {
    ...antichain,
    node: (letter: string, below: number) => antichain.node(letter.replace("b", "a"), below),
  };
  const { witness } = classify({ ...automatonLanguage(automatonOf(3, alike)), isLeaf: (letter) => letter === 0 }) ?? {};
  expect(witness?.w.map(({ letter }) => letter)).toEqual([1]);
});

test("past the budget it gives up, after a bounded number of calls", () => {
  const large = automatonLanguage(randomAutomaton(dice(14), 4, 12));
  let calls = 0;
  const counted =
    (operation: "concat" | "plug") =>
    (left: number, right: number): number => {
      calls++;
      return large.algebra[operation](left, right);
    };
  const { empty, hole } = large.algebra;
  const letter = (at: number) => large.algebra.letter(at);
  const language: ForestLanguage = {
    ...large,
    algebra: { empty, hole, letter, concat: counted("concat"), plug: counted("plug") },
  };
  expect(classify(language)).toBeUndefined();
  expect(calls).toBeLessThanOrEqual(48_000);
  calls = 0;
  expect(classify({ ...language, letters: 2 ** 40 })).toBeUndefined();
  expect(calls).toBe(0);
});
