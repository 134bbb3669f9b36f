import { compilePattern, type Pattern } from "../patterns/index.ts";
import type { Operator } from "./syntax.ts";

/** A deterministic machine that reads a text in pieces. Its states are small integers. */
export interface Machine {
  readonly start: number;
  step(state: number, text: string): number;
}

export interface Stream extends Machine {
  accepts(state: number): boolean | undefined;
}

/** A machine that remembers the text so far, for as long as that is `wanted`. */
export function spelling(wanted: (text: string) => boolean): Machine & { text(state: number): string | undefined } {
  const texts = [undefined, ""];
  const states = new Map([["", 1]]);
  const step = (state: number, piece: string): number => {
    const text = texts[state] + piece;
    if (state === 0 || !wanted(text)) return 0;
    if (!states.has(text)) states.set(text, texts.push(text) - 1);
    return states.get(text) as number;
  };
  return { start: 1, step, text: (state) => texts[state] };
}

/** A test of a name or a value against a literal. */
export interface TextTest {
  /** The test as a condition on `.`. Tests with equal keys are the same. */
  readonly key: string;
  /** Undefined where a regular expression takes too much work. */
  holds(text: string): boolean | undefined;
  /** The test for a text that comes in pieces; undefined where it needs the text whole. */
  stream(): Stream | undefined;
  /** The one text that passes, if only one does. */
  readonly only?: string;
  /** The one text that gets another result than all the others, if only one does. */
  readonly literal?: string;
  /** Texts on each side of the test, as far as they can be told without a search. */
  samples(): readonly string[];
  /** For a test that samples do not exhaust, a character of each class that it tells apart. */
  readonly characters?: string;
  /** Set where a search with those characters can still miss a result. */
  readonly opaque?: boolean;
}

/** The characters of a text, each with the next one: together they start every range that the text's own delimit. */
export function withSuccessors(text: string): string {
  const successor = (character: string): string =>
    String.fromCodePoint(((character.codePointAt(0) ?? 0) + 1) % 0x110000);
  return Array.from(text, (character) => character + successor(character)).join("");
}

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function satisfies<Value>(left: Value, operator: Operator, right: Value): boolean {
  if (operator === "=") return left === right;
  if (operator === "!=") return left !== right;
  if (operator === "<") return left < right;
  if (operator === "<=") return left <= right;
  return operator === ">" ? left > right : left >= right;
}

function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** Compares with a string, code unit by code unit. */
export function textIs(operator: Operator, literal: string): TextTest {
  // A state up to the literal's length counts the units that agree so far.
  const [less, greater] = [literal.length + 1, literal.length + 2];
  const stream: Stream = {
    start: 0,
    step(state, text) {
      if (state >= less) return state;
      if (literal.startsWith(text, state)) return state + text.length;
      return text < literal.slice(state) ? less : greater;
    },
    accepts: (state) => satisfies(state === greater ? 1 : state === literal.length ? 0 : -1, operator, 0),
  };
  return {
    key: `. ${operator} ${quoted(literal)}`,
    holds: (text) => satisfies(text, operator, literal),
    stream: () => stream,
    only: operator === "=" ? literal : undefined,
    samples: () => [literal],
    ...(operator === "=" || operator === "!=" ? { literal } : { characters: `\t${withSuccessors(literal)}` }),
  };
}

const NUMBER = /^[ \t\r\n]*-?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)[ \t\r\n]*$/;
/** A longer text is not a number, unless it is nearly all white space. */
const MOST_DIGITS = 1100;

/** XPath's `number()`, with exponents. */
export function numberOf(text: string): number {
  return NUMBER.test(text) && (text.length <= MOST_DIGITS || text.trim().length <= MOST_DIGITS)
    ? Number(text)
    : Number.NaN;
}

export function numberIs(operator: Operator, literal: number): TextTest {
  const holds = (text: string): boolean => satisfies(numberOf(text), operator, literal);
  const stream = lazy((): Stream => {
    // A state stands for the text so far, while that may become a number.
    const texts = ["NaN", ""];
    const states = new Map([["", 1]]);
    const step = (state: number, piece: string): number => {
      if (state === 0 || /[^\s\d.eE+Infity-]/.test(piece)) return 0;
      const text = (texts[state] + piece).replace(/^[ \t\r\n]+/, "").replace(/[ \t\r\n]+/g, " ");
      if (text.length > MOST_DIGITS + 1 || / ./.test(text)) return 0;
      if (!states.has(text)) states.set(text, texts.push(text) - 1);
      return states.get(text) as number;
    };
    return { start: 1, step, accepts: (state) => holds(texts[state]) };
  });
  const near = Math.max(Math.abs(literal), 1) * 1e-12;
  const samples = () =>
    [literal, literal + 1, literal - 1, literal + near, literal - near, literal.toExponential()].map(String);
  return { key: `. ${operator} ${literal}`, holds, stream, samples };
}

/** The longest text that is made up to show a length. */
const MOST_SAMPLE_LENGTH = 100_000;

export function lengthIs(operator: Operator, literal: number): TextTest {
  const cap = Math.min(Math.max(0, Math.floor(literal) + 1), 2 ** 30);
  const step = (state: number, text: string): number => {
    let length = state;
    for (let at = 0; at < text.length && length < cap; length++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
    return length;
  };
  const accepts = (length: number): boolean => satisfies(length, operator, literal);
  const lengths = [cap - 2, cap - 1, cap].filter((length) => length >= 0 && length <= MOST_SAMPLE_LENGTH);
  return {
    key: `string-length() ${operator} ${literal}`,
    holds: (text) => accepts(step(0, text)),
    stream: () => ({ start: 0, step, accepts }),
    samples: () => lengths.map((length) => "x".repeat(length)),
    characters: "",
  };
}

const AFFIXES = {
  contains: { holds: (text: string, part: string) => text.includes(part), before: "", after: "" },
  "starts-with": { holds: (text: string, part: string) => text.startsWith(part), before: "^", after: "" },
  "ends-with": { holds: (text: string, part: string) => text.endsWith(part), before: "", after: "$" },
};

type Affix = keyof typeof AFFIXES;

export function hasAffix(affix: Affix, part: string): TextTest {
  const { holds, before, after } = AFFIXES[affix];
  const stream = lazy(() => {
    const pattern = compilePattern(before + part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + after);
    return "fault" in pattern ? undefined : pattern.stream;
  });
  const samples = () => [part, `${part}x`, `x${part}`];
  return { key: `${affix}(., ${quoted(part)})`, holds: (text) => holds(text, part), stream, samples, characters: part };
}

/** `contains('a b c', .)` and the like, where the literal comes first. */
export function isAffixOf(affix: Affix, whole: string): TextTest {
  const holds = (text: string): boolean => AFFIXES[affix].holds(whole, text);
  const { start, step, text } = spelling((part) => whole.includes(part));
  const stream: Stream = { start, step, accepts: (state) => state !== 0 && holds(text(state) ?? "") };
  return {
    key: `${affix}(${quoted(whole)}, .)`,
    holds,
    stream: () => stream,
    samples: () => [whole],
    characters: whole,
  };
}

/** The first character of each range that `.`, `\d`, `\s`, `\w`, `\b` and their opposites tell apart. */
const CLASS_STARTS = "aA0_ !:[`{\t\n\v\r\0\x0e\x7fé\u00a0\u2028😀";

export function matches(pattern: Pattern, flags: string): TextTest {
  const { source } = pattern;
  const written = withSuccessors(source.match(/.(?=-)|(?<=-)./gsu)?.join("") ?? "") + source;
  const caseless = /i/.test(flags) || /\(\?[ms]*i/.test(source);
  return {
    key: `matches(., ${quoted(source)}${flags && `, ${quoted(flags)}`})`,
    holds: (text) => pattern.test(text),
    stream: () => pattern.stream,
    samples: () => source.match(/[\p{L}\p{N}_-]+/gu) ?? [],
    characters: (caseless ? written.toLowerCase() + written.toUpperCase() : "") + written + CLASS_STARTS,
    // These escapes stand for characters that the source does not show.
    opaque: pattern.stream === undefined || /\\[cfpPux\d]/.test(source),
  };
}

const collapsed = (text: string): string => text.replace(/[ \t\r\n]+/g, " ");
const trimmed = (text: string): string => text.replace(/^ | $/g, "");

/** The same test on the text after XPath's `normalize-space()`. */
export function normalised(test: TextTest): TextTest {
  // A state is the inner one times three, plus: 0 before any word, 1 in a word, 2 in the space after one.
  const stream = lazy((): Stream | undefined => {
    const inner = test.stream();
    if (!inner) return undefined;
    const step = (state: number, piece: string): number => {
      const phase = state % 3;
      const text = collapsed(piece);
      const words = trimmed(text);
      if (words === "") return phase === 1 && text !== "" ? state + 1 : state;
      const gap = phase === 2 || (phase === 1 && text[0] === " ") ? " " : "";
      return 3 * inner.step((state - phase) / 3, gap + words) + (text.endsWith(" ") ? 2 : 1);
    };
    return { start: 3 * inner.start, step, accepts: (state) => inner.accepts(Math.floor(state / 3)) };
  });
  return {
    key: test.key.replace(/^\.|(?<=^[\w-]+\()(?:\.|(?=\)))|\.(?=\)$)/, "normalize-space(.)"),
    holds: (text) => test.holds(trimmed(collapsed(text))),
    stream,
    samples: () => test.samples().flatMap((sample) => [sample, ` ${sample} `]),
    characters: `${test.characters ?? withSuccessors(test.literal ?? "")} `,
    opaque: test.opaque || (test.characters ?? test.literal) === undefined,
  };
}
