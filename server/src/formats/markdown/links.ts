// The parts of links and definitions. Each scanner starts at an offset and gives the offset after its part, or -1.
import { decodeHTMLStrict } from "entities/decode";

const LONGEST_LABEL = 999;
const DEEPEST_PARENTHESES = 32;
const ESCAPE_OR_REFERENCE = /\\[!-/:-@[-`{-~]|&(?:#[xX][\da-fA-F]{1,6}|#\d{1,7}|[a-zA-Z][a-zA-Z\d]{1,31});/g;
const NEXT_ESCAPE_OR_REFERENCE = new RegExp(ESCAPE_OR_REFERENCE.source, "y");
const SPACES = /[ \t]*(?:(?:\r\n?|\n)[ \t]*)?/y;
const LINE_END = /[ \t]*(?=[\r\n]|$)/y;

export interface Target {
  readonly href: string;
  readonly title: string | undefined;
}

/** A target as it is written, up to `to`. */
interface WrittenTarget extends Target {
  readonly hrefFrom: number;
  readonly hrefTo: number;
  readonly to: number;
}

/** The end of a sticky pattern's match. */
export function scan(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

export function scanEscape(text: string, at: number): number {
  return scan(NEXT_ESCAPE_OR_REFERENCE, text, at);
}

export function unescaped(text: string): string {
  return text.replace(ESCAPE_OR_REFERENCE, (it) => (it[0] === "\\" ? it[1] : decodeHTMLStrict(it)));
}

/** A block's text without the indentation of its later lines, and with `ending` for each line ending. */
export function unfolded(text: string, ending = "\n"): string {
  return text.replace(/(?:\r\n?|\n)[ \t]*/g, ending);
}

/** The form in which labels are compared. Going through both cases folds `ẞ` and `SS` together. */
export function labelKey(label: string): string {
  const words = label.split(/[ \t\r\n]+/).filter((word) => word !== "");
  return words.join(" ").toLowerCase().toUpperCase();
}

export function scanLabel(text: string, at: number): number {
  return text[at] === "[" ? scanDelimited(text, at, "]", "[", LONGEST_LABEL) : -1;
}

/** The `(destination "title")` of an inline link. */
export function readInlineTarget(text: string, at: number): WrittenTarget | undefined {
  if (text[at] !== "(") return undefined;
  const hrefFrom = scan(SPACES, text, at + 1);
  const hrefTo = text[hrefFrom] === ")" ? hrefFrom : scanDestination(text, hrefFrom);
  if (hrefTo < 0) return undefined;
  const titleTo = scanTitle(text, hrefTo);
  const end = scan(SPACES, text, Math.max(hrefTo, titleTo));
  return text[end] === ")" ? target(text, hrefFrom, hrefTo, titleTo, end + 1) : undefined;
}

/** A link reference definition, which runs to the end of a line. */
export function readDefinition(text: string, at: number): (WrittenTarget & { readonly key: string }) | undefined {
  const labelTo = scanLabel(text, at);
  if (labelTo < 0 || text[labelTo] !== ":") return undefined;
  const key = labelKey(text.slice(at + 1, labelTo - 1));
  const hrefFrom = scan(SPACES, text, labelTo + 1);
  const hrefTo = scanDestination(text, hrefFrom);
  if (key === "" || hrefTo < 0) return undefined;
  let titleTo = scanTitle(text, hrefTo);
  if (titleTo >= 0 && scan(LINE_END, text, titleTo) < 0) titleTo = -1;
  const to = scan(LINE_END, text, Math.max(hrefTo, titleTo));
  return to < 0 ? undefined : { key, ...target(text, hrefFrom, hrefTo, titleTo, to) };
}

function target(text: string, hrefFrom: number, hrefTo: number, titleTo: number, to: number): WrittenTarget {
  const href = text[hrefFrom] === "<" ? text.slice(hrefFrom + 1, hrefTo - 1) : text.slice(hrefFrom, hrefTo);
  const title = titleTo < 0 ? undefined : unescaped(unfolded(text.slice(scan(SPACES, text, hrefTo) + 1, titleTo - 1)));
  return { href: unescaped(href), title, hrefFrom, hrefTo, to };
}

function scanDestination(text: string, from: number): number {
  if (text[from] === "<") return scanDelimited(text, from, ">", "<\r\n");
  let depth = 0;
  let at = from;
  for (; text.charCodeAt(at) > 32 && text.charCodeAt(at) !== 127; at++) {
    if (text[at] === "\\") at = Math.max(at, scanEscape(text, at) - 1);
    else if (text[at] === "(" && ++depth > DEEPEST_PARENTHESES) return -1;
    else if (text[at] === ")" && --depth < 0) break;
  }
  return at === from || depth > 0 ? -1 : at;
}

/** A title, with the space that must stand in front of it. */
function scanTitle(text: string, from: number): number {
  const at = scan(SPACES, text, from);
  if (at === from) return -1;
  if (text[at] === "(") return scanDelimited(text, at, ")", "(");
  return text[at] === '"' || text[at] === "'" ? scanDelimited(text, at, text[at], "") : -1;
}

function scanDelimited(text: string, from: number, closer: string, forbidden: string, most = text.length): number {
  const end = Math.min(text.length, from + most + 2);
  for (let at = from + 1; at < end; at++) {
    if (text[at] === closer) return at + 1;
    if (forbidden.includes(text[at])) return -1;
    if (text[at] === "\\") at = Math.max(at, scanEscape(text, at) - 1);
  }
  return -1;
}
