import type { Element, ForestAlgebra, ForestLanguage, Letter } from "./algebra.ts";
import { memoised } from "./memoised.ts";
import { Rows } from "./rows.ts";

/**
 * The forest automaton of section 2 of the paper, deterministic and complete. A tree gets a state of Q, and a word
 * automaton with states Q′ reads the states of siblings from left to right. All states are integers from 0.
 */
export interface ForestAutomaton {
  /** q₀′, the state of Q′ in front of a first sibling. */
  readonly initial: number;
  /** By state of Q′: whether a forest whose roots lead to it is accepted. */
  readonly final: readonly boolean[];
  /** δ: by the state of Q′ after a node's children and by its letter, the node's state. */
  readonly vertical: readonly (readonly number[])[];
  /** δ′: by a state of Q′ and by the state of the next sibling, a state of Q′. */
  readonly horizontal: readonly (readonly number[])[];
}

/** The language of an automaton, with an algebra whose elements are built on demand. */
export function automatonLanguage(automaton: ForestAutomaton): ForestLanguage {
  const algebra = new TransitionAlgebra(automaton);
  return {
    algebra: memoised(algebra),
    letters: automaton.vertical[0].length,
    accepts: (forest) => automaton.final[algebra.reached(forest)],
  };
}

const FOREST = 0;
const LEVEL = 1;
const NESTED = 2;

/**
 * A forest acts on Q′ as a map, a row of n = |Q′| entries. A context is a map on those maps, but needs far less room:
 *
 * - with its hole among the roots, it is the forest on the left of the hole and the forest on the right;
 * - with its hole deeper, what fills the hole is read once, from one known state (`entry`), and the rest of the context
 *   sees only the state that this leads to: it is one forest for each of those n states.
 *
 * The rows are `FOREST, …map`, `LEVEL, left, right` and `NESTED, entry, …forests`.
 */
class TransitionAlgebra implements ForestAlgebra {
  readonly empty: Element;
  readonly hole: Element;
  private readonly rows = new Rows();
  /** By state of Q: the forest that is one tree with that state. */
  private readonly trees: Element[];

  constructor(private readonly automaton: ForestAutomaton) {
    const { horizontal } = automaton;
    this.empty = this.forest((state) => state);
    this.hole = this.level(this.empty, this.empty);
    this.trees = horizontal[0].map((_, tree) => this.forest((state) => horizontal[state][tree]));
  }

  /** The state of Q′ after a forest's roots. */
  reached(forest: Element): number {
    return this.run(forest, this.automaton.initial);
  }

  letter(letter: Letter): Element {
    return this.nested(this.automaton.initial, (state) => this.trees[this.automaton.vertical[state][letter]]);
  }

  concat(left: Element, right: Element): Element {
    if (left === this.empty) return right;
    if (right === this.empty) return left;
    const { rows } = this;
    if (rows.at(left, 0) !== FOREST) return this.plug(this.level(this.empty, right), left);
    if (rows.at(right, 0) !== FOREST) return this.plug(this.level(left, this.empty), right);
    return this.forest((state) => this.run(right, this.run(left, state)));
  }

  plug(context: Element, inner: Element): Element {
    const { rows } = this;
    const kind = rows.at(inner, 0);
    if (kind === NESTED) return this.nested(rows.at(inner, 1), (state) => this.plug(context, this.exit(inner, state)));

    if (rows.at(context, 0) === LEVEL) {
      const [left, right] = [rows.at(context, 1), rows.at(context, 2)];
      if (kind === FOREST) return this.concat(this.concat(left, inner), right);
      return this.level(this.concat(left, rows.at(inner, 1)), this.concat(rows.at(inner, 2), right));
    }
    const entry = rows.at(context, 1);
    if (kind === FOREST) return this.exit(context, this.run(inner, entry));
    const [left, right] = [rows.at(inner, 1), rows.at(inner, 2)];
    return this.nested(this.run(left, entry), (state) => this.exit(context, this.run(right, state)));
  }

  private run(forest: Element, state: number): number {
    return this.rows.at(forest, 1 + state);
  }

  /** The forest that a nested context becomes when what fills its hole leads to `state`. */
  private exit(context: Element, state: number): Element {
    return this.rows.at(context, 2 + state);
  }

  private forest(map: (state: number) => number): Element {
    return this.tabulate([FOREST], map);
  }

  private level(left: Element, right: Element): Element {
    return this.rows.intern(Int32Array.of(LEVEL, left, right));
  }

  private nested(entry: number, exit: (state: number) => Element): Element {
    return this.tabulate([NESTED, entry], exit);
  }

  private tabulate(head: readonly number[], entry: (state: number) => number): Element {
    const row = new Int32Array(head.length + this.automaton.horizontal.length);
    row.set(head);
    for (let index = head.length; index < row.length; index++) row[index] = entry(index - head.length);
    return this.rows.intern(row);
  }
}
