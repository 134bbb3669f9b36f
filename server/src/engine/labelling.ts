import type { Letter } from "../algebra/algebra.ts";

/** A class of nodes that no rule of a document tells apart: a small integer from 0. */
export type Label = number & { readonly brand?: "label" };

/** The label of each node, in one array that all the rules of a document share. Its owner may replace the array. */
export interface Labelling {
  readonly labels: Int32Array;
}

/** One rule's letter for a label. The answer for a label never changes. */
export type LetterOf = (label: Label) => Letter;
