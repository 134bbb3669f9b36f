import { code } from "../../support/wording.ts";
import { type Cursor, Token } from "./cursor.ts";

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  b: "\b",
  t: "\t",
  n: "\n",
  f: "\f",
  r: "\r",
  '"': '"',
  "\\": "\\",
};
const ESCAPE = /\r\n|\\(?:[ \t]*\r?\n[ \t\r\n]*|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gsu;

export function isString(symbol: number): boolean {
  return symbol === Token.string || symbol === Token.long_string || symbol >= Token.unclosed_string;
}

/** The value of the string at hand. One that is not closed is taken to end with its first line. */
export function stringValue(cursor: Cursor): string {
  const { text, from, symbol } = cursor;
  const isLong = symbol === Token.long_string || symbol === Token.unclosed_long_string;
  const quotes = isLong ? 3 : 1;
  if (symbol >= Token.unclosed_string) {
    const quote = text.slice(from, from + quotes);
    const advice = isLong ? "" : `, or use ${code(quote.repeat(3))} for a text of several lines`;
    const message = `This string is not closed. Add ${code(quote)} at its end${advice}.`;
    cursor.fault({ from, to: from + quotes }, message, Math.min(cursor.to + 1, text.length));
    cursor.cutAtLineEnd();
    return text.slice(from + quotes, cursor.to);
  }
  let start = from + quotes;
  if (isLong) start += text[start] === "\n" ? 1 : text.startsWith("\r\n", start) ? 2 : 0;
  const raw = text.slice(start, cursor.to - quotes);
  if (text[from] === "'" || !raw.includes("\\")) return isLong ? raw.replaceAll("\r\n", "\n") : raw;
  return raw.replace(ESCAPE, (written, at: number) => {
    const value = escaped(written);
    if (value === undefined) cursor.fault({ from: start + at, to: start + at + written.length }, badEscape(written));
    return value ?? written;
  });
}

function escaped(written: string): string | undefined {
  if (written === "\r\n") return "\n";
  if (written.includes("\n")) return "";
  if (written.length < 6) return ESCAPES[written[1]];
  const point = Number.parseInt(written.slice(2), 16);
  return point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? undefined : String.fromCodePoint(point);
}

function badEscape(written: string): string {
  if (written.length >= 6) return `${code(written)} is not a Unicode character. Write the code of a whole character.`;
  const digits = { u: 4, U: 8 }[written[1]];
  const cause = digits ? `must be followed by ${digits} hexadecimal digits` : "is not an escape in TOML 1.0";
  return `${code(written)} ${cause}. For a backslash, write \`\\\\\` or use single quotes.`;
}
