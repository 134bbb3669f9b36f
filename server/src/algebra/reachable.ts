import type { Job } from "../support/job.ts";
import type { Element, ForestLanguage } from "./algebra.ts";
import type { Budget } from "./budget.ts";

/** What one call to a language's own algebra is charged, since it may build an element. */
const CALL_STEPS = 500;
/** How many calls are made between two pauses. */
const SLICE = 64;

/**
 * Every value that a forest can have in a language's algebra, numbered from 0 (the empty forest), with the maps that
 * generate all contexts. It asks the algebra for forests only, never for a product of contexts.
 */
export class Reachable {
  readonly forests: Element[];
  /** By letter: its index in `above`. Letters with the same value share one. */
  readonly letters: number[] = [];
  /** A forest under one node. */
  readonly above: number[][] = [];
  /** A forest followed by one tree, for just enough trees that every forest is a sum of them. */
  readonly append: number[][] = [];
  /** Each forest but the first is `append[lastTree[forest]][front[forest]]`, and comes after its `front`. */
  readonly front = [0];
  readonly lastTree = [0];

  private readonly indices = new Map<Element, number>();
  private readonly trees: Element[] = [];
  private calls = 0;

  /** It holds only the empty forest until `explore` is run. */
  constructor(
    readonly language: ForestLanguage,
    private readonly budget: Budget,
  ) {
    this.forests = [language.algebra.empty];
    this.indices.set(language.algebra.empty, 0);
  }

  *explore(): Job<this> {
    const contexts = this.distinctLetters();
    for (let forest = 0; forest < this.forests.length; forest++) {
      for (const [index, context] of contexts.entries()) {
        if (this.charge()) yield;
        const tree = this.language.algebra.plug(context, this.forests[forest]);
        this.above[index].push(this.indices.get(tree) ?? (yield* this.addTree(tree)));
      }
    }
    return this;
  }

  /** As `append`, with the tree in front. */
  prepend(): number[][] {
    this.budget.spend(this.append.length * this.forests.length);
    return this.append.map(([tree]) => {
      const sums = [tree];
      for (let forest = 1; forest < this.forests.length; forest++) {
        sums.push(this.append[this.lastTree[forest]][sums[this.front[forest]]]);
      }
      return sums;
    });
  }

  private distinctLetters(): Element[] {
    const { algebra, letters } = this.language;
    this.budget.spend(CALL_STEPS * letters);
    const contexts = new Map<Element, number>();
    for (let letter = 0; letter < letters; letter++) {
      const context = algebra.letter(letter);
      const index = contexts.get(context) ?? this.above.push([]) - 1;
      contexts.set(context, index);
      this.letters.push(index);
    }
    return [...contexts.keys()];
  }

  /** Adds a tree that is no sum of the earlier ones, and every sum that it leads to. */
  private *addTree(element: Element): Job<number> {
    const closed = this.forests.length;
    const tree = this.trees.push(element) - 1;
    this.append.push([this.add(element, 0, tree)]);
    for (let forest = 1; forest < closed; forest++) {
      if (this.charge()) yield;
      this.addSum(forest, tree);
    }
    for (let forest = closed; forest < this.forests.length; forest++) {
      for (let each = 0; each <= tree; each++) {
        if (this.charge()) yield;
        this.addSum(forest, each);
      }
    }
    return closed;
  }

  /** Pays for one call to the algebra, and returns whether it is time to pause. */
  private charge(): boolean {
    this.budget.spend(CALL_STEPS);
    return ++this.calls % SLICE === 0;
  }

  private addSum(forest: number, tree: number): void {
    const sum = this.language.algebra.concat(this.forests[forest], this.trees[tree]);
    this.append[tree].push(this.indices.get(sum) ?? this.add(sum, forest, tree));
  }

  private add(element: Element, front: number, tree: number): number {
    this.indices.set(element, this.forests.length);
    this.front.push(front);
    this.lastTree.push(tree);
    return this.forests.push(element) - 1;
  }
}
