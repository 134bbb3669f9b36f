/** A letter of a forest's alphabet: a small integer from 0. */
export type Letter = number & { readonly brand?: "letter" };

/** An element of a forest algebra, of H (a forest) or of V (a context): a small integer, equal for equal elements. */
export type Element = number & { readonly brand?: "element" };

/**
 * A forest algebra with its morphism from letters. H and V share one range of integers, so two methods stand for the
 * paper's five operations. Elements may be built on demand: nothing here asks for all of them.
 */
export interface ForestAlgebra {
  /** ε, the empty forest. */
  readonly empty: Element;
  /** □, the context that is only a hole. */
  readonly hole: Element;
  /** The context made of one node with this letter above the hole. */
  letter(letter: Letter): Element;
  /** ⊕: two forests, or a forest and a context in either order, side by side. */
  concat(left: Element, right: Element): Element;
  /** ⊙: a forest or a context put in a context's hole. */
  plug(context: Element, inner: Element): Element;
}

/** A regular forest language: an algebra that recognises it, over the letters 0 to `letters` − 1. */
export interface ForestLanguage {
  readonly algebra: ForestAlgebra;
  readonly letters: number;
  /** The letters that a node above the forest can have, where acceptance depends on that. By default, 0 alone. */
  readonly roots?: readonly Letter[];
  accepts(forest: Element, root: Letter): boolean;
  /** Whether real nodes with this letter have no children. It changes no verdict, only which examples are preferred. */
  isLeaf?(letter: Letter): boolean;
}
