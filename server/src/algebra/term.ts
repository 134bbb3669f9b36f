import type { Letter } from "./algebra.ts";

/** The letter of a context's hole. */
export const HOLE: Letter = -1;

interface TermNode {
  readonly letter: Letter;
  readonly children: Term;
}

/** A forest or a context, written out. Terms share their parts, so one may stand for very many nodes. */
export type Term = readonly TermNode[];

/** □, as a term. */
export const HOLE_TERM: Term = [{ letter: HOLE, children: [] }];
