import type { ForestAlgebra, ForestLanguage, Letter } from "../algebra/algebra.ts";
import { memoised } from "../algebra/memoised.ts";
import { findNormalForm, type NormalForm } from "../algebra/normal-form.ts";
import type { Job } from "../support/job.ts";
import { type Alphabet, UNSEEN } from "./alphabet.ts";
import type { Circuit } from "./circuit.ts";
import { CircuitAlgebra } from "./circuit-algebra.ts";
import { ALWAYS, NEVER, withinBudget } from "./diagrams.ts";
import { hasTextBelow, hasValue } from "./nodes.ts";
import { type Sample, sampleLetters } from "./samples.ts";

/** The steps of diagrams that listing an algebra may take, and fewer where it is unlikely to be almost-commutative. */
const MOST_STEPS = 6_000_000;
const BRIEF_STEPS = 150_000;
/** A counter with more bits than this has too many values for the budget of classification. */
const MOST_BITS = 11;

/** The forests below `/` that satisfy a rule, over the letters that nodes can have, numbered from 0. */
export class RuleLanguage implements ForestLanguage {
  readonly algebra: ForestAlgebra;
  readonly letters: number;
  readonly roots: readonly Letter[];
  /** By letter of this language. */
  readonly samples: readonly (Sample | undefined)[];
  /** By letter: whether its nodes fail. Undefined where that also depends on the nodes around them. */
  readonly failing: readonly (boolean | undefined)[];
  /** Whether some node is known to have each letter. Otherwise the algebra may be larger than the syntactic one. */
  readonly exact: boolean;
  private readonly inner: CircuitAlgebra;
  /** The alphabet's letters in this language's order: those below a root, `UNSEEN`, those of roots. */
  private readonly order: readonly Letter[];

  /** It throws `TooComplex` where the letters are too many. */
  constructor(circuit: Circuit, alphabet: Alphabet) {
    const below = sampleLetters(circuit, alphabet, false);
    const roots = sampleLetters(circuit, alphabet, true);
    this.order = [...below.keys(), UNSEEN, ...roots.keys()];
    this.samples = [...below.values(), undefined, ...roots.values()];
    this.exact = !this.samples.some((sample) => sample?.doubtful);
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
    inner.diagrams.allow(BRIEF_STEPS);
    const wide = circuit.channels.some(({ group }, index) => index - group >= MOST_BITS);
    if (!wide && withinBudget(() => this.hasIdleLetter())) this.persist();
  }

  /** Lets the algebra take all the work that classifying may. */
  persist(): void {
    this.inner.diagrams.allow(MOST_STEPS - this.inner.diagrams.steps);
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
  normalForm(): Job<NormalForm | undefined> {
    const { algebra, roots } = this;
    return findNormalForm({
      algebra,
      roots,
      letters: this.letters + 1,
      accepts: (forest, root) => this.accepts(forest, root),
    });
  }

  /**
   * Whether some letter changes nothing above or beside a leaf. A rule with a child or a sibling step
   * has no such letter. Those rules have the large algebras, and are almost-commutative only by accident.
   */
  private hasIdleLetter(): boolean {
    const { algebra } = this;
    const contexts = Array.from({ length: this.letters }, (_, letter) => algebra.letter(letter));
    const leaves = contexts.map((context) => algebra.plug(context, algebra.empty));
    return contexts.some((context, letter) =>
      leaves.every((leaf) => algebra.plug(context, leaf) === leaf && algebra.concat(leaves[letter], leaf) === leaf),
    );
  }
}
