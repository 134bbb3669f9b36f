import type { Letter } from "../algebra/algebra.ts";
import { HOLE, type Term } from "../algebra/term.ts";

/** The most nodes of a term that are written out. */
const MOST_NODES = 60;

/** A forest or a context in the notation of `outline()`, such as `a(b □) c`. A long one is cut short. */
export function writeTerm(term: Term, describe: (letter: Letter) => string): string {
  let room = MOST_NODES;
  const write = (forest: Term): string => {
    const trees: string[] = [];
    for (const { letter, children } of forest) {
      if (room-- <= 0) return [...trees, "…"].join(" ");
      const name = letter === HOLE ? "□" : describe(letter);
      trees.push(children.length === 0 ? name : `${name}(${write(children)})`);
    }
    return trees.join(" ");
  };
  return write(term) || "ε";
}

/** Whether `writeTerm` writes all of a term. */
export function isShort(term: Term): boolean {
  const waiting = [...term];
  for (const { children } of waiting) if (waiting.push(...children) > MOST_NODES) return false;
  return waiting.length <= MOST_NODES;
}
