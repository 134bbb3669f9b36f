import { type Channel, type Circuit, FALSE, type Signal, TRUE } from "./circuit.ts";
import type { Operator } from "./syntax.ts";

/** A number that every node has, lowest bit first. */
export type Word = readonly Signal[];

/** A monoid on words, whose neutral element is 0. */
export interface Tally {
  readonly width: number;
  readonly commutative: boolean;
  add(left: Word, right: Word): Word;
}

/** Up to this width, a full counter forgets its low bits. Wider ones let them run on, which keeps diagrams small. */
const MOST_TIDY_BITS = 8;

/** The bits needed to tell `count` values apart. */
export function widthFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

export function constant(value: number, width: number): Word {
  return Array.from({ length: width }, (_, bit) => ((value >> bit) & 1 ? TRUE : FALSE));
}

/** 1 where the signal holds, else 0. */
export function unit(signal: Signal, width: number): Word {
  return Array.from({ length: width }, (_, bit) => (bit === 0 ? signal : FALSE));
}

export function chooseWord(circuit: Circuit, test: Signal, yes: Word, no: Word): Word {
  return yes === no ? yes : yes.map((bit, index) => circuit.choose(test, bit, no[index]));
}

/** The entry of a table at an index that a word holds. Past its end, the first entry. */
export function lookUp(circuit: Circuit, index: Word, table: readonly Word[]): Word {
  const from = (bit: number, base: number): Word => {
    if (base >= table.length) return table[0];
    if (bit < 0) return table[base];
    return chooseWord(circuit, index[bit], from(bit - 1, base + 2 ** bit), from(bit - 1, base));
  };
  return from(index.length - 1, 0);
}

function atLeast(circuit: Circuit, word: Word, least: number): Signal {
  if (least <= 0) return TRUE;
  if (least >= 2 ** word.length) return FALSE;
  return word.reduce((rest, bit, at) => ((least >> at) & 1 ? circuit.and(bit, rest) : circuit.or(bit, rest)), TRUE);
}

/** The highest threshold that `compare` asks about. */
export function threshold(operator: Operator, value: number): number {
  return operator === "<" || operator === ">=" ? Math.ceil(value) : Math.floor(value) + 1;
}

export function compare(circuit: Circuit, word: Word, operator: Operator, value: number): Signal {
  const above = atLeast(circuit, word, threshold(operator, value));
  if (operator === ">" || operator === ">=") return above;
  if (operator === "<" || operator === "<=") return circuit.not(above);
  const equal = Number.isInteger(value) ? circuit.and(atLeast(circuit, word, value), circuit.not(above)) : FALSE;
  return operator === "=" ? equal : circuit.not(equal);
}

/** Counts exactly below `top`. The highest bit, once set, stays. */
export function counter(circuit: Circuit, top: number): Tally {
  const width = widthFor(top) + 1;
  const add = (left: Word, right: Word): Word => {
    const bits = sum(circuit, left.slice(0, -1), right.slice(0, -1));
    const full = circuit.or(left[width - 1], right[width - 1], bits[width - 1]);
    const low = bits.slice(0, -1).map((bit) => (width > MOST_TIDY_BITS ? bit : circuit.choose(full, FALSE, bit)));
    return [...low, full];
  };
  return { width, commutative: true, add };
}

export function modulo(circuit: Circuit, modulus: number): Tally {
  const width = Math.max(1, widthFor(modulus));
  const reduced = (word: Word): Word => {
    const less = sum(circuit, word, constant(-modulus, word.length));
    return chooseWord(circuit, atLeast(circuit, word, modulus), less.slice(0, width), word);
  };
  return { width, commutative: true, add: (left, right) => reduced(sum(circuit, reduced(left), reduced(right))) };
}

/** Keeps the first of some Booleans, as the bits "there is one" and "it is true". */
export function earliest(circuit: Circuit): Tally {
  return { width: 2, commutative: false, add: (left, right) => chooseWord(circuit, left[0], left, right) };
}

/** The sum, one bit wider. */
function sum(circuit: Circuit, left: Word, right: Word): Word {
  const differ = (a: Signal, b: Signal): Signal => (b === FALSE ? a : circuit.choose(a, circuit.not(b), b));
  let carry = FALSE;
  const bits = left.map((bit, index) => {
    const one = differ(bit, right[index]);
    const digit = differ(one, carry);
    carry = circuit.choose(one, carry, bit);
    return digit;
  });
  return [...bits, carry];
}

/** Channels that carry a word. */
export class Bus {
  private readonly channels: Channel[] = [];

  /** Buses of one width, their bits interleaved from the highest, so that a sum of them has a small diagram. */
  static many(circuit: Circuit, forwards: readonly boolean[], width: number): Bus[] {
    const group = circuit.channels.length;
    const buses = forwards.map(() => new Bus());
    for (let bit = width - 1; bit >= 0; bit--) {
      for (const [index, bus] of buses.entries()) bus.channels[bit] = circuit.channel(forwards[index], group);
    }
    return buses;
  }

  static one(circuit: Circuit, forward: boolean, width: number): Bus {
    return Bus.many(circuit, [forward], width)[0];
  }

  get entry(): Word {
    return this.channels.map((channel) => channel.entry);
  }

  get back(): Word {
    return this.channels.map((channel) => channel.back);
  }

  /** Says what leaves a node, and what it sends through its children: by default, 0. */
  send(exit: Word, down?: Word): void {
    for (const [bit, channel] of this.channels.entries()) {
      channel.exit = exit[bit];
      channel.down = down?.[bit] ?? FALSE;
    }
  }
}
