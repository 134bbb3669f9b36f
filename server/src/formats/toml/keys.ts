import type { Span } from "../../document/span.ts";
import { characterAt, skip } from "../recovery.ts";
import { type Cursor, Token } from "./cursor.ts";
import { isString, stringValue } from "./strings.ts";

export interface KeyPart extends Span {
  readonly name: string;
}

const BARE = /[\w-]*/y;

/** Reads the dotted key at hand into `parts`, and tells whether it is well-formed. */
export function readKey(cursor: Cursor, parts: KeyPart[], mayStartLine: boolean): boolean {
  const { text } = cursor;
  let needsPart = true;
  for (let isFirst = mayStartLine; isFirst || !cursor.startsLine; isFirst = false) {
    const { from, to, symbol } = cursor;
    if (symbol === Token.word && (needsPart || text[from] === ".")) {
      for (let at = from; at < to; needsPart = !needsPart) {
        const end = needsPart ? skip(BARE, text, at) : text[at] === "." ? at + 1 : at;
        if (end === at) {
          cursor.fault({ from: at, to: at + 1 }, badCharacter(text, at));
          return false;
        }
        if (needsPart) parts.push({ name: text.slice(at, end), from: at, to: end });
        at = end;
      }
    } else if (needsPart && isString(symbol)) {
      if (symbol === Token.long_string)
        cursor.fault({ from, to: from + 3 }, "A key cannot have triple quotes. Use one quote on each side.");
      parts.push({ name: stringValue(cursor), from, to: cursor.to });
      needsPart = false;
    } else break;
    cursor.next();
  }
  if (needsPart) cursor.expected(`A key is missing in front of ${cursor.description}. Add one.`);
  return !needsPart;
}

function badCharacter(text: string, at: number): string {
  if (text[at] === ".") return "A key is missing in front of this dot. Add one, or remove the dot.";
  if (text[at] === ":")
    return "TOML puts `=` between a key and its value. Replace the `:`, or put quotes around the key.";
  if (text[at] === ";" || text.startsWith("//", at))
    return "A comment starts with `#` in TOML. If this is part of a key, put quotes around the key.";
  return `A key without quotes cannot hold ${characterAt(text, at)}. Put quotes around it.`;
}
