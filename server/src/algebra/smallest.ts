import type { Element, Letter } from "./algebra.ts";
import type { Budget } from "./budget.ts";
import type { Horizontal, LetterClass } from "./horizontal.ts";
import type { Term } from "./term.ts";

/** How many nodes it counts for to give children to a node that has none in real documents. */
const UNREAL = 1000;

/** One node above a forest, or two forests side by side. */
type Recipe =
  { readonly letter: Letter; readonly below: Element } | { readonly left: Element; readonly right: Element };

/** A smallest forest for each element of H, by Knuth's generalisation of Dijkstra's algorithm. */
export class SmallestForests {
  /** By element: the number of nodes. */
  readonly sizes: Float64Array;
  /** By class: the letter that stands for it. */
  readonly letters: Letter[] = [];
  private readonly recipes: Recipe[] = [];
  private readonly terms: Term[] = [[]];

  constructor(
    private readonly horizontal: Horizontal,
    budget: Budget,
  ) {
    const { size, actions, classes } = horizontal;
    budget.spend(2 * size ** 2);
    for (const [letter, letters] of classes.entries()) {
      const chosen = this.letters[letters];
      if (chosen === undefined || (this.isLeaf(chosen) && !this.isLeaf(letter))) this.letters[letters] = letter;
    }

    const sizes = new Float64Array(size).fill(Number.MAX_VALUE, 1);
    this.sizes = sizes;
    const open = new Set(sizes.keys());
    const settled: Element[] = [];
    while (open.size > 0) {
      let next = -1;
      for (const forest of open) if (next < 0 || sizes[forest] < sizes[next]) next = forest;
      open.delete(next);
      if (next !== 0) settled.push(next);
      for (const other of settled) {
        this.offerSum(other, next);
        this.offerSum(next, other);
      }
      for (const [letters, action] of actions.entries()) {
        const nodes = sizes[next] + (next === 0 ? 1 : this.innerSize(letters));
        if (nodes >= sizes[action[next]]) continue;
        sizes[action[next]] = nodes;
        this.recipes[action[next]] = { letter: this.letters[letters], below: next };
      }
    }
  }

  /** What a node of this class adds to a size when it has children. */
  innerSize(letters: LetterClass): number {
    return this.isLeaf(this.letters[letters]) ? UNREAL : 1;
  }

  /** The elements whose smallest forest is one tree. Every element has a smallest forest that is a sum of these. */
  trees(): Element[] {
    return [...this.sizes.keys()].filter((forest) => forest !== 0 && "letter" in this.recipes[forest]);
  }

  term(forest: Element): Term {
    const recipe = this.recipes[forest];
    this.terms[forest] ??=
      "letter" in recipe
        ? [{ letter: recipe.letter, children: this.term(recipe.below) }]
        : [...this.term(recipe.left), ...this.term(recipe.right)];
    return this.terms[forest];
  }

  /** A sum wins a tie against a tree, which keeps `trees` short. */
  private offerSum(left: Element, right: Element): void {
    const sum = this.horizontal.concat(left, right);
    const nodes = this.sizes[left] + this.sizes[right];
    if (nodes > this.sizes[sum] || sum === left || sum === right) return;
    if (nodes === this.sizes[sum] && "left" in this.recipes[sum]) return;
    this.sizes[sum] = nodes;
    this.recipes[sum] = { left, right };
  }

  private isLeaf(letter: Letter): boolean {
    return this.horizontal.language.isLeaf?.(letter) ?? false;
  }
}
