import type { Letter } from "../algebra/algebra.ts";
import { Kind } from "../document/forest.ts";
import type { Atom, Circuit } from "./circuit.ts";
import { type Diagram, Diagrams, NEVER } from "./diagrams.ts";

/** What a rule knows of a node: 1 or 0 for each atom of its circuit. */
export type Facts = Uint8Array;

/** The letter of what rules do not see. Its element is the bare hole. */
export const UNSEEN: Letter = 0;

export type TextAtom = Extract<Atom, { test: unknown }>;

/** A rule's letters: the classes of nodes on which its circuit does the same. They are numbered as they are met. */
export class Alphabet {
  private readonly diagrams = new Diagrams();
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

  /** The value tests that make a difference to a node with these other facts. */
  valueTests(kind: number, facts: Facts): readonly TextAtom[] {
    const { atoms, channels } = this.circuit;
    if (kind === Kind.Namespace || !atoms.some((atom) => atom.type === "value")) return [];
    const key = facts.join("");
    let tests = this.needs.get(key);
    if (!tests) {
      const { diagrams } = this;
      const first = 2 * channels.length;
      const open = (index: number): Diagram =>
        atoms[index].type === "value" ? diagrams.of(first + index) : facts[index];
      const support = diagrams.support(this.evaluate(diagrams, open));
      tests = atoms.filter((atom, index): atom is TextAtom => atom.type === "value" && support.has(first + index));
      this.needs.set(key, tests);
    }
    return tests;
  }

  letterOf(kind: number, facts: Facts): Letter {
    if (kind === Kind.Namespace) return UNSEEN;
    const key = facts.join("");
    let letter = this.byFacts.get(key);
    if (letter === undefined) {
      const outputs = `${facts[ROOT]} ${this.evaluate(this.diagrams, (index) => facts[index])}`;
      letter = this.byOutputs.get(outputs) ?? this.facts.push(facts) - 1;
      this.byOutputs.set(outputs, letter);
      this.byFacts.set(key, letter);
    }
    return letter;
  }

  /** Each channel's `exit` and `down`, then the marks, as functions of the inputs. Undefined for `UNSEEN`. */
  outputs(letter: Letter, diagrams = this.diagrams): Diagram[] | undefined {
    const facts = this.facts[letter];
    return facts && this.evaluate(diagrams, (index) => facts[index]);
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
