import type { Offset } from "../../document/span.ts";
import type { Fault } from "../../document/tree.ts";
import type { Grammar } from "./grammar.ts";
import { Syntax } from "./syntax.ts";

/** Pieces start short, since a reader may soon jump elsewhere, and double up to the longest. */
const FIRST_PIECE = 1024;
const LONGEST_PIECE = 16_384;
const NO_TOKENS = new Syntax(1);

/**
 * The tokens of a text under a flat grammar, lexed a piece at a time.
 *
 * The last token of a piece may have been cut, so it is lexed again with the next. That is enough if every prefix of
 * a token is itself a token.
 */
export class Tokens {
  /** The current token. */
  symbol = 0;
  from: Offset = 0;
  to: Offset = 0;
  /** Set if the tokens ended early because the grammar failed. */
  failure: Fault | undefined;

  private piece = NO_TOKENS;
  private index = 0;
  private count = 0;
  /** What to add to the piece's offsets. */
  private shift = 0;
  private length = FIRST_PIECE;

  constructor(
    private readonly grammar: Grammar,
    private readonly text: string,
    private resumeAt: Offset = 0,
  ) {}

  /** Moves to the next token, if there is one. */
  next(): boolean {
    if (++this.index >= this.count && !this.lex()) return false;
    const { piece, index, shift } = this;
    this.symbol = piece.symbol[index];
    this.from = piece.start[index] + shift;
    this.to = piece.end[index] + shift;
    return true;
  }

  /** Makes the next token the one that starts at `offset`. */
  jump(offset: Offset): void {
    if (offset === this.to) return;
    this.to = this.resumeAt = offset;
    this.count = 0;
    this.length = FIRST_PIECE;
  }

  private lex(): boolean {
    const { text, grammar } = this;
    while (this.resumeAt < text.length) {
      const from = this.resumeAt;
      let to = Math.min(from + this.length, text.length);
      if (to < text.length && (text.charCodeAt(to) & 0xfc00) === 0xdc00) to++;
      // tree-sitter skips a byte-order mark at the start, so one that belongs to the text gets another in front.
      const marked = text.charCodeAt(from) === 0xfeff;
      const piece = marked ? grammar.parse(`\ufeff${text.slice(from, to)}`) : grammar.parse(text, from, to);
      this.shift = marked ? from - 1 : 0;
      if (!(piece instanceof Syntax)) {
        this.failure = { ...piece, from, to: from + 1, seenAt: to };
        this.resumeAt = text.length;
        return false;
      }
      const whole = to === text.length || piece.count === 1;
      this.piece = piece;
      this.index = 1;
      this.count = whole ? piece.count : piece.count - 1;
      this.resumeAt = whole ? to : piece.start[this.count] + this.shift;
      this.length = this.resumeAt === from ? 4 * this.length : Math.min(2 * this.length, LONGEST_PIECE);
      if (this.count > 1) return true;
    }
    return false;
  }
}
