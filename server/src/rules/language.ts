import type { ForestAlgebra, ForestLanguage, Letter } from "../algebra/algebra.ts";
import { memoised } from "../algebra/memoised.ts";
import { type NormalForm, normalForm } from "../algebra/normal-form.ts";
import { type Alphabet, UNSEEN } from "./alphabet.ts";
import type { Circuit } from "./circuit.ts";
import { CircuitAlgebra } from "./circuit-algebra.ts";
import { ALWAYS, NEVER } from "./diagrams.ts";
import { hasTextBelow, hasValue } from "./nodes.ts";
import { type Sample, sampleLetters } from "./samples.ts";

/** The forests below `/` that satisfy a rule, over the letters that nodes can have, numbered from 0. */
export class RuleLanguage implements ForestLanguage {
  readonly algebra: ForestAlgebra;
  readonly letters: number;
  readonly roots: readonly Letter[];
  /** By letter of this language. */
  readonly samples: readonly (Sample | undefined)[];
  /** By letter: whether its nodes fail. Undefined where that also depends on the nodes around them. */
  readonly failing: readonly (boolean | undefined)[];
  private readonly inner: CircuitAlgebra;
  /** The alphabet's letters in this language's order: those below a root, `UNSEEN`, those of roots. */
  private readonly order: readonly Letter[];

  /** It throws `TooComplex` where the letters are too many. */
  constructor(circuit: Circuit, alphabet: Alphabet) {
    const below = sampleLetters(circuit, alphabet, false);
    const roots = sampleLetters(circuit, alphabet, true);
    this.order = [...below.keys(), UNSEEN, ...roots.keys()];
    this.samples = [...below.values(), undefined, ...roots.values()];
    this.letters = below.size;
    this.roots = Array.from(roots, (_, index) => below.size + 1 + index);
    this.failing = this.order.map((letter) => {
      const mark = alphabet.outputs(letter)?.at(-1) ?? NEVER;
      return mark > ALWAYS ? undefined : mark === ALWAYS;
    });
    const inner = new CircuitAlgebra(circuit, alphabet, true);
    this.inner = inner;
    this.algebra = memoised({
      empty: inner.empty,
      hole: inner.hole,
      letter: (letter) => inner.letter(this.order[letter]),
      concat: (left, right) => inner.concat(left, right),
      plug: (context, content) => inner.plug(context, content),
    });
  }

  accepts(forest: number, root: Letter): boolean {
    return !this.inner.isMarked(this.algebra.plug(this.algebra.letter(root), forest));
  }

  isLeaf(letter: Letter): boolean {
    const kind = this.samples[letter]?.kind;
    return kind === undefined || (hasValue(kind) && !hasTextBelow(kind));
  }

  /** This language's number for a letter of the alphabet, or −1 for one that no sample has. */
  indexOf(letter: Letter): Letter {
    return this.order.indexOf(letter);
  }

  /** It takes in `UNSEEN`, which documents have and which changes no element of the algebra. */
  normalForm(): NormalForm | undefined {
    const { algebra, roots } = this;
    return normalForm({
      algebra,
      roots,
      letters: this.letters + 1,
      accepts: (forest, root) => this.accepts(forest, root),
    });
  }
}
