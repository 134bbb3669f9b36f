import type { Offset } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import {
  afterBlanks,
  afterBreak,
  afterSpaces,
  BACKSLASH,
  BOM,
  COLON,
  charAt,
  DOUBLE_QUOTE,
  END,
  endsLine,
  HASH,
  isDocumentMarker,
  isIndicator,
  lineEnd,
  plainEnd,
  quotedEnd,
  separates,
  trimmedEnd,
} from "./characters.ts";
import type { Scanner } from "./scanner.ts";

/** The next line that is not blank. */
interface Continuation {
  readonly start: Offset;
  readonly token: Offset;
  /** What the line breaks in front of it fold to. */
  readonly folded: string;
  /** Whether it can continue a scalar. */
  readonly continues: boolean;
}

function continuation(text: string, lineBreak: Offset, parentIndent: number): Continuation {
  let start = lineBreak;
  let token = lineBreak;
  let breaks = 0;
  while (token < text.length && endsLine(text.charCodeAt(token))) {
    start = afterBreak(text, token);
    token = afterBlanks(text, start);
    breaks++;
  }
  const continues =
    token < text.length &&
    afterSpaces(text, start) - start > parentIndent &&
    !isDocumentMarker(text, charAt(text, start) === BOM ? start + 1 : start);
  return { start, token, continues, folded: breaks > 1 ? "\n".repeat(breaks - 1) : " " };
}

/** Reads a plain scalar. Only a key inside braces may run over several lines up to a `:`. */
export function readPlain(scanner: Scanner, parentIndent: number, inFlow: boolean, isKey = false): string {
  const { text } = scanner;
  let end = plainEnd(text, scanner.at, inFlow);
  let value = text.slice(scanner.at, end);
  for (let after = afterBlanks(text, end); endsLine(charAt(text, after)); ) {
    const { token, continues, folded } = continuation(text, after, parentIndent);
    if (!continues || text.charCodeAt(token) === HASH) break;
    const partEnd = plainEnd(text, token, inFlow);
    after = afterBlanks(text, partEnd);
    if (partEnd === token || (!isKey && isIndicator(text, after, COLON, inFlow))) break;
    value += folded + text.slice(token, partEnd);
    end = partEnd;
  }
  scanner.at = end;
  return value;
}

/** Reads a quoted scalar. One that is not closed is taken to end with its first line. */
export function readQuoted(scanner: Scanner, parentIndent: number): string {
  const { text, at: from } = scanner;
  const end = closingQuote(scanner, parentIndent);
  scanner.at = end < 0 ? trimmedEnd(text, from, lineEnd(text, from)) : end;
  if (end < 0) return text.slice(from + 1, scanner.at);
  const isDouble = text.charCodeAt(from) === DOUBLE_QUOTE;
  const raw = text.slice(from + 1, end - 1);
  if (!(isDouble ? /[\\\r\n]/ : /['\r\n]/).test(raw)) return raw;
  return isDouble
    ? decode(scanner, from + 1, end - 1, true)
    : decode(scanner, from + 1, end - 1, false).replaceAll("''", "'");
}

/** The end of the quoted scalar at hand, or -1. */
function closingQuote(scanner: Scanner, parentIndent: number): Offset {
  const { text, at: from } = scanner;
  const onOneLine = quotedEnd(text, from);
  if (onOneLine >= 0) return onOneLine;

  const quote = text.charCodeAt(from);
  let shallow: Continuation | undefined;
  let at = from + 1;
  for (let char = charAt(text, at); char !== END; char = charAt(text, at)) {
    if (endsLine(char)) {
      const line = continuation(text, at, parentIndent);
      if (!line.continues) shallow ??= line;
      at = line.token;
      if (!line.continues && !isProse(text, line)) break;
    } else if (char === BACKSLASH && quote === DOUBLE_QUOTE) at += endsLine(charAt(text, at + 1)) ? 1 : 2;
    else if (char !== quote) at++;
    else if (quote !== DOUBLE_QUOTE && charAt(text, at + 1) === quote) at += 2;
    else if (!separates(charAt(text, ++at), true) && !":#".includes(text[at])) break;
    else {
      if (shallow) {
        const message = `This line continues the quoted text on line {line}. Indent it by at least ${spaces(parentIndent + 1)}.`;
        scanner.fault(shallow.token, shallow.token + 1, message, shallow.token + 1, { from, to: from + 1 });
      }
      return at;
    }
  }
  const seenAt = Math.min(text.length, (shallow?.token ?? at) + 1);
  scanner.fault(from, from + 1, `This quote is not closed. Add ${code(text[from])} at the end of the text.`, seenAt);
  return -1;
}

/** Whether a line looks more like part of a text than like the next entry or document. */
function isProse(text: string, line: Continuation): boolean {
  const after = afterBlanks(text, plainEnd(text, line.token, false));
  return !(text[line.token] === "-" || isDocumentMarker(text, line.start) || isIndicator(text, after, COLON));
}

export function spaces(count: number): string {
  return count === 1 ? "1 space" : `${count} spaces`;
}

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  "0": "\0",
  a: "\x07",
  b: "\b",
  t: "\t",
  "\t": "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
  " ": " ",
  '"': '"',
  "/": "/",
  "\\": "\\",
  N: "\x85",
  _: "\xa0",
  L: "\u2028",
  P: "\u2029",
};
const HEX_DIGITS: Readonly<Record<string, number | undefined>> = { x: 2, u: 4, U: 8 };

/** Folds the lines between two quotes, and replaces the escapes. */
function decode(scanner: Scanner, from: Offset, to: Offset, hasEscapes: boolean): string {
  const { text } = scanner;
  let value = "";
  let copied = from;
  for (let at = from; at < to; ) {
    const char = text.charCodeAt(at);
    if (endsLine(char)) {
      const line = continuation(text, at, 0);
      value += text.slice(copied, trimmedEnd(text, copied, at)) + line.folded;
      at = copied = line.token;
    } else if (char !== BACKSLASH || !hasEscapes) at++;
    else if (endsLine(text.charCodeAt(at + 1))) {
      const line = continuation(text, at + 1, 0);
      value += text.slice(copied, at) + (line.folded === " " ? "" : line.folded);
      at = copied = line.token;
    } else {
      const end = Math.min(to, at + 2 + (HEX_DIGITS[text[at + 1]] ?? 0));
      value += text.slice(copied, at) + escaped(scanner, at, end);
      at = copied = end;
    }
  }
  return value + text.slice(copied, to);
}

function escaped(scanner: Scanner, from: Offset, to: Offset): string {
  const written = scanner.text.slice(from, to);
  const simple = ESCAPES[written[1]];
  if (simple !== undefined) return simple;
  const digits = written.slice(2);
  const count = HEX_DIGITS[written[1]];
  const point = digits.length === count && /^[\da-f]+$/i.test(digits) ? Number.parseInt(digits, 16) : Infinity;
  if (point <= 0x10ffff) return String.fromCodePoint(point);
  const cause = count
    ? `${code(written.slice(0, 2))} must be followed by the ${count} hexadecimal digits of a character`
    : `${code(written)} is not an escape`;
  scanner.fault(from, to, `${cause}. For a backslash, write \`\\\\\` or use single quotes.`);
  return written;
}
