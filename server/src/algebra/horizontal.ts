import type { Element, ForestLanguage, Letter } from "./algebra.ts";
import { type Budget, ROW_STEPS } from "./budget.ts";
import { congruence } from "./congruence.ts";
import type { Reachable } from "./reachable.ts";
import { Rows } from "./rows.ts";

/** Letters that the syntactic morphism does not tell apart: an index in `Horizontal.actions`. */
export type LetterClass = number & { readonly brand?: "letter class" };

/** H, the horizontal monoid of a language's syntactic forest algebra. Its elements run from 0, the empty forest. */
export class Horizontal {
  readonly language: ForestLanguage;
  readonly size: number;
  /** By letter. */
  readonly classes: readonly LetterClass[];
  /** By class of letters, then by forest: that forest under one node of the class. */
  readonly actions: readonly Int32Array[];
  readonly roots: readonly Letter[];
  private readonly sums: Int32Array;
  /** By element: one of its forests, in the language's own algebra. */
  private readonly members: readonly Element[];

  /** `reachable` has been explored to its end. */
  constructor(reachable: Reachable, budget: Budget) {
    const { language } = reachable;
    this.language = language;
    this.roots = language.roots ?? [0];
    const moves = [...reachable.above, ...reachable.append, ...reachable.prepend()];
    const block = congruence(moves, this.verdicts(reachable, budget), budget);
    const firsts: number[] = [];
    for (const [forest, element] of block.entries()) firsts[element] ??= forest;
    this.size = firsts.length;
    this.members = firsts.map((forest) => reachable.forests[forest]);

    const actions = new Rows();
    const merged = reachable.above.map((above) => actions.intern(Int32Array.from(firsts, (at) => block[above[at]])));
    this.classes = reachable.letters.map((index) => merged[index]);
    this.actions = Array.from({ length: actions.size }, (_, id) => actions.row(id));

    budget.spend(this.size ** 2);
    this.sums = new Int32Array(this.size ** 2);
    for (let left = 0; left < this.size; left++) {
      const row = left * this.size;
      this.sums[row] = left;
      for (let right = 1; right < this.size; right++) {
        const front = this.sums[row + block[reachable.front[firsts[right]]]];
        this.sums[row + right] = block[reachable.append[reachable.lastTree[firsts[right]]][firsts[front]]];
      }
    }
  }

  concat(left: Element, right: Element): Element {
    return this.sums[left * this.size + right];
  }

  accepts(forest: Element, root: Letter): boolean {
    return this.language.accepts(this.members[forest], root);
  }

  /** Whether removing a node of this class never changes a verdict. */
  isNeutral(letters: LetterClass): boolean {
    return this.actions[letters].every((image, forest) => image === forest);
  }

  /** By reachable forest: an id of its verdicts under all the roots. */
  private verdicts({ forests }: Reachable, budget: Budget): Int32Array {
    budget.spend(forests.length * this.roots.length * ROW_STEPS);
    const ids = new Rows();
    return Int32Array.from(forests, (forest) =>
      ids.intern(Int32Array.from(this.roots, (root) => Number(this.language.accepts(forest, root)))),
    );
  }
}
