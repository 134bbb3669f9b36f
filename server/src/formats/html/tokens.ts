import type { Offset } from "../../document/span.ts";
import type { Fault } from "../../document/tree.ts";
import type { Job } from "../../support/job.ts";
import { Grammar, Syntax } from "../tree-sitter/index.ts";

const grammar = new Grammar("html");
const FIRST_PIECE = 1024;
const LONGEST_PIECE = 16_384;

export type TokenType =
  | "start_tag"
  | "end_tag"
  | "comment"
  | "declaration"
  | "less_than"
  | "unclosed_tag"
  | "unclosed_comment"
  | "unclosed_declaration";

/** The markup of a text, read a piece at a time. A reader may skip ahead, as it does over a script. */
export class Tokens {
  type: TokenType = "less_than";
  from: Offset = 0;
  to: Offset = 0;
  /** Set where the grammar gave up. */
  fault: Fault | undefined;

  private piece = new Syntax(1);
  private index = 1;
  /** The piece holds every token that starts in front of this offset. */
  private covered: Offset = 0;
  private size = FIRST_PIECE;

  constructor(private readonly text: string) {}

  /** Moves to the first token at or after `at`. False if the piece holds none: then call `refill`. */
  next(at: Offset): boolean {
    const { start, end, symbol, count } = this.piece;
    for (; this.index < count && start[this.index] < at; this.index++) {
      if (end[this.index] <= at) continue;
      // Skipped text looked like the start of a token, so the rest of the piece is out of step.
      this.index = count;
      this.covered = at;
      this.size = FIRST_PIECE;
      return false;
    }
    if (this.index >= count || start[this.index] >= this.covered) return false;
    this.type = grammar.type(symbol[this.index]) as TokenType;
    this.from = start[this.index];
    this.to = end[this.index++];
    return true;
  }

  /** Reads the next piece that is not in front of `at`. False at the end of the text. */
  *refill(at: Offset): Job<boolean> {
    const { text } = this;
    const from = text.indexOf("<", Math.max(at, this.covered));
    if (from < 0) return false;
    if (this.covered > 0) yield from / text.length;
    for (let size = this.size; ; size *= 2) {
      const to = Math.min(from + size, text.length);
      const piece = yield* grammar.parseInSlices(text, from, to);
      if (!(piece instanceof Syntax)) {
        this.fault = piece;
        return false;
      }
      const last = piece.count - 1;
      this.covered = to < text.length && piece.end[last] === to ? piece.start[last] : to;
      if (this.covered === from) continue;
      this.piece = piece;
      this.index = 1;
      this.size = Math.min(2 * this.size, LONGEST_PIECE);
      return true;
    }
  }
}
