import { code } from "../support/wording.ts";
import { Mistake } from "./fault.ts";
import type { NameTest } from "./syntax.ts";

/** The most characters in one string of a rule. */
const MOST_CHARACTERS = 20_000;
/** The most brackets that may be open at once. */
const MOST_NESTING = 64;

/** Wider than an XML name, so that keys such as `$ref`, `200` and `.env` are names too. */
export const NAME = /\.?[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$.\u00b7-]*/uy;
const STRING = /'(?:[^']|'')*'|"(?:[^"]|"")*"/y;
const CLOSING = { "(": ")", "[": "]" } as const;

/** A cursor in a string of a rule. It skips white space in front of each token. */
export class Scanner {
  /** The end of the last token. */
  end = 0;
  private depth = 0;

  constructor(readonly text: string) {
    if (text.length <= MOST_CHARACTERS) return;
    const message = `This is longer than the limit of ${MOST_CHARACTERS} characters. Split it into several rules.`;
    throw new Mistake({ from: 0, to: text.length }, message);
  }

  /** The start of the next token. */
  get start(): number {
    let at = this.end;
    while (at < this.text.length && /\s/.test(this.text[at])) at++;
    return at;
  }

  get done(): boolean {
    return this.start === this.text.length;
  }

  /** The next token, if it is this text or matches this sticky pattern. */
  peek(token: string | RegExp): string | undefined {
    if (typeof token === "string") return this.text.startsWith(token, this.start) ? token : undefined;
    token.lastIndex = this.start;
    return token.exec(this.text)?.[0];
  }

  take(token: string | RegExp): string | undefined {
    const found = this.peek(token);
    if (found !== undefined) this.end = this.start + found.length;
    return found;
  }

  takeWord(word: string): boolean {
    return this.peek(NAME) === word && this.take(word) !== undefined;
  }

  /** The value of a quoted string, in which a doubled quote stands for one. */
  takeString(): string | undefined {
    const quote = this.peek(/['"]/y);
    if (quote === undefined) return undefined;
    const string = this.take(STRING);
    if (string !== undefined) return string.slice(1, -1).replaceAll(quote + quote, quote);
    throw new Mistake({ from: this.start, to: this.text.length }, `This string is not closed. Add ${code(quote)}.`);
  }

  takeNameTest(): NameTest | undefined {
    const from = this.start;
    const quoted = this.takeString();
    if (quoted !== undefined) return { type: "name", name: quoted, quoted: true, from, to: this.end };
    const first = this.take("*") ?? this.take(NAME);
    if (first === undefined) return undefined;
    const prefixed = this.text[this.end] === ":" && this.take(/:(?![:\s])/y) !== undefined;
    const name = prefixed ? (this.take("*") ?? this.take(NAME) ?? this.expected("a name")) : first;
    const prefix = prefixed && first !== "*" ? first : undefined;
    return { type: "name", prefix, name: name === "*" ? undefined : name, from, to: this.end };
  }

  /** Reads what stands between the opening bracket that comes next and its partner. */
  bracketed<Result>(opening: "(" | "[", inside: () => Result): Result {
    const span = { from: this.start, to: this.start + 1 };
    if (++this.depth > MOST_NESTING) {
      throw new Mistake(span, `Brackets are nested deeper than the limit of ${MOST_NESTING}. Split the rule.`);
    }
    this.take(opening);
    const result = inside();
    const closing = code(CLOSING[opening]);
    if (this.done) throw new Mistake(span, `This ${code(opening)} is not closed. Add ${closing}.`);
    if (!this.take(CLOSING[opening])) this.expected(closing);
    this.depth--;
    return result;
  }

  expected(what: string): never {
    if (this.done) this.fail(`Expected ${what} after this.`);
    this.fail(`Expected ${what}, but found ${code(this.token())}.`);
  }

  /** Reports a mistake on the next token or, at the end, on the last character. */
  fail(message: string, token = this.token()): never {
    throw new Mistake({ from: this.start, to: this.start + token.length }, message);
  }

  private token(): string {
    return this.peek(NAME) ?? this.peek(STRING) ?? this.peek(/./suy) ?? "";
  }
}
