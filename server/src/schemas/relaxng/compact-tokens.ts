import { LETTER, NAME_CHAR } from "xmlchars/xml/1.0/ed4.js";
import { CHAR, isChar } from "xmlchars/xml/1.0/ed5.js";
import type { Place } from "../../checker/check.ts";
import type { Resource } from "../../support/resource.ts";
import { code } from "../../support/wording.ts";
import { SchemaError } from "./syntax.ts";

/** A token of the compact syntax. Its span is in the file's own text. */
export interface Token extends Place {
  /** `prefixed` is `a:b`, `wildcard` is `a:*`, and `documentation` is a `##` comment. */
  readonly type: "keyword" | "identifier" | "prefixed" | "wildcard" | "literal" | "mark" | "documentation" | "end";
  /** Without the backslash of an identifier, the `:*` of a wildcard, or the quotes of a literal. */
  readonly text: string;
}

const KEYWORDS = new Set(
  `attribute default datatypes div element empty external grammar include inherit list mixed namespace notAllowed parent
  start string text token`.split(/\s+/),
);

const NC_NAME = `[${LETTER}_][${NAME_CHAR.replace(":", "")}]*`;
const NAME = new RegExp(`\\\\${NC_NAME}|${NC_NAME}(?::\\*|:${NC_NAME})?`, "y");
const MARK = /\|=|&=|>>|[={}()[\],&|?*+~-]/y;
/** Stands for a real line break once escapes are replaced: an escaped one ends no comment and no literal. */
const BREAK = "\0";

/** Splits a file in the compact syntax into tokens, without its comments. The last token is `end`. */
export function tokenize(resource: Resource): Token[] {
  const { text, offsets } = withoutEscapes(resource);
  const tokens: Token[] = [];
  let at = 0;
  const add = (type: Token["type"], value: string, end: number) => {
    tokens.push({ type, text: value, resource, from: offsets[at], to: offsets[end] });
    at = end;
  };
  const fault = (message: string) => new SchemaError({ resource, from: offsets[at], to: offsets[at + 1] }, message);
  const match = (pattern: RegExp) => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };

  while (at < text.length) {
    const character = text[at];
    if (character === " " || character === "\t" || character === BREAK) at++;
    else if (character === "#") {
      const end = text.includes(BREAK, at) ? text.indexOf(BREAK, at) : text.length;
      if (text[at + 1] === "#") add("documentation", "##", end);
      at = end;
    } else if (character === '"' || character === "'") {
      const quote = text.startsWith(character.repeat(3), at) ? character.repeat(3) : character;
      const end = text.indexOf(quote, at + quote.length);
      const value = text.slice(at + quote.length, end);
      if (end < 0 || (quote.length === 1 && value.includes(BREAK))) {
        throw fault(`This string is not closed. Add ${code(quote)} at its end.`);
      }
      add("literal", value.replaceAll(BREAK, "\n"), end + quote.length);
    } else {
      const mark = match(MARK);
      const word = mark ?? match(NAME);
      if (!word)
        throw fault(`${code(String.fromCodePoint(text.codePointAt(at) ?? 0))} has no meaning here. Remove it.`);
      add(mark ? "mark" : typeOfName(word), word.replace(/^\\|:\*$/, ""), at + word.length);
    }
  }
  add("end", "", at);
  return tokens;
}

function typeOfName(word: string): Token["type"] {
  if (word.includes(":")) return word.endsWith("*") ? "wildcard" : "prefixed";
  return KEYWORDS.has(word) ? "keyword" : "identifier";
}

/** The text with its `\x{…}` escapes and line breaks replaced, and where each code unit of that came from. */
function withoutEscapes(resource: Resource): { text: string; offsets: Int32Array } {
  const source = resource.text;
  const illegal = source.search(new RegExp(`[^${CHAR}]`, "u"));
  if (illegal >= 0) {
    throw new SchemaError(
      { resource, from: illegal, to: illegal + 1 },
      "XML does not allow this character. Remove it.",
    );
  }
  const offsets = new Int32Array(source.length + 1);
  let length = 0;
  let copied = 0;
  const text = source.replace(/\r\n?|\n|\\x+\{(?:([0-9a-fA-F]+)\})?/g, (found, digits = "", from: number) => {
    const point = found[0] === "\\" ? Number.parseInt(digits, 16) : 0;
    if (found[0] === "\\" && !isChar(point)) {
      const message = "An escape must give an XML character in hexadecimal, as `\\x{E9}` does.";
      throw new SchemaError({ resource, from, to: from + found.length }, message);
    }
    while (copied < from) offsets[length++] = copied++;
    const replacement = String.fromCodePoint(point);
    offsets.fill(from, length, length + replacement.length);
    length += replacement.length;
    copied += found.length;
    return replacement;
  });
  while (copied <= source.length) offsets[length++] = copied++;
  return { text, offsets };
}

/** A position in a list of tokens. Its methods throw where the tokens are not as they expect. */
export class Cursor {
  at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  /** Whether a token is this keyword or mark. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.type === "mark" || token.type === "keyword");
  }

  take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at++;
    return true;
  }

  expect(text: string, expected = code(text)): void {
    if (!this.take(text)) throw this.unexpected(expected);
  }

  /** An identifier or a keyword. */
  word(expected: string): Token {
    const { type } = this.peek();
    if (type !== "identifier" && type !== "keyword") throw this.unexpected(expected);
    return this.next();
  }

  /** A string, which may come in parts joined by `~`. */
  literal(): Token {
    const first = this.peek();
    let text = "";
    do {
      if (this.peek().type !== "literal") throw this.unexpected("a string in quotes");
      text += this.next().text;
    } while (this.take("~"));
    return { ...first, text };
  }

  unexpected(expected: string): SchemaError {
    const token = this.peek();
    const found =
      token.type === "end" ? "the file ends" : `found ${token.type === "literal" ? "a string" : code(token.text)}`;
    return new SchemaError(token, `Expected ${expected}, but ${found}.`);
  }
}
