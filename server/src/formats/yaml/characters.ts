import type { Offset } from "../../document/span.ts";

export const TAB = 9;
export const LF = 10;
export const CR = 13;
const SPACE = 32;
const BANG = 33;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const PERCENT = 37;
export const AMPERSAND = 38;
const SINGLE_QUOTE = 39;
export const STAR = 42;
export const COMMA = 44;
export const DASH = 45;
export const COLON = 58;
export const GREATER = 62;
export const QUESTION = 63;
const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const BAR = 124;
const CLOSE_BRACE = 125;
export const BOM = 0xfeff;
/** What `charAt` gives past the end of the text. */
export const END = -1;

export function charAt(text: string, at: Offset): number {
  return at < text.length ? text.charCodeAt(at) : END;
}

export function isBlank(char: number): boolean {
  return char === SPACE || char === TAB;
}

export function endsLine(char: number): boolean {
  return char === LF || char === CR || char === END;
}

export function isQuote(char: number): boolean {
  return char === DOUBLE_QUOTE || char === SINGLE_QUOTE;
}

export function isOpener(char: number): boolean {
  return char === OPEN_BRACKET || char === OPEN_BRACE;
}

export function isCloser(char: number): boolean {
  return char === CLOSE_BRACKET || char === CLOSE_BRACE;
}

/** Whether a character starts an anchor or a tag. */
export function isProperty(char: number): boolean {
  return char === AMPERSAND || char === BANG;
}

/** Whether a character ends a token: white space or, inside brackets, a comma or a bracket. */
export function separates(char: number, inFlow = false): boolean {
  if (char <= SPACE) return isBlank(char) || endsLine(char);
  return inFlow && (char === COMMA || isOpener(char) || isCloser(char));
}

/** Whether `indicator` stands at `at` as a token of its own. */
export function isIndicator(text: string, at: Offset, indicator: number, inFlow = false): boolean {
  return charAt(text, at) === indicator && separates(charAt(text, at + 1), inFlow);
}

/** Whether the line that starts at `at` starts with `---` or `...`. */
export function isDocumentMarker(text: string, at: Offset): boolean {
  return (text.startsWith("---", at) || text.startsWith("...", at)) && separates(charAt(text, at + 3));
}

export function afterSpaces(text: string, from: Offset): Offset {
  let at = from;
  while (charAt(text, at) === SPACE) at++;
  return at;
}

export function afterBlanks(text: string, from: Offset): Offset {
  let at = from;
  while (isBlank(charAt(text, at))) at++;
  return at;
}

/** The end of the text from `from` to `to`, less its trailing blanks. */
export function trimmedEnd(text: string, from: Offset, to: Offset): Offset {
  let at = to;
  while (at > from && isBlank(text.charCodeAt(at - 1))) at--;
  return at;
}

export function lineEnd(text: string, from: Offset): Offset {
  let at = from;
  while (!endsLine(charAt(text, at))) at++;
  return at;
}

/** The start of the line after the line break at `at`. */
export function afterBreak(text: string, at: Offset): Offset {
  return Math.min(text.length, charAt(text, at) === CR && charAt(text, at + 1) === LF ? at + 2 : at + 1);
}

/** The end of the anchor, alias or tag at `from`. */
export function wordEnd(text: string, from: Offset): Offset {
  const verbatim = text.startsWith("!<", from);
  let at = from + 1;
  while (!separates(charAt(text, at), !verbatim)) {
    if (text.charCodeAt(at++) === GREATER && verbatim) break;
  }
  return at;
}

const RESERVED = new Set(Array.from(",[]{}#&*!|>'\"%@`", (character) => character.charCodeAt(0)));

export function startsPlain(text: string, at: Offset, inFlow: boolean): boolean {
  const char = charAt(text, at);
  if (char === DASH || char === QUESTION || char === COLON) return !separates(charAt(text, at + 1), inFlow);
  return (char >= 97 && char <= 122) || !(separates(char) || RESERVED.has(char));
}

/** Where the part of a plain scalar that lies on one line ends. */
export function plainEnd(text: string, from: Offset, inFlow: boolean): Offset {
  let end = from;
  for (let at = from; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (isBlank(char)) continue;
    if (separates(char, inFlow) || (char === HASH && at > end)) break;
    if (char === COLON && separates(charAt(text, at + 1), inFlow)) break;
    end = at + 1;
  }
  return end;
}

/** The end of the quoted scalar at `from`, or -1 if it does not end on its line. */
export function quotedEnd(text: string, from: Offset): Offset {
  const quote = text.charCodeAt(from);
  for (let at = from + 1; ; at++) {
    const char = charAt(text, at);
    if (endsLine(char)) return -1;
    if (char === quote) {
      if (quote === DOUBLE_QUOTE || charAt(text, at + 1) !== quote) return at + 1;
      at++;
    } else if (char === BACKSLASH && quote === DOUBLE_QUOTE && !endsLine(charAt(text, at + 1))) at++;
  }
}
