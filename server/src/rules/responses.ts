import type { Element } from "../algebra/algebra.ts";
import { Rows } from "../algebra/rows.ts";
import { Port, type Response, type Wiring } from "../engine/locate.ts";
import { grown } from "../support/arrays.ts";
import type { Facts } from "./alphabet.ts";
import type { Signal } from "./circuit.ts";
import { type CircuitAlgebra, downAt, exitAt } from "./circuit-algebra.ts";

// An answer is six entries: the message sent at each port, then these.
const MARKS = 4;
const SIGNATURE = 5;
const ANSWER = 6;

/** The elements of a circuit's algebra on real inputs. A message is a bit for each channel that runs its way. */
export class Responses implements Wiring {
  private readonly messages = new Rows();
  /** By response: the element, and the message heard at each port. */
  private readonly questions = new Rows();
  private readonly signatures = new Rows();
  private answers = new Int32Array(0);
  private readonly question = new Int32Array(5);
  private readonly passing: readonly boolean[];

  constructor(readonly algebra: CircuitAlgebra) {
    this.messages.intern(new Int32Array(algebra.circuit.channels.length));
    this.passing = algebra.circuit.passing();
  }

  /** A measure of the memory and the work that these tables and the algebra's have taken. */
  get size(): number {
    const { diagrams, elements, marksAt } = this.algebra;
    return diagrams.size + diagrams.steps / 32 + ((elements.size + this.questions.size) * (marksAt + 8)) / 8;
  }

  respond(element: Element, before: number, after: number, first: number, last: number): Response {
    const { question, questions } = this;
    question[0] = element;
    question[1] = before;
    question[2] = after;
    question[3] = first;
    question[4] = last;
    const known = questions.size;
    const response = questions.intern(question);
    if (response === known) this.answer(response);
    return response;
  }

  heard(response: Response, port: number): number {
    return this.questions.at(response, 1 + port);
  }

  sent(response: Response, port: number): number {
    return this.answers[ANSWER * response + port];
  }

  marks(response: Response): number {
    return this.answers[ANSWER * response + MARKS];
  }

  signature(response: Response): number {
    return this.answers[ANSWER * response + SIGNATURE];
  }

  /** Tells any signal of a node. Without its response, only those that depend on the node alone are right. */
  probe(facts: Facts, response?: Response): (signal: Signal) => boolean {
    const { circuit, elements } = this.algebra;
    const inputs = response === undefined ? undefined : this.inputs(response);
    const leaf = response !== undefined && elements.at(this.questions.at(response, 0), 0) === 0;
    const holds = circuit.evaluator(facts, (index): boolean =>
      leaf && index & 1 ? holds(circuit.channels[index >> 1].down) : inputs?.[index] === 1,
    );
    return holds;
  }

  private inputs(response: Response): Uint8Array {
    const { channels } = this.algebra.circuit;
    const inputs = new Uint8Array(2 * channels.length);
    for (const [index, { forward }] of channels.entries()) {
      inputs[2 * index] = this.messages.at(this.heard(response, forward ? Port.Before : Port.After), index);
      inputs[2 * index + 1] = this.messages.at(this.heard(response, forward ? Port.Last : Port.First), index);
    }
    return inputs;
  }

  private answer(response: Response): void {
    const { circuit, diagrams, elements, marksAt } = this.algebra;
    const { channels } = circuit;
    const row = elements.row(this.questions.at(response, 0));
    const inputs = this.inputs(response);
    const bit = (at: number): number => Number(diagrams.holds(row[at], inputs));
    const sent = Object.keys(Port).map(() => new Int32Array(channels.length));
    const heeded = Int32Array.from(inputs);
    for (const [index, { forward }] of channels.entries()) {
      sent[forward ? Port.After : Port.Before][index] = bit(exitAt(index));
      sent[forward ? Port.First : Port.Last][index] = bit(downAt(index));
      if (this.passing[index]) heeded[2 * index] = 0;
    }
    const marks = circuit.marks.reduce((bits, _, index) => bits | (bit(marksAt + index) << index), 0);
    this.answers = grown(this.answers, ANSWER * (response + 1));
    const answer = [...sent.map((message) => this.messages.intern(message)), marks, this.signatures.intern(heeded) + 1];
    this.answers.set(answer, ANSWER * response);
  }
}
