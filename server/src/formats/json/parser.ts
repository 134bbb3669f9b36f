import { Kind } from "../../document/forest.ts";
import type { Offset } from "../../document/span.ts";
import { isDirective, type Tree } from "../../document/tree.ts";
import { NONE } from "../../engine/shape.ts";
import type { Job } from "../../support/job.ts";
import { CHARACTERS_A_SLICE, conflictMarker, skip } from "../recovery.ts";
import { Tokens } from "../tree-sitter/index.ts";
import { JsonBuilder } from "./builder.ts";
import { JsonFaults } from "./faults.ts";
import { bareWord, faultyString, type Mistake, runOnString, singleQuoted, unclosedString } from "./mistakes.ts";
import { grammar, Token } from "./tokens.ts";

const COMMA = 0x2c;
const QUOTE = 0x22;

/** One parse of a text: it decodes each token and hands it to the builder. */
export class JsonParser {
  private readonly tokens: Tokens;
  private readonly faults: JsonFaults;
  private readonly builder: JsonBuilder;

  /** `lenient` allows comments, trailing commas and a file without a value. */
  constructor(
    private readonly text: string,
    private readonly tree: Tree,
    private readonly lenient: boolean,
  ) {
    this.tokens = new Tokens(grammar, text, text.charCodeAt(0) === 0xfeff ? 1 : 0);
    this.faults = new JsonFaults(text, tree);
    this.builder = new JsonBuilder(text, tree, this.faults, lenient);
  }

  *parse(): Job {
    while (this.readSlice()) yield this.tokens.to / this.text.length;
    if (this.tokens.failure) this.faults.report(this.tokens.failure);
    this.builder.finish();
  }

  /** Says whether there is more to read. */
  private readSlice(): boolean {
    const { tokens } = this;
    const end = tokens.to + CHARACTERS_A_SLICE;
    while (!this.faults.stopped && tokens.next()) {
      if (tokens.symbol <= Token.colon) this.readToken();
      else if (tokens.symbol <= Token.unclosed_comment) this.readComment();
      else this.readMistake();
      if (tokens.to >= end) return true;
    }
    return false;
  }

  private readToken(): void {
    const { text, builder } = this;
    const { symbol, from, to } = this.tokens;
    const end = text.charCodeAt(to - 1) === COMMA ? to - 1 : to;
    switch (symbol) {
      case Token.key:
      case Token.escaped_key: {
        let keyEnd = to - 1;
        while (text.charCodeAt(keyEnd - 1) !== QUOTE) keyEnd--;
        builder.key(this.decoded(from, keyEnd, symbol === Token.escaped_key), from, keyEnd);
        if (!this.faults.stopped) builder.colon(to - 1);
        break;
      }
      case Token.string:
      case Token.escaped_string:
        if (end === to && this.readRunOn()) return;
        if (builder.expectsKey) {
          builder.key(this.decoded(from, end, symbol === Token.escaped_string), from, end);
        } else if (symbol === Token.string) this.scalar(Kind.String, from, end, 1);
        else this.scalarOf(Kind.String, from, end, this.decoded(from, end, true));
        break;
      case Token.number:
      case Token.boolean:
      case Token.null:
        if (end === to && builder.expectsKey) this.accept(bareWord(text, this.tokens, true));
        else
          this.scalar(
            symbol === Token.number ? Kind.Number : symbol === Token.null ? Kind.Null : Kind.Boolean,
            from,
            end,
          );
        break;
      case Token.object_start:
      case Token.array_start:
        builder.open(symbol === Token.object_start ? Kind.Object : Kind.Array, from);
        break;
      case Token.object_end:
      case Token.array_end:
        builder.close(symbol === Token.object_end ? Kind.Object : Kind.Array, from);
        break;
      case Token.colon:
        builder.colon(from);
    }
    if (end < to && !this.faults.stopped) builder.comma(end);
  }

  private decoded(from: Offset, to: Offset, escaped: boolean): string {
    return escaped ? JSON.parse(this.text.slice(from, to)) : this.text.slice(from + 1, to - 1);
  }

  /** Adds a scalar whose value is its text, less `quotes` characters at each end. */
  private scalar(kind: number, from: Offset, to: Offset, quotes = 0): void {
    const node = this.builder.scalar(kind, from, to);
    if (node !== NONE) this.tree.values.set(node, this.text, from + quotes, to - quotes);
  }

  private scalarOf(kind: number, from: Offset, to: Offset, value: string): void {
    const node = this.builder.scalar(kind, from, to);
    if (node !== NONE) this.tree.values.set(node, value);
  }

  /** Deals with a string that the next token touches, if that shows a misplaced quote. */
  private readRunOn(): boolean {
    const { text, tokens } = this;
    if (tokens.to === text.length || " \t\r\n}]:,".includes(text[tokens.to])) return false;
    if (text.startsWith("//", tokens.to) || text.startsWith("/*", tokens.to)) return false;
    const mistake = runOnString(text, tokens, this.builder.expectsKey);
    if (mistake) this.accept(mistake);
    return mistake !== undefined;
  }

  private readComment(): void {
    const { text, tokens } = this;
    const { symbol, from, to } = tokens;
    if (symbol === Token.unclosed_comment) {
      this.faults.add("This comment is not closed. Add `*/` at its end.", from, from + 2, to);
      if (this.tree.faults.length > 1) this.faults.stopped = true;
      tokens.jump(skip(/[^\r\n]*/y, text, from));
      return;
    }
    if (!this.lenient)
      this.faults.addExact("JSON does not allow comments. Remove this one, or name the file `.jsonc`.", from, to);
    const comment = text.slice(from + 2, symbol === Token.block_comment ? to - 2 : to);
    if (isDirective(comment)) this.tree.notes.push({ type: "comment", text: comment, from, to });
  }

  private readMistake(): void {
    const { text, builder, tokens } = this;
    const { symbol, from } = tokens;
    const marker = conflictMarker(text, from);
    if (marker) {
      if (text[from] === "<") this.faults.report(marker);
      else this.faults.add(marker.message, from, marker.to);
      tokens.jump(marker.to);
    } else if (symbol === Token.faulty_string) this.accept(faultyString(text, tokens));
    else if (symbol === Token.unclosed_string) this.accept(unclosedString(text, tokens, builder.expectsKey));
    else if (symbol === Token.single_quoted) this.accept(singleQuoted(text, tokens));
    else if (text[from] === "#") {
      const end = skip(/[^\r\n]*/y, text, from);
      this.faults.add(
        `\`#\` does not start a comment. ${this.lenient ? "Write `//`" : "Remove the rest of the line"}.`,
        from,
        end,
      );
      tokens.jump(end);
    } else this.accept(bareWord(text, tokens, builder.expectsKey));
  }

  private accept(mistake: Mistake): void {
    const { builder, tokens } = this;
    this.faults.add(mistake.message, mistake.from, mistake.to, Math.max(mistake.end, tokens.to));
    if (builder.expectsKey) builder.key(mistake.value, tokens.from, mistake.end);
    else this.scalarOf(mistake.kind, tokens.from, mistake.end, mistake.value);
    tokens.jump(mistake.end);
  }
}
