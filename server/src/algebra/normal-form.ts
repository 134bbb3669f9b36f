import { finish, type Job } from "../support/job.ts";
import type { Element, ForestLanguage } from "./algebra.ts";
import { Budget } from "./budget.ts";
import { Horizontal, type LetterClass } from "./horizontal.ts";
import { Reachable } from "./reachable.ts";
import { Vertical } from "./vertical.ts";
import { breaksZg, isCentral } from "./zg.ts";

/** What each rare occurrence is charged, which bounds how many nodes a verdict may have to look at. */
const RARE_STEPS = 12_000;
/** How many contexts are tested between two pauses. */
const SLICE = 64;

/** The normal form of a language, if it is almost-commutative and that can be found within the budget. */
export function normalForm(language: ForestLanguage): NormalForm | undefined {
  return finish(findNormalForm(language));
}

/** `normalForm`, in slices. */
export function findNormalForm(language: ForestLanguage): Job<NormalForm | undefined> {
  return Budget.within(function* (budget) {
    const horizontal = new Horizontal(yield* new Reachable(language, budget).explore(), budget);
    yield;
    const vertical = new Vertical(horizontal, budget);
    for (const context of vertical.explore()) {
      if (breaksZg(vertical, context)) return undefined;
      if (context % SLICE === 0) yield;
    }
    return new NormalForm(vertical, budget);
  });
}

/** The values of paths of 0, 1, 2… nodes of one class. After the last, they repeat from `loop`. */
interface Paths {
  readonly values: readonly Element[];
  readonly loop: number;
}

/**
 * The normal form of forests in a ZG algebra. A forest has the same value as its projection on the rare letters, next
 * to one path for each frequent letter with as many nodes as the forest has of it.
 */
export class NormalForm {
  readonly horizontal: Horizontal;
  /** By class: the least count from which it is frequent. It is 0 where the place of a node never matters. */
  readonly thresholds: readonly number[];
  private readonly paths: readonly Paths[];

  /** `vertical` is in ZG. */
  constructor(vertical: Vertical, budget: Budget) {
    this.horizontal = vertical.horizontal;
    const { actions } = this.horizontal;
    this.paths = actions.map(pathsOf);
    this.thresholds = actions.map((map, letters) => (isCentral(vertical, map) ? 0 : this.threshold(letters, budget)));
    for (const threshold of this.thresholds) budget.spend(threshold * RARE_STEPS);
  }

  /** The value of a path of `count` nodes of one class. */
  path(letters: LetterClass, count: number): Element {
    const { values, loop } = this.paths[letters];
    return values[count < loop ? count : loop + ((count - loop) % (values.length - loop))];
  }

  /**
   * The paper's proof takes a letter a out of a forest F as soon as μ(F) = μ(a^ω) + μ(F). Once that holds of a forest
   * it holds of any forest around it, so the least threshold is one more than the most a's in a forest where it fails:
   * a longest path among the elements of H that do not absorb μ(a^ω). The proof also shows that the path is finite.
   */
  private threshold(letters: LetterClass, budget: Budget): number {
    const { horizontal } = this;
    const { values, loop } = this.paths[letters];
    const idempotent = this.path(letters, loop * (values.length - loop));
    const exposed = [...horizontal.actions[letters].keys()].filter((h) => horizontal.concat(idempotent, h) !== h);

    // By element: the most a's found so far in one of its forests. Absorbing elements are past improving.
    const most = new Float64Array(horizontal.size).fill(Number.POSITIVE_INFINITY);
    for (const forest of exposed) most[forest] = forest === 0 ? 0 : Number.NEGATIVE_INFINITY;
    for (let improved = true; improved; ) {
      budget.spend(exposed.length * (exposed.length + horizontal.actions.length));
      improved = false;
      const offer = (forest: Element, count: number) => {
        if (count <= most[forest]) return;
        most[forest] = count;
        improved = true;
      };
      for (const forest of exposed) {
        for (const [other, map] of horizontal.actions.entries())
          offer(map[forest], most[forest] + Number(other === letters));
        for (const right of exposed) offer(horizontal.concat(forest, right), most[forest] + most[right]);
      }
    }
    return 1 + Math.max(...exposed.map((forest) => most[forest]));
  }
}

function pathsOf(action: Int32Array): Paths {
  const lengths = new Map<Element, number>();
  let value = 0;
  for (; !lengths.has(value); value = action[value]) lengths.set(value, lengths.size);
  const values = [...lengths.keys()];
  return { values, loop: values.indexOf(value) };
}
