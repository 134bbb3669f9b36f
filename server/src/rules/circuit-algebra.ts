import type { Element, ForestAlgebra, Letter } from "../algebra/algebra.ts";
import { Rows } from "../algebra/rows.ts";
import { grown } from "../support/arrays.ts";
import type { Alphabet } from "./alphabet.ts";
import type { Circuit } from "./circuit.ts";
import { ALWAYS, type Diagram, Diagrams, NEVER } from "./diagrams.ts";

// An element is a row: 1 for a context, then `exit` and `down` for each channel, then "some node has it" for each mark.
export const exitAt = (channel: number): number => 1 + 2 * channel;
export const downAt = (channel: number): number => 2 + 2 * channel;

/**
 * The forest algebra of a circuit. An element is what a forest or a context does with the channels that cross its
 * border, as one diagram for each output. There are finitely many, and they are built as they are met.
 */
export class CircuitAlgebra implements ForestAlgebra {
  readonly diagrams: Diagrams;
  readonly elements = new Rows();
  readonly empty: Element;
  readonly hole: Element;
  /** Where the marks start in a row. */
  readonly marksAt: number;
  private readonly row: Int32Array;
  /** What the current operation has made of a diagram: at 2 × diagram for one operand, and next to it for the other. */
  private substituted = new Int32Array(0);
  private stamps = new Int32Array(0);
  private stamp = 0;

  /**
   * With `verdictOnly`, all that is sure to have the first mark is one element. Marked nodes cannot be found then.
   * It does no work until `diagrams` is allowed some steps.
   */
  constructor(
    readonly circuit: Circuit,
    private readonly alphabet: Alphabet,
    private readonly verdictOnly = false,
  ) {
    const { channels, marks } = circuit;
    const diagrams = new Diagrams(0);
    this.diagrams = diagrams;
    this.marksAt = exitAt(channels.length);
    this.row = new Int32Array(this.marksAt + marks.length);
    const none = marks.map(() => NEVER);
    this.empty = this.intern([0, ...channels.flatMap((_, index) => [diagrams.of(2 * index), NEVER]), ...none]);
    const through = channels.flatMap((_, index) => [diagrams.of(2 * index + 1), diagrams.of(2 * index)]);
    this.hole = this.intern([1, ...through, ...none]);
  }

  letter(letter: Letter): Element {
    const outputs = this.alphabet.outputs(letter, this.diagrams);
    return outputs ? this.intern([1, ...outputs]) : this.hole;
  }

  concat(left: Element, right: Element): Element {
    if (left === this.empty || right === this.empty) return left === this.empty ? right : left;
    const { elements, row, diagrams } = this;
    const { channels } = this.circuit;
    /** The operand that a channel reaches first. */
    const leading = (channel: number): number => (channels[channel].forward ? 0 : 1);
    const output = this.substitution([left, right], (side, input) => {
      const channel = input >> 1;
      return input & 1 || side === leading(channel) ? diagrams.of(input) : output(1 - side, exitAt(channel));
    });
    const holed = elements.at(right, 0);
    row[0] = elements.at(left, 0) | holed;
    for (let channel = 0; channel < channels.length; channel++) {
      row[exitAt(channel)] = output(1 - leading(channel), exitAt(channel));
      row[downAt(channel)] = output(holed, downAt(channel));
    }
    return this.withMarks(output);
  }

  plug(context: Element, inner: Element): Element {
    if (context === this.hole || inner === this.hole) return context === this.hole ? inner : context;
    const { row, diagrams } = this;
    const output = this.substitution([context, inner], (side, input) => {
      if (side === (input & 1)) return diagrams.of(input);
      return side === 0 ? output(1, exitAt(input >> 1)) : output(0, downAt(input >> 1));
    });
    row[0] = this.elements.at(inner, 0);
    for (let channel = 0; channel < this.circuit.channels.length; channel++) {
      row[exitAt(channel)] = output(0, exitAt(channel));
      row[downAt(channel)] = output(1, downAt(channel));
    }
    return this.withMarks(output);
  }

  /** Whether a forest of roots has a node with the first mark. */
  isMarked(roots: Element): boolean {
    return this.elements.at(roots, this.marksAt) !== NEVER;
  }

  /** Gives an operand's output with each of its inputs replaced by what it is wired to. Wires have no cycle. */
  private substitution(operands: readonly Element[], wired: (side: number, input: number) => Diagram) {
    const { diagrams, elements } = this;
    const stamp = ++this.stamp;
    this.stamps = grown(this.stamps, 2 * diagrams.size);
    this.substituted = grown(this.substituted, 2 * diagrams.size);
    const { stamps, substituted } = this;
    const replace = (side: number, diagram: Diagram): Diagram => {
      if (diagram <= ALWAYS) return diagram;
      const at = 2 * diagram + side;
      if (stamps[at] === stamp) return substituted[at];
      diagrams.step();
      const test = wired(side, diagrams.variable[diagram]);
      const high = test === NEVER ? NEVER : replace(side, diagrams.high[diagram]);
      const low = test === ALWAYS ? NEVER : replace(side, diagrams.low[diagram]);
      substituted[at] = diagrams.choose(test, high, low);
      stamps[at] = stamp;
      return substituted[at];
    };
    return (side: number, index: number): Diagram => replace(side, elements.at(operands[side], index));
  }

  private withMarks(output: (side: number, index: number) => Diagram): Element {
    const { row } = this;
    for (let at = this.marksAt; at < row.length; at++) row[at] = this.diagrams.or(output(0, at), output(1, at));
    return this.intern(row);
  }

  private intern(values: ArrayLike<number>): Element {
    const { row, marksAt } = this;
    if (values !== row) row.set(values);
    if (this.verdictOnly && row[marksAt] === ALWAYS) row.fill(NEVER, 1, marksAt);
    return this.elements.intern(row);
  }
}
