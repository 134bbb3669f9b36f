// The character classes of XML 1.0, fifth edition, for what the grammar does not lex.
import type { Offset } from "../../document/span.ts";
import { characterAt } from "../recovery.ts";

const NAME_START =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const NAME_REST = `${NAME_START}\\-.0-9\\xb7\\u0300-\\u036f\\u203f-\\u2040`;

/** These four are sticky. */
export const NAME = new RegExp(`[${NAME_START}][${NAME_REST}]*`, "uy");
export const NAME_TOKEN = new RegExp(`[${NAME_REST}]+`, "uy");
export const REFERENCE = new RegExp(`&(?:${NAME.source}|#[0-9]+|#x[0-9a-fA-F]+);`, "uy");
export const SPACE = /[ \t\r\n]+/y;

export const ILLEGAL_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' }),
);

export const BARE_AMPERSAND =
  "This `&` does not start a reference such as `&name;` or `&#233;`. Write `&amp;` for an ampersand.";

/** The character of a reference such as `&#233;`, if XML allows it. */
export function referencedCharacter(reference: string): string | undefined {
  const point =
    reference[2] === "x" ? Number.parseInt(reference.slice(3), 16) : Number.parseInt(reference.slice(2), 10);
  const character = point <= 0x10ffff ? String.fromCodePoint(point) : undefined;
  return character === undefined || ILLEGAL_CHARACTER.test(character) ? undefined : character;
}

export const ILLEGAL_REFERENCE = "This reference is to a character that XML does not allow. Remove it.";

export function illegalCharacter(text: string, at: Offset): string {
  return `XML does not allow the character ${characterAt(text, at)}. Remove it.`;
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The number, from 1, of the line that holds `at`. */
export function lineAt(text: string, at: Offset): number {
  return (text.slice(0, at).match(/\r\n?|\n/g)?.length ?? 0) + 1;
}
