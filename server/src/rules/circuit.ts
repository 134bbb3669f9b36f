import { Rows } from "../algebra/rows.ts";
import { grown } from "../support/arrays.ts";
import { ALWAYS, type Diagram, Diagrams, NEVER, TooComplex } from "./diagrams.ts";
import type { TextTest } from "./text-tests.ts";

/** A Boolean that every node has: a gate of the circuit. */
export type Signal = number & { readonly brand?: "signal" };

export const FALSE: Signal = 0;
export const TRUE: Signal = 1;

/** The most bits that pass between two nodes. */
const MOST_CHANNELS = 1200;
const MOST_GATES = 1_000_000;
/** The most combinations that `cases` tells apart. */
const MOST_CASES = 1024;
/** The most steps of diagrams that telling them apart may take, in one circuit. */
const MOST_CASE_STEPS = 5_000_000;

/** A question that a node answers by itself. */
export type Atom =
  | { readonly type: "root" }
  /** `kinds` has one bit for each `Kind`. */
  | { readonly type: "kind"; readonly kinds: number }
  | { readonly type: "name" | "local" | "namespace" | "value"; readonly test: TextTest };

/**
 * One bit that travels round the tree: forward in document order, or backward. It reaches a node (`entry`), is sent
 * through its children (`down`), comes back from them (`back`), and goes on to the next sibling (`exit`).
 * `down` and `exit` may use older channels freely, and only `exit` may use `back`, so there is never a cycle.
 */
export interface Channel {
  readonly forward: boolean;
  readonly entry: Signal;
  readonly back: Signal;
  /** Channels that were made together share a group. */
  readonly group: number;
  down: Signal;
  exit: Signal;
}

// A gate is a row of three: a choice's test and its two results, or one of these tags and an index.
const CONSTANT = -1;
const ATOM = -2;
const INPUT = -3;

/**
 * A rule's two-way automaton: the same circuit sits on every node, wired to its neighbours by channels.
 * Channel `c` has the inputs `2c` (entry) and `2c + 1` (back).
 */
export class Circuit {
  readonly atoms: Atom[] = [];
  readonly channels: Channel[] = [];
  /** What the rule says of a node: for most rules only "it fails". */
  readonly marks: Signal[] = [];
  readonly root: Signal;
  private readonly gates = new Rows();
  private readonly row = new Int32Array(3);
  private readonly named = new Map<string, Signal>();
  /** By gate: twice the number of the evaluator that last worked it out, plus its value. */
  private values = new Float64Array(0);
  private evaluators = 0;
  private free: { diagrams: Diagrams; read: (signal: Signal) => Diagram } | undefined;

  constructor() {
    this.gate(CONSTANT, 0, 0);
    this.gate(CONSTANT, 1, 0);
    this.root = this.atom({ type: "root" });
  }

  atom(atom: Atom): Signal {
    const key = "test" in atom ? atom.test.key : "kinds" in atom ? atom.kinds : "";
    return this.once(`${atom.type} ${key}`, () => this.gate(ATOM, this.atoms.push(atom) - 1, 0));
  }

  /** Builds a signal only the first time that its key is asked for. */
  once(key: string, build: () => Signal): Signal {
    const signal = this.named.get(key) ?? build();
    this.named.set(key, signal);
    return signal;
  }

  /** A new channel that carries nothing yet. Diagrams test channels in the order of their making. */
  channel(forward: boolean, group = this.channels.length): Channel {
    const index = this.channels.length;
    if (index >= MOST_CHANNELS) throw new TooComplex();
    const [entry, back] = [this.gate(INPUT, 2 * index, 0), this.gate(INPUT, 2 * index + 1, 0)];
    this.channels.push({ forward, entry, back, group, down: FALSE, exit: FALSE });
    return this.channels[index];
  }

  choose(test: Signal, yes: Signal, no: Signal): Signal {
    if (test === TRUE || yes === no) return yes;
    if (test === FALSE) return no;
    return yes === TRUE && no === FALSE ? test : this.gate(test, yes, no);
  }

  not(signal: Signal): Signal {
    return this.choose(signal, FALSE, TRUE);
  }

  and(...signals: Signal[]): Signal {
    return signals.reduce((all, signal) => this.choose(all, signal, FALSE), TRUE);
  }

  or(...signals: Signal[]): Signal {
    return signals.reduce((any, signal) => this.choose(any, TRUE, signal), FALSE);
  }

  /** Gives signals as diagrams, from those of the atoms and the inputs. */
  reader(diagrams: Diagrams, atom: (index: number) => Diagram, input: (index: number) => Diagram) {
    const { gates } = this;
    const known = new Map<Signal, Diagram>();
    const read = (signal: Signal): Diagram => {
      if (signal <= TRUE) return signal === TRUE ? ALWAYS : NEVER;
      let diagram = known.get(signal);
      if (diagram !== undefined) return diagram;
      const [first, yes, no] = [gates.at(signal, 0), gates.at(signal, 1), gates.at(signal, 2)];
      if (first < 0) diagram = first === ATOM ? atom(yes) : input(yes);
      else {
        const test = read(first);
        diagram = diagrams.choose(test, test === NEVER ? NEVER : read(yes), test === ALWAYS ? NEVER : read(no));
      }
      known.set(signal, diagram);
      return diagram;
    };
    return read;
  }

  /** Tells the signals of one node, from 1 or 0 for each atom and from its inputs. */
  evaluator(atoms: Uint8Array, input: (index: number) => boolean): (signal: Signal) => boolean {
    this.values = grown(this.values, this.gates.size);
    const { gates, values } = this;
    const stamp = 2 * ++this.evaluators;
    const holds = (signal: Signal): boolean => {
      if (signal <= TRUE) return signal === TRUE;
      if (values[signal] === stamp || values[signal] === stamp + 1) return values[signal] > stamp;
      const first = gates.at(signal, 0);
      const second = gates.at(signal, 1);
      let value: boolean;
      if (first < 0) value = first === ATOM ? atoms[second] === 1 : input(second);
      else value = holds(holds(first) ? second : gates.at(signal, 2));
      values[signal] = stamp + Number(value);
      return value;
    };
    return holds;
  }

  /** The channels whose `entry` only their own group's `exit` reads: no mark in a run of siblings depends on it. */
  passing(): boolean[] {
    const passing = this.channels.map(() => true);
    const scan = (signals: Signal[], own: number): void => {
      const seen = new Set(signals);
      for (const signal of seen) {
        const [first, second, third] = this.gates.row(signal);
        if (first >= 0) seen.add(first).add(second).add(third);
        else if (first === INPUT && second % 2 === 0 && this.channels[second / 2].group !== own) {
          passing[second / 2] = false;
        }
      }
    };
    scan([...this.marks, ...this.channels.map((channel) => channel.down)], -1);
    const groups = new Set(this.channels.map((channel) => channel.group));
    const members = (group: number): Channel[] => this.channels.filter((channel) => channel.group === group);
    for (const group of groups)
      scan(
        members(group).map((channel) => channel.exit),
        group,
      );
    const read = new Set(this.channels.filter((_, index) => !passing[index]).map((channel) => channel.group));
    return this.channels.map((channel) => !read.has(channel.group));
  }

  /** The combinations of these signals that a node may have: the indices of the true ones, and when that is so. */
  cases(signals: readonly Signal[]): { holding: number[]; when: Signal }[] {
    let cases = [{ holding: [] as number[], when: TRUE }];
    for (const [index, signal] of signals.entries()) {
      if (signal === FALSE) continue;
      cases = cases
        .flatMap(({ holding, when }) => [
          { holding, when: this.and(when, this.not(signal)) },
          { holding: [...holding, index], when: this.and(when, signal) },
        ])
        .filter(({ when }) => this.possible(when));
      if (cases.length > MOST_CASES) throw new TooComplex();
    }
    return cases;
  }

  /** False only where no node has this signal. All that it knows of atoms is that a node has one name. */
  private possible(signal: Signal): boolean {
    if (!this.free) {
      const diagrams = new Diagrams(MOST_CASE_STEPS);
      const taken = new Map<string, Diagram>();
      let variables = 0;
      const atom = (index: number): Diagram => {
        const atom = this.atoms[index];
        const own = diagrams.of(variables++);
        if (!("test" in atom) || atom.test.only === undefined) return own;
        const others = taken.get(atom.type) ?? NEVER;
        taken.set(atom.type, diagrams.or(others, own));
        return diagrams.choose(others, NEVER, own);
      };
      this.free = { diagrams, read: this.reader(diagrams, atom, () => diagrams.of(variables++)) };
    }
    return this.free.read(signal) !== NEVER;
  }

  private gate(first: number, second: number, third: number): Signal {
    if (this.gates.size >= MOST_GATES) throw new TooComplex();
    this.row[0] = first;
    this.row[1] = second;
    this.row[2] = third;
    return this.gates.intern(this.row);
  }
}
