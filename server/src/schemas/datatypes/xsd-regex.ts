import { LETTER, NAME_CHAR } from "xmlchars/xml/1.0/ed4.js";
import { compilePattern, type Pattern, type PatternFault } from "../../patterns/index.ts";
import { code } from "../../support/wording.ts";
import blocks from "./unicode-blocks.json" with { type: "json" };

const MOST_NESTING = 200;
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const CONTROLS: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** What goes between the brackets of the class that an escape stands for. Its capital is the complement. */
const CLASSES: Partial<Record<string, string>> = {
  s: String.raw` \t\n\r`,
  d: String.raw`\p{Nd}`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}`,
  i: `${LETTER}_:`,
  c: NAME_CHAR.replace(/^-/, "\\-"),
};

/**
 * Checks a regular expression of XML Schema, which always matches a whole text. It is compiled when it is first
 * tried: a document uses few of a large schema's.
 */
export function compileXsdRegex(source: string): Pick<Pattern, "test"> | { fault: string } {
  let translation: string;
  try {
    translation = new Translator(source).translate();
  } catch (error) {
    if (error instanceof SyntaxError) return { fault: error.message };
    throw error;
  }
  let pattern: Pattern | PatternFault | undefined;
  return {
    test(text) {
      pattern ??= compilePattern(translation, "v");
      return "fault" in pattern ? undefined : pattern.test(text);
    },
  };
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function isLiteral(translation: string): boolean {
  return translation.startsWith("\\u");
}

function range(first: string, last: string): string {
  const [from, to] = [first, last].map((translation) => Number.parseInt(translation.slice(3), 16));
  if (!isLiteral(last) || from > to) throw new SyntaxError("A range must run from a character to a later one.");
  return `${first}-${last}`;
}

/** Reads XML Schema's syntax and writes ECMAScript's, with nested classes. */
class Translator {
  private at = 0;

  constructor(private readonly source: string) {}

  translate(): string {
    let output = "";
    let depth = 0;
    for (let repeatable = false; this.at < this.source.length; ) {
      const character = this.next();
      const repeats = "?*+{".includes(character);
      if (repeats && !repeatable) throw new SyntaxError(`${code(character)} has nothing to repeat.`);
      repeatable = !repeats && !"(|".includes(character);
      if (character === "(" && ++depth > MOST_NESTING) throw new SyntaxError("Its groups are nested too deeply.");
      if (character === ")" && --depth < 0) throw new SyntaxError("A `)` closes no group.");
      output += this.piece(character);
    }
    if (depth > 0) throw new SyntaxError("A `(` is not closed.");
    return `^(?:${output})$`;
  }

  private piece(character: string): string {
    if (")|?*+".includes(character)) return character;
    if ("]}".includes(character)) throw new SyntaxError(`Write ${code(`\\${character}`)} for that character.`);
    if (character === "(") return "(?:";
    if (character === "{") return this.count();
    if (character === ".") return String.raw`[^\n\r]`;
    if (character === "[") return this.characterClass(0);
    return character === "\\" ? this.escape() : literal(character);
  }

  private count(): string {
    const match = /^(\d+)(?:,(\d*))?\}/.exec(this.source.slice(this.at));
    if (!match) throw new SyntaxError("Write a count as `{2}`, `{2,}` or `{2,5}`.");
    if (match[2] && Number(match[2]) < Number(match[1])) throw new SyntaxError("A count's bounds are out of order.");
    this.at += match[0].length;
    return `{${match[0]}`;
  }

  private characterClass(depth: number): string {
    if (depth > MOST_NESTING) throw new SyntaxError("Its classes are nested too deeply.");
    const negation = this.take("^") ? "^" : "";
    let items = "";
    do {
      if (items !== "" && this.take("-[")) {
        const excluded = this.characterClass(depth + 1);
        if (!this.take("]")) throw new SyntaxError("A subtraction must come last in its class.");
        return `[[${negation}${items}]--${excluded}]`;
      }
      const first = this.classCharacter();
      const isRange = isLiteral(first) && !this.sees("-[") && !this.sees("-]") && this.take("-");
      items += isRange ? range(first, this.classCharacter()) : first;
    } while (!this.take("]"));
    return `[${negation}${items}]`;
  }

  private classCharacter(): string {
    if (this.at >= this.source.length) throw new SyntaxError("A `[` is not closed.");
    const character = this.next();
    if ("[]".includes(character)) throw new SyntaxError(`Write ${code(`\\${character}`)} for that character.`);
    return character === "\\" ? this.escape() : literal(character);
  }

  /** A single character comes back as `\u{…}`, and anything else as a class in brackets. */
  private escape(): string {
    if (this.at >= this.source.length) throw new SyntaxError("It ends in a lone backslash.");
    const character = this.next();
    if ("nrt\\|.?*+(){}-[]^".includes(character)) return literal(CONTROLS[character] ?? character);
    const lower = character.toLowerCase();
    const items = lower === "p" ? this.property() : CLASSES[lower];
    if (!items) throw new SyntaxError(`XML Schema has no escape ${code(`\\${character}`)}.`);
    return `[${character === lower ? "" : "^"}${items}]`;
  }

  private property(): string {
    const name = /^\{([\w-]+)\}/.exec(this.source.slice(this.at))?.[1];
    if (!name) throw new SyntaxError("Write a category as `\\p{L}` and a block as `\\p{IsGreek}`.");
    this.at += name.length + 2;
    if (CATEGORY.test(name)) return `\\p{${name}}`;
    const block = Object.entries(blocks).find(([known]) => `Is${known}` === name);
    if (!block) throw new SyntaxError(`${code(name)} is no Unicode category or block.`);
    return block[1].replace(/(\w+) ?/g, "\\u{$1}");
  }

  private next(): string {
    const character = String.fromCodePoint(this.source.codePointAt(this.at) ?? 0);
    this.at += character.length;
    return character;
  }

  private sees(text: string): boolean {
    return this.source.startsWith(text, this.at);
  }

  private take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at += text.length;
    return true;
  }
}
