import { finish } from "../support/job.ts";
import type { ForestLanguage, Letter } from "./algebra.ts";
import { Budget } from "./budget.ts";
import { Horizontal } from "./horizontal.ts";
import { NormalForm } from "./normal-form.ts";
import { Reachable } from "./reachable.ts";
import { SyntacticAlgebra } from "./syntactic.ts";
import { Vertical } from "./vertical.ts";
import { findWitness, type Witness } from "./zg.ts";

/** All that sections 3, 5 and 6 of the paper say of a language. It has a `form` or a `witness`, never both. */
export interface Classification {
  readonly algebra: SyntacticAlgebra;
  readonly neutralLetters: readonly Letter[];
  /** Set if the language is almost-commutative. */
  readonly form?: NormalForm;
  readonly witness?: Witness;
}

/** Undefined past the budget. It spends what `normalForm` does, so the two agree on which languages have a form. */
export function classify(language: ForestLanguage): Classification | undefined {
  const job = Budget.within(function* (budget) {
    const horizontal = new Horizontal(yield* new Reachable(language, budget).explore(), budget);
    const vertical = new Vertical(horizontal, budget);
    Array.from(vertical.explore());
    const neutral = horizontal.actions.map((_, letters) => horizontal.isNeutral(letters));
    const witness = findWitness(vertical);
    return {
      algebra: new SyntacticAlgebra(vertical),
      neutralLetters: [...horizontal.classes.keys()].filter((letter) => neutral[horizontal.classes[letter]]),
      ...(witness ? { witness } : { form: new NormalForm(vertical, budget) }),
    };
  });
  return finish(job);
}
