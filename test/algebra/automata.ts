import type { ForestAlgebra } from "../../server/src/algebra/algebra.ts";
import type { ForestAutomaton } from "../../server/src/algebra/automaton.ts";
import { HOLE, type Term } from "../../server/src/algebra/term.ts";
import { NONE, type Shape } from "../../server/src/engine/shape.ts";

export type Roll = (bound: number) => number;

/** The letters 0, 1, 2… are written a, b, c… */
const ALPHABET = "abcdefgh";

/** A language given by a summary of each forest, which must take finitely many values. */
export interface Summaries<Summary> {
  readonly empty: Summary;
  node(letter: string, below: Summary): Summary;
  sum(left: Summary, right: Summary): Summary;
  accepts(forest: Summary): boolean;
}

export function automatonOf<Summary>(letters: number, language: Summaries<Summary>): ForestAutomaton {
  const states: Summary[] = [];
  const ids = new Map<string, number>();
  const id = (summary: Summary) => {
    const key = JSON.stringify(summary);
    if (!ids.has(key)) ids.set(key, states.push(summary) - 1);
    return ids.get(key) as number;
  };
  id(language.empty);
  for (let known = 0; ; ) {
    known = states.length;
    const fixed = [...states];
    const vertical = fixed.map((below) => [...ALPHABET.slice(0, letters)].map((at) => id(language.node(at, below))));
    const horizontal = fixed.map((left) => fixed.map((right) => id(language.sum(left, right))));
    if (states.length === known) return { initial: 0, final: states.map(language.accepts), vertical, horizontal };
  }
}

/** The number of nodes with one letter, exact below `cap` and modulo `period` from there. */
export function counting(letter: string, cap: number, period: number, accepts: (count: number) => boolean) {
  const reduce = (count: number) => (count < cap ? count : cap + ((count - cap) % period));
  return {
    empty: 0,
    node: (at, below) => reduce(below + Number(at === letter)),
    sum: (left, right) => reduce(left + right),
    accepts,
  } satisfies Summaries<number>;
}

/** The virtually-singleton language of `target`, written as `a(b())c()`. */
export function singleton(target: string): Summaries<string> {
  const keep = (text: string) => (target.includes(text) ? text : "!");
  return {
    empty: "",
    node: (letter, below) => (target.includes(letter) ? keep(`${letter}(${below})`) : below),
    sum: (left, right) => keep(left + right),
    accepts: (forest) => forest === target,
  };
}

export function combined<A, B>(a: Summaries<A>, b: Summaries<B>, accepts: (a: boolean, b: boolean) => boolean) {
  return {
    empty: [a.empty, b.empty],
    node: (letter, below) => [a.node(letter, below[0]), b.node(letter, below[1])],
    sum: (left, right) => [a.sum(left[0], right[0]), b.sum(left[1], right[1])],
    accepts: (forest) => accepts(a.accepts(forest[0]), b.accepts(forest[1])),
  } satisfies Summaries<[A, B]>;
}

export const evenCount = counting("a", 0, 2, (count) => count === 0);

/** No `a` is above another. The summary is the most `a` on one path, up to 2. */
export const antichain: Summaries<number> = {
  empty: 0,
  node: (letter, below) => Math.min(2, below + Number(letter === "a")),
  sum: Math.max,
  accepts: (forest) => forest < 2,
};

/** The product, in document order, of a swap for each `a` and a rotation for each `b`. Every relabel changes it. */
export const permutations: Summaries<number[]> = {
  empty: [0, 1, 2],
  node: (letter, below) => ({ a: [1, 0, 2], b: [1, 2, 0] })[letter]?.map((point) => below[point]) ?? below,
  sum: (left, right) => left.map((point) => right[point]),
  accepts: (forest) => forest[0] === 0,
};

export function randomAutomaton(roll: Roll, letters: number, mostStates = 3): ForestAutomaton {
  const [trees, states] = [1 + roll(mostStates), 2 + roll(mostStates - 1)];
  const table = (columns: number, bound: number) =>
    Array.from({ length: states }, () => Array.from({ length: columns }, () => roll(bound)));
  const final = Array.from({ length: states }, () => roll(2) === 0);
  return { initial: roll(states), final, vertical: table(letters, trees), horizontal: table(trees, states) };
}

/** A Boolean combination of a virtually-singleton language with a count or with another one. */
export function randomAlmostCommutative(roll: Roll, letters: number): ForestAutomaton {
  const forest = (size: number): string => {
    if (size === 0) return "";
    const below = roll(size);
    return `${ALPHABET[roll(letters - 1)]}(${forest(below)})${forest(size - 1 - below)}`;
  };
  const [truths, wanted] = [1 + roll(14), roll(3)];
  const count = counting(ALPHABET[roll(letters)], roll(3), 1 + roll(3), (found) => found === wanted);
  const other: Summaries<unknown> = roll(3) === 0 ? singleton(forest(2)) : count;
  const table = (a: boolean, b: boolean) => ((truths >> (2 * Number(a) + Number(b))) & 1) === 1;
  return automatonOf(letters, combined(singleton(forest(2 + roll(2))), other, table));
}

/** The naive run on the children of `parent`. */
export function acceptsBelow(
  automaton: ForestAutomaton,
  shape: Shape,
  letterOf: (node: number) => number,
  parent = NONE,
) {
  const after = (node: number): number => {
    let state = automaton.initial;
    for (let child = shape.firstChild[node]; child !== NONE; child = shape.nextSibling[child]) {
      state = automaton.horizontal[state][automaton.vertical[after(child)][letterOf(child)]];
    }
    return state;
  };
  return automaton.final[after(parent)];
}

/** The naive run on a term. */
export function acceptsTerm(automaton: ForestAutomaton, term: Term): boolean {
  const after = (forest: Term): number =>
    forest.reduce(
      (state, { letter, children }) => automaton.horizontal[state][automaton.vertical[after(children)][letter]],
      automaton.initial,
    );
  return automaton.final[after(term)];
}

/** Reads `a(b □) c`. */
export function term(text: string): Term {
  const open: { letter: number; children: Term }[][] = [[]];
  for (const character of text.replaceAll(" ", "")) {
    const siblings = open[open.length - 1];
    if (character === "(") open.push(siblings[siblings.length - 1].children as never);
    else if (character === ")") open.pop();
    else siblings.push({ letter: character === "□" ? HOLE : ALPHABET.indexOf(character), children: [] });
  }
  return open[0];
}

export function fill(context: Term, inner: Term): Term {
  return context.flatMap(({ letter, children }) =>
    letter === HOLE ? inner : { letter, children: fill(children, inner) },
  );
}

export function sizeOf(forest: Term): number {
  return forest.reduce((size, { letter, children }) => size + Number(letter !== HOLE) + sizeOf(children), 0);
}

/** The morphism μ. */
export function image(algebra: ForestAlgebra, forest: Term): number {
  return forest.reduce((sum, { letter, children }) => {
    const tree = letter === HOLE ? algebra.hole : algebra.plug(algebra.letter(letter), image(algebra, children));
    return algebra.concat(sum, tree);
  }, algebra.empty);
}

/** Every forest of exactly `size` nodes. */
export function* forestsOf(size: number, letters: readonly number[]): Iterable<Term> {
  if (size === 0) yield [];
  for (let below = 0; below < size; below++) {
    for (const children of forestsOf(below, letters)) {
      for (const rest of forestsOf(size - 1 - below, letters)) {
        for (const letter of letters) yield [{ letter, children }, ...rest];
      }
    }
  }
}
