import type { Offset, Span } from "../../document/span.ts";
import { isDirective, type Tree } from "../../document/tree.ts";
import { code } from "../../support/wording.ts";
import { addFault, conflictMarker, skip } from "../recovery.ts";
import { Grammar, Tokens } from "../tree-sitter/index.ts";

const grammar = new Grammar("toml");

/** The grammar's symbols, which are numbered in the order of its tokens. */
export const Token = {
  end: 0,
  word: 1,
  string: 2,
  long_string: 3,
  equals: 4,
  comma: 5,
  open_bracket: 6,
  close_bracket: 7,
  open_brace: 8,
  close_brace: 9,
  comment: 10,
  unclosed_string: 11,
  unclosed_long_string: 12,
} as const;

/** The token at hand in a TOML text. Comments are stepped over, and faults are collected. */
export class Cursor {
  symbol: number = Token.end;
  from: Offset = 0;
  to: Offset = 0;
  /** Where the token before it ended. */
  previousEnd: Offset = 0;
  /** Whether it is the first of its line, or the end of the text. */
  startsLine = true;
  /** Set after too many faults, or one of a limit. */
  stopped = false;

  private readonly tokens: Tokens;
  /** Faults in front of this offset follow from the last one. */
  private quietUntil: Offset = -1;

  constructor(
    readonly text: string,
    private readonly tree: Tree,
  ) {
    this.tokens = new Tokens(grammar, text, text.charCodeAt(0) === 0xfeff ? 1 : 0);
    this.next();
    this.startsLine = true;
  }

  get written(): string {
    return this.text.slice(this.from, this.to);
  }

  /** The token as a message names it. */
  get description(): string {
    return this.startsLine ? "the end of the line" : code(this.written, 30);
  }

  is(symbol: number): boolean {
    return this.symbol === symbol;
  }

  /** Moves past the token if it is `symbol` and on the line of the one before. */
  accept(symbol: number): boolean {
    if (this.symbol !== symbol || this.startsLine) return false;
    this.next();
    return true;
  }

  next(): void {
    const { tokens, text } = this;
    this.previousEnd = this.to;
    let more = tokens.next();
    for (; more && tokens.symbol === Token.comment; more = tokens.next()) {
      const comment = text.slice(tokens.from + 1, tokens.to);
      if (isDirective(comment))
        this.tree.notes.push({ type: "comment", text: comment, from: tokens.from, to: tokens.to });
    }
    if (tokens.failure && !this.stopped) this.stopped = !addFault(this.tree, tokens.failure);
    this.symbol = more ? tokens.symbol : Token.end;
    this.from = more ? tokens.from : text.length;
    this.to = more ? tokens.to : text.length;
    let at = this.from - 1;
    while (text.charCodeAt(at) === 32 || text.charCodeAt(at) === 9) at--;
    this.startsLine = !more || text.charCodeAt(at) === 10 || text.charCodeAt(at) === 13;
  }

  /** Ends the token with its first line. */
  cutAtLineEnd(): void {
    this.to = skip(/[^\r\n]*/y, this.text, this.from);
    this.tokens.jump(this.to);
  }

  /** Reports a fault, unless the line already has one. */
  fault({ from, to }: Span, message: string, seenAt: Offset = this.to, related?: Span): void {
    if (from <= this.quietUntil || this.stopped) return;
    this.quietUntil = skip(/[^\r\n]*/y, this.text, from);
    const fault = conflictMarker(this.text, from) ?? {
      rule: "syntax",
      message,
      from,
      to,
      seenAt,
      ...(related && { related }),
    };
    this.stopped = !addFault(this.tree, fault);
  }

  /** Reports that the token is not what its line needs next; or, if the line has ended, that its last token is. */
  expected(message: string): void {
    const { from, to, previousEnd } = this;
    this.fault(
      this.startsLine ? { from: previousEnd - 1, to: previousEnd } : { from, to: Math.min(to, from + 80) },
      message,
    );
  }
}
