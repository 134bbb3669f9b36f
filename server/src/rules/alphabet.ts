import type { Letter } from "../algebra/algebra.ts";
import { Kind } from "../document/forest.ts";
import type { Atom, Circuit } from "./circuit.ts";
import { type Diagram, Diagrams, NEVER, TooComplex, withinBudget } from "./diagrams.ts";

/** What a rule knows of a node: 1 or 0 for each atom of its circuit. */
export type Facts = Uint8Array;

/** In place of a fact that may be either. */
export const OPEN = 2;

/** The most letters that facts left open may lead to. */
const MOST_OPEN_LETTERS = 64;

/** The letter of what rules do not see. Its element is the bare hole. */
export const UNSEEN: Letter = 0;

/** The most steps of diagrams that working out one letter may take. */
const MOST_LETTER_STEPS = 500_000;

export type TextAtom = Extract<Atom, { test: unknown }>;

/** A rule's letters: the classes of nodes on which its circuit does the same. They are numbered as they are met. */
export class Alphabet {
  private readonly diagrams = new Diagrams(0);
  /** The work that has proved too costly once, and is not tried again. */
  private readonly spent = { letters: false, open: false };
  /** By letter, the facts of the first node that had it. */
  private readonly facts: (Facts | undefined)[] = [undefined];
  private readonly byOutputs = new Map<string, Letter>();
  private readonly byFacts = new Map<string, Letter>();
  private readonly needs = new Map<string, readonly TextAtom[]>();

  constructor(private readonly circuit: Circuit) {}

  /** `holds` answers the tests of names and values. */
  factsOf(kind: number, root: boolean, holds: (atom: TextAtom) => boolean): Facts {
    return Uint8Array.from(this.circuit.atoms, (atom) => {
      if (atom.type === "kind") return (atom.kinds >> kind) & 1;
      return Number(atom.type === "root" ? root : holds(atom));
    });
  }

  /** The value tests that make a difference to a node with these other facts; all, where that cannot be told. */
  valueTests(kind: number, facts: Facts): readonly TextAtom[] {
    const { atoms, channels } = this.circuit;
    if (kind === Kind.Namespace || !atoms.some((atom) => atom.type === "value")) return [];
    const key = facts.join("");
    let tests = this.needs.get(key);
    if (!tests) {
      const { diagrams } = this;
      const first = 2 * channels.length;
      const open = facts.map((fact, index) => (atoms[index].type === "value" ? OPEN : fact));
      const support = withinBudget(() => diagrams.support(this.ownOutputs(open)));
      const matters = (index: number): boolean => support?.has(first + index) ?? true;
      tests = atoms.filter((atom, index): atom is TextAtom => atom.type === "value" && matters(index));
      this.needs.set(key, tests);
    }
    return tests;
  }

  letterOf(kind: number, facts: Facts): Letter {
    if (kind === Kind.Namespace) return UNSEEN;
    const key = facts.join("");
    let letter = this.byFacts.get(key);
    if (letter === undefined) {
      const outputs = `${facts[ROOT]} ${this.ownOutputs(facts)}`;
      letter = this.byOutputs.get(outputs) ?? this.facts.push(facts) - 1;
      this.byOutputs.set(outputs, letter);
      this.byFacts.set(key, letter);
    }
    return letter;
  }

  /** The letters that some facts give, with those that are `OPEN` filled in in every way. */
  lettersOf(kind: number, facts: Facts): Letter[] {
    let ways = [facts];
    for (const [index, fact] of facts.entries()) {
      if (fact !== OPEN) continue;
      const both = ways.flatMap((way) => [way.with(index, 0), way.with(index, 1)]);
      ways = [...new Map(both.map((way) => [this.ownOutputs(way).join(), way])).values()];
      if (ways.length > MOST_OPEN_LETTERS) throw new TooComplex();
    }
    return ways.map((way) => this.letterOf(kind, way));
  }

  /** Each channel's `exit` and `down`, then the marks, as functions of the inputs. Undefined for `UNSEEN`. */
  outputs(letter: Letter, diagrams?: Diagrams): Diagram[] | undefined {
    const facts = this.facts[letter];
    if (!facts) return undefined;
    return diagrams ? this.evaluate(diagrams, (index) => facts[index]) : this.ownOutputs(facts);
  }

  /** An open fact is a variable after those of the inputs. */
  private ownOutputs(facts: Facts): Diagram[] {
    const work = facts.includes(OPEN) ? "open" : "letters";
    if (this.spent[work]) throw new TooComplex();
    this.diagrams.allow(MOST_LETTER_STEPS);
    // It stays set if the evaluation throws.
    this.spent[work] = true;
    const first = 2 * this.circuit.channels.length;
    const atom = (index: number): Diagram => (facts[index] === OPEN ? this.diagrams.of(first + index) : facts[index]);
    const outputs = this.evaluate(this.diagrams, atom);
    this.spent[work] = false;
    return outputs;
  }

  /** A root hears nothing from its siblings and tells them nothing. */
  private evaluate(diagrams: Diagrams, atom: (index: number) => Diagram): Diagram[] {
    const { circuit } = this;
    diagrams.step();
    const root = atom(ROOT) !== NEVER;
    const read = circuit.reader(diagrams, atom, (input) => (root && input % 2 === 0 ? NEVER : diagrams.of(input)));
    const wires = circuit.channels.flatMap(({ exit, down }) => [root ? NEVER : read(exit), read(down)]);
    return [...wires, ...circuit.marks.map(read)];
  }
}

/** The index of the atom that every circuit makes first. */
const ROOT = 0;
