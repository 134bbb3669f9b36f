import { FALSE, type Signal, TRUE } from "./circuit.ts";
import { TooComplex } from "./diagrams.ts";
import { Mistake } from "./fault.ts";
import type { Nodes } from "./nodes.ts";
import { Scanner } from "./scanner.ts";
import { Bus, chooseWord, constant, lookUp, widthFor } from "./words.ts";

/** The most names in a `children` pattern, with repeats written out, and the most states to determinise it into. */
const MOST_STATES = 1024;
/** The most pairs of names in a pattern of which one may follow the other. */
const MOST_PAIRS = 100_000;

/** A place in the pattern, just after one of its names. */
interface Position {
  readonly index: number;
  readonly name: string;
  readonly matches: Signal;
  readonly next: Set<Position>;
  last: boolean;
}

/** A part of the pattern, as Glushkov's construction sees it. */
interface Part {
  readonly first: readonly Position[];
  readonly last: readonly Position[];
  readonly optional: boolean;
}

/** A state of the pattern's automaton: the positions that may come next, and whether the end may. */
interface State {
  readonly next: readonly Position[];
  readonly mayEnd: boolean;
}

/** Makes a part with positions of its own each time. */
type Pattern = () => Part;

const NOTHING: Part = { first: [], last: [], optional: true };

/** Where a list of children leaves the pattern, and what could have come there. */
interface Departure<Child> {
  /** Undefined where the children end too soon. */
  readonly child: Child | undefined;
  readonly expected: readonly string[];
  readonly mayEnd: boolean;
}

/** A `children` pattern: a regular expression over the names of a node's elements, members or items. */
export class ContentModel {
  /** Whether a node's children match. */
  readonly holds: Signal;
  private readonly start: State;
  private readonly positions: Position[] = [];
  private readonly scanner: Scanner;

  constructor(
    private readonly nodes: Nodes,
    text: string,
  ) {
    this.scanner = new Scanner(text);
    const whole = this.scanner.done ? NOTHING : this.choice()();
    if (!this.scanner.done) this.scanner.expected("`,` or `|` between names");
    for (const position of whole.last) position.last = true;
    if (this.positions.reduce((pairs, { next }) => pairs + next.size, 0) > MOST_PAIRS) throw new TooComplex();
    this.start = { next: whole.first, mayEnd: whole.optional };
    this.holds = this.determinised() ?? this.simulated();
  }

  /** Follows children that do not match. `has` says whether a child has a signal that depends on it alone. */
  departure<Child>(children: Iterable<Child>, has: (child: Child, signal: Signal) => boolean): Departure<Child> {
    let state = this.start;
    const leave = (child: Child | undefined): Departure<Child> => ({
      child,
      expected: [...new Set(state.next.map((position) => position.name))],
      mayEnd: state.mayEnd,
    });
    for (const child of children) {
      if (!has(child, this.nodes.principal)) continue;
      const matched = state.next.filter((position) => has(child, position.matches));
      if (matched.length === 0) return leave(child);
      state = after(matched);
    }
    return leave(undefined);
  }

  /** Determinises the pattern, and sends its state along the children. Undefined if it has too many. */
  private determinised(): Signal | undefined {
    const { circuit, principal } = this.nodes;
    const tests = [...new Set(this.positions.map((position) => position.matches))];
    const classes = circuit.cases(tests).map(({ holding, when }) => ({ when, tests: holding.map((at) => tests[at]) }));
    const ids = new Map<string, number>();
    const states: State[] = [];
    const idOf = (state: State): number => {
      const key = `${state.mayEnd} ${state.next.map((position) => position.index).sort()}`;
      if (!ids.has(key)) ids.set(key, states.push(state) - 1);
      return ids.get(key) as number;
    };
    idOf(this.start);
    const targets = classes.map((): number[] => []);
    for (const { next } of states) {
      if (states.length > MOST_STATES) return undefined;
      for (const [index, { tests }] of classes.entries()) {
        targets[index].push(idOf(after(next.filter((position) => tests.includes(position.matches)))));
      }
    }
    const words = states.map((_, state) => constant(state, widthFor(states.length)));
    const bus = Bus.one(circuit, true, words[0].length);
    const { entry } = bus;
    const stepped = classes.reduce((other, { when }, index) => {
      const next = lookUp(
        circuit,
        entry,
        targets[index].map((state) => words[state]),
      );
      return chooseWord(circuit, when, next, other);
    }, entry);
    bus.send(chooseWord(circuit, principal, stepped, entry));
    return lookUp(
      circuit,
      bus.back,
      states.map((state) => [state.mayEnd ? TRUE : FALSE]),
    )[0];
  }

  /** Sends a bit for each position along the children, and one more that says whether there was a child yet. */
  private simulated(): Signal {
    const { positions, start } = this;
    const { circuit, principal } = this.nodes;
    const bus = Bus.one(circuit, true, positions.length + 1);
    const { entry, back } = bus;
    const ways = positions.map((): Signal[] => []);
    for (const { index } of start.next) ways[index].push(circuit.not(entry[positions.length]));
    for (const { index, next } of positions) for (const successor of next) ways[successor.index].push(entry[index]);
    const stepped = positions.map(({ index, matches }) => circuit.and(matches, circuit.or(...ways[index])));
    bus.send(chooseWord(circuit, principal, [...stepped, TRUE], entry));
    const ends = positions.filter(({ last }) => last).map(({ index }) => back[index]);
    return circuit.choose(back[positions.length], circuit.or(...ends), start.mayEnd ? TRUE : FALSE);
  }

  private choice(): Pattern {
    const options = [this.sequence()];
    while (this.scanner.take("|")) options.push(this.sequence());
    return () => {
      const parts = options.map((option) => option());
      return {
        first: parts.flatMap((part) => part.first),
        last: parts.flatMap((part) => part.last),
        optional: parts.some((part) => part.optional),
      };
    };
  }

  private sequence(): Pattern {
    const items = [this.repeat()];
    while (this.scanner.take(",")) items.push(this.repeat());
    return () => items.map((item) => item()).reduce(then);
  }

  private repeat(): Pattern {
    const { scanner } = this;
    const item = this.item();
    const from = scanner.start;
    const mark = scanner.take(/[?*+]|\{\s*\d+\s*(?:,\s*\d*\s*)?\}/y);
    if (mark === undefined) return item;
    const [low, high = low] = ({ "?": "0,1", "*": "0,", "+": "1," }[mark] ?? mark.slice(1, -1)).split(",");
    const [least, most] = [Number(low), high.trim() === "" ? Number.POSITIVE_INFINITY : Number(high)];
    const copies = Number.isFinite(most) ? most : Math.max(least, 1);
    const span = { from, to: scanner.end };
    if (least > most) throw new Mistake(span, "The first number is above the second. Write `{least,most}`.");
    if (copies > MOST_STATES) {
      throw new Mistake(
        span,
        `A pattern repeats at most ${MOST_STATES} times. Use \`count(…)\` in \`require\` instead.`,
      );
    }
    return () => {
      let rest = NOTHING;
      for (let copy = copies; copy > 0; copy--) {
        const part = item();
        if (part.first.length === 0) break;
        if (copy === copies && copies !== most) then(part, part);
        rest = then(part, rest);
        if (copy > least) rest = { ...rest, optional: true };
      }
      return rest;
    };
  }

  private item(): Pattern {
    const { scanner } = this;
    if (scanner.take(/\(\s*\)/y)) return () => NOTHING;
    if (scanner.peek("(")) return scanner.bracketed("(", () => this.choice());
    const skipped = scanner.peek(/#PCDATA|text\(\)|@/y);
    if (skipped) scanner.fail("`children` skips text and attributes. Test them with `require`.", skipped);
    const test = scanner.takeNameTest() ?? scanner.expected("a name, `*` or `(`");
    const matches = this.nodes.named(test);
    return () => {
      const position = {
        index: this.positions.length,
        name: scanner.text.slice(test.from, test.to),
        matches,
        next: new Set<Position>(),
        last: false,
      };
      if (this.positions.push(position) > MOST_STATES) throw new TooComplex();
      return { first: [position], last: [position], optional: false };
    };
  }
}

/** One part after another. */
function then(left: Part, right: Part): Part {
  for (const position of left.last) for (const next of right.first) position.next.add(next);
  return {
    first: left.optional ? [...left.first, ...right.first] : left.first,
    last: right.optional ? [...left.last, ...right.last] : right.last,
    optional: left.optional && right.optional,
  };
}

/** The state after a child that matched these positions. */
function after(matched: readonly Position[]): State {
  const next = new Set<Position>();
  for (const position of matched) for (const successor of position.next) next.add(successor);
  return { next: [...next], mayEnd: matched.some((position) => position.last) };
}
