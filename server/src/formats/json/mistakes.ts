// What a writer most likely meant by a scalar that is not JSON, and what to tell them.
import { Kind } from "../../document/forest.ts";
import type { Offset, Span } from "../../document/span.ts";
import { closest, code, didYouMean } from "../../support/wording.ts";
import { characterAt, matchAt, skip } from "../recovery.ts";

/** A fault, and the scalar that is read in place of the text from the token's start to `end`. */
export interface Mistake extends Span {
  readonly message: string;
  readonly kind: number;
  readonly value: string;
  readonly end: Offset;
}

const UNCLOSED = 'This string is not closed. Add a `"` at its end.';
/** The rest of a line, up to a quote that is followed by what may follow a string. */
const TO_CLOSING_QUOTE = /[^\r\n]{0,1000}?(?<!\\)"(?=[ \t]*(?:[,:}\]\r\n]|$))/y;

/** A string that runs to the end of its line. The punctuation at its end is taken to follow it. */
export function unclosedString(text: string, { from, to }: Span, isKey: boolean): Mistake {
  const colon = isKey ? text.slice(from, to).indexOf(":") : -1;
  const end = colon < 0 ? beforePunctuation(text, from + 1, to) : from + colon;
  return { message: UNCLOSED, from, to: end, kind: Kind.String, value: text.slice(from + 1, end), end };
}

/** A string that other text touches: it either lacks its own closing quote, or holds a quote. */
export function runOnString(text: string, { from, to }: Span, isKey: boolean): Mistake | undefined {
  const content = text.slice(from, to - 1);
  const tail = content.slice(beforePunctuation(content, 1, content.length));
  if (isKey ? content.includes(":") : tail.includes(",")) return unclosedString(text, { from, to: to - 1 }, isKey);
  const end = skip(TO_CLOSING_QUOTE, text, to);
  // An even number of further quotes on the way is another string, with no comma in front.
  if (end === to || (text[to] === '"' && end > to + 1 && text.indexOf('"', to + 1) === end - 1)) return undefined;
  const message = 'This `"` ends the string too early. Write `\\"` for a quote inside a string.';
  return { message, from: to - 1, to, kind: Kind.String, value: text.slice(from + 1, end - 1), end };
}

function beforePunctuation(text: string, from: Offset, to: Offset): Offset {
  let end = to;
  while (end > from && " \t,}]".includes(text[end - 1])) end--;
  return end;
}

/** A closed string with a control character or a bad escape in it. */
export function faultyString(text: string, { from, to }: Span): Mistake {
  let at = from + 1;
  while (at < to && text[at] >= " ") {
    const next = text[at] === "\\" ? skip(/\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y, text, at) : at + 1;
    if (next === at) break;
    at = next;
  }
  const scalar = { kind: Kind.String, value: text.slice(from + 1, to - 1), end: to };
  if (text[at] !== "\\") {
    const message = `A string cannot hold ${characterAt(text, at)} as it is. Write ${code(JSON.stringify(text[at]).slice(1, -1))}.`;
    return { message, from: at, to: at + 1, ...scalar };
  }
  const escapeEnd = skip(/\\(?:u[0-9a-fA-F]*|[\s\S])/uy, text, at);
  const message =
    text[at + 1] === "u"
      ? "`\\u` needs four hexadecimal digits. Write `\\\\` for a backslash."
      : `${code(text.slice(at, escapeEnd))} is not an escape in JSON. Write \`\\\\\` for a backslash.`;
  return { message, from: at, to: escapeEnd, ...scalar };
}

export function singleQuoted(text: string, { from, to }: Span): Mistake {
  const message = "JSON strings need double quotes. Replace each `'` around this one with `\"`.";
  return { message, from, to, kind: Kind.String, value: text.slice(from + 1, to - 1), end: to };
}

/** Text without quotes that is not a number, `true`, `false` or `null`. */
export function bareWord(text: string, { from, to }: Span, isKey: boolean): Mistake {
  const quoted = skip(/[^"\r\n,{}[\]]{0,1000}"(?=[ \t]*(?:[,:}\]\r\n]|$))/y, text, to);
  if (quoted > to) {
    const message = 'This string has no opening quote. Add a `"` in front of it.';
    return { message, from, to: quoted, kind: Kind.String, value: text.slice(from, quoted - 1), end: quoted };
  }
  const rest = matchAt(isKey ? /[^"\r\n,:{}[\]]*/y : /(?:(?! \/[/*])[^"\r\n,{}[\]]){0,1000}/y, text, to)?.[0] ?? "";
  const end = to + rest.trimEnd().length;
  const word = text.slice(from, end);
  const mistake = (message: string, kind: number = Kind.String, value = word) => {
    return { message, from, to: end, kind, value, end };
  };
  if (/^[\p{C}\p{Z}]/u.test(word)) {
    return mistake(`JSON does not allow ${characterAt(text, from)} outside a string. Remove it.`);
  }
  if (isKey) return mistake(`A key needs double quotes. Write ${code(`"${word}"`)}.`);
  if (/^[-+]?(?:NaN|Infinity)$|^undefined$/.test(word)) {
    return mistake(`JSON has no ${code(word)}. Write \`null\` or a string.`, Kind.Null, "null");
  }
  if (word.length < 400 && /^[-+.]*\d[\d_]*\.?\d*(?:e[-+]?\d*)?$|^0x[\da-f]+$|^-$/i.test(word)) {
    const number = Number(word.replaceAll("_", ""));
    const advice = Number.isFinite(number) ? `Write ${code(String(number))}` : "Complete it";
    const message = `${code(word)} is not a JSON number. ${advice}, or put it in double quotes.`;
    return mistake(message, Kind.Number, Number.isFinite(number) ? String(number) : "0");
  }
  const literal = word === "None" ? "null" : closest(word, ["true", "false", "null"]);
  if (literal === undefined) return mistake(`${code(word)} is not a JSON value. Put a string in double quotes.`);
  const message = `${code(word)} is not a JSON value.${didYouMean(literal)}`;
  return mistake(message, literal === "null" ? Kind.Null : Kind.Boolean, literal);
}

/** How many more objects and arrays a text opens than it closes, by kind. It tells a missing bracket from a stray one. */
export function bracketSurplus(text: string): Record<number, number> {
  const surplus = { [Kind.Object]: 0, [Kind.Array]: 0 };
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "{" || character === "}") surplus[Kind.Object] += character === "{" ? 1 : -1;
    else if (character === "[" || character === "]") surplus[Kind.Array] += character === "[" ? 1 : -1;
    else if (character === '"') {
      for (at++; at < text.length && text[at] !== '"' && text[at] !== "\n"; at++) if (text[at] === "\\") at++;
    } else if (character === "/") at = Math.max(at, skip(/\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$)/y, text, at) - 1);
  }
  return surplus;
}
