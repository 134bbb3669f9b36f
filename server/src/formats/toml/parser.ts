import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import type { Offset } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { Job } from "../../support/job.ts";
import { code } from "../../support/wording.ts";
import { addFault, CHARACTERS_A_SLICE, characterAt, MOST_DEPTH, skip, tooDeep } from "../recovery.ts";
import { Cursor, Token } from "./cursor.ts";
import { type KeyPart, readKey } from "./keys.ts";
import { isHeader, TomlKind } from "./kinds.ts";
import { isString, stringValue } from "./strings.ts";
import { wordValue } from "./words.ts";

/** A line that starts with a key and its `=`, or that is a header which could not be an array. */
const STATEMENT = /(?:[\w. \t-]|"[^"\r\n]*"|'[^'\r\n]*'){1,200}=|\[\[?[ \t]*(?!(?:true|false|inf|nan)\b)[A-Za-z_]/y;
/** Lines, none of them a header, up to one that starts with a closing brace. */
const CLOSED_SOON = /(?:[^\r\n]*\r?\n(?!\[)){0,100}?[ \t]*\}/y;
const TIME_AFTER_SPACE = /(?<=^\d{4}-\d\d-\d\d) \d\d:/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const CONTROL = /[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]|\r(?!\n)/;

/** One parse of a text. The tree's open nodes are its stack. */
export class TomlParser {
  private readonly cursor: Cursor;
  private depth = 0;
  private statementStart: Offset = -1;
  /** Where the last header ended, and so where its table does if that has no entry. */
  private headerEnd: Offset = 0;
  /** Whether an opening bracket or a comma came last. */
  private expectsEntry = false;
  /** Whether tokens are being left out after a fault, up to the next line that looks sound. */
  private skipping = false;
  /** Whether the statement has an inline table of several lines, which has been reported. */
  private isSpread = false;

  constructor(
    private readonly text: string,
    private readonly tree: Tree,
  ) {
    this.cursor = new Cursor(text, tree);
  }

  *parse(): Job {
    const { cursor, tree, text } = this;
    for (let pause = CHARACTERS_A_SLICE; !cursor.stopped; ) {
      const kind = tree.kind[tree.current];
      if (kind === Kind.Array) this.inArray();
      else if (kind === Kind.Object) this.inInlineTable();
      else if (cursor.is(Token.end)) break;
      else this.statement();
      if (cursor.from < pause) continue;
      pause = cursor.from + CHARACTERS_A_SLICE;
      yield cursor.from / text.length;
    }
    while (tree.current !== NONE) this.close(this.headerEnd);
    this.reportControlCharacter();
  }

  private get atStatement(): boolean {
    const { cursor } = this;
    return cursor.startsLine && skip(STATEMENT, this.text, cursor.from) > cursor.from;
  }

  private statement(): void {
    const { cursor } = this;
    if (this.skipping && (cursor.from === this.statementStart || !this.atStatement)) {
      cursor.next();
      return;
    }
    this.skipping = this.isSpread = false;
    this.statementStart = cursor.from;
    if (!cursor.startsLine) {
      this.fail(`The line should end in front of ${cursor.description}. Start a new line there, or check the quotes.`);
    } else if (cursor.is(Token.open_bracket)) this.header();
    else if (cursor.is(Token.word) || isString(cursor.symbol)) this.member();
    else {
      cursor.fault(
        cursor,
        `A line starts with a key or a \`[table]\` header. Remove this ${code(cursor.written)}, or add a key.`,
      );
      this.recover();
    }
  }

  private header(): void {
    const { cursor, tree, text } = this;
    const start = cursor.from;
    const isListed = text[start + 1] === "[";
    while (tree.current !== NONE) this.close(this.headerEnd);
    cursor.next();
    if (isListed) cursor.next();
    const parts: KeyPart[] = [];
    const isSound = readKey(cursor, parts, false);
    // The entries below a broken header still need a table of their own.
    if (parts.length === 0) parts.push({ name: `[${start}`, from: start, to: start + 1 });
    const last = parts[parts.length - 1];
    for (const part of parts) {
      const kind = part !== last ? TomlKind.HeaderPart : isListed ? TomlKind.ListedTable : TomlKind.Table;
      this.open(kind, part, part === parts[0] ? start : part.from, part.from);
    }
    const isClosed =
      isSound &&
      cursor.accept(Token.close_bracket) &&
      (!isListed || (cursor.from === cursor.previousEnd && cursor.accept(Token.close_bracket)));
    this.headerEnd = cursor.previousEnd;
    if (!isClosed)
      this.fail(
        `This header needs \`${isListed ? "]]" : "]"}\` right after its name. Add that, or put quotes around the name.`,
      );
  }

  private member(): void {
    const { cursor } = this;
    const parts: KeyPart[] = [];
    if (!readKey(cursor, parts, true)) {
      this.recover();
      return;
    }
    const key = parts.pop() as KeyPart;
    if (!cursor.accept(Token.equals)) {
      const advice = cursor.startsLine
        ? "Add it, with a value."
        : "Add it, or put quotes around a key that has spaces.";
      cursor.fault(key, `The key ${code(key.name)} has no \`=\` after it. ${advice}`);
      this.recover();
      return;
    }
    for (const part of parts) this.open(TomlKind.DottedPart, part, part.from, part.from);
    if (cursor.startsLine || !this.value(key)) {
      this.open(Kind.String, key, key.from, cursor.previousEnd);
      this.endValue(cursor.previousEnd);
      this.fail(`The key ${code(key.name)} has no value. Add one after the \`=\`, on the same line.`);
    }
  }

  /** Reads the scalar at hand or opens the bracket at hand, if it is either. */
  private value(key: KeyPart | undefined): boolean {
    const { cursor, tree } = this;
    const { symbol, from } = cursor;
    if (symbol === Token.open_bracket || symbol === Token.open_brace) {
      this.open(symbol === Token.open_brace ? Kind.Object : Kind.Array, key, key?.from ?? from, from, from + 1);
      this.expectsEntry = true;
      cursor.next();
      return true;
    }
    if (symbol !== Token.word && !isString(symbol)) return false;
    const { kind, value } = symbol === Token.word ? this.word() : { kind: Kind.String, value: stringValue(cursor) };
    const headTo = symbol === Token.long_string ? from + 3 : cursor.to;
    tree.values.set(this.open(kind, key, key?.from ?? from, from, headTo), value);
    this.endValue(cursor.to);
    cursor.next();
    if (symbol >= Token.unclosed_string) this.recover();
    return true;
  }

  private word(): { kind: number; value: string } {
    const { cursor, text } = this;
    const { from, to } = cursor;
    if (to - from === 10 && TIME_AFTER_SPACE.test(text.slice(from, to + 4))) cursor.next();
    const scalar = wordValue(text.slice(from, cursor.to));
    if (scalar.fault) cursor.fault({ from, to: cursor.to }, scalar.fault, Math.min(cursor.to + 1, text.length));
    return scalar;
  }

  private inArray(): void {
    const { cursor } = this;
    if (cursor.is(Token.close_bracket)) this.endCollection();
    else if (cursor.is(Token.comma)) this.comma();
    else if (cursor.is(Token.end) || this.atStatement) {
      this.reportOpener("This `[` is not closed. Add `]` after its last item.");
      this.recover();
    } else {
      const isMissingComma = !this.expectsEntry;
      const place = { from: cursor.from, to: cursor.from + 1 };
      if (isMissingComma && !cursor.is(Token.close_brace) && !cursor.is(Token.equals)) {
        cursor.fault(place, "A comma is missing in front of this item. Add one.");
      }
      if (this.value(undefined)) return;
      cursor.fault(
        place,
        `An array cannot hold ${code(cursor.written)} here. Close it with \`]\`, or put braces around keys and their values.`,
      );
      this.recover();
    }
  }

  private inInlineTable(): void {
    const { cursor, tree } = this;
    if (cursor.startsLine && !this.isSpread) {
      const message = "This `{` is not closed on its line, as TOML 1.0 requires. Add `}`, or use a `[table]` header.";
      // An inline table that was written over several lines is read to its end.
      this.isSpread =
        this.expectsEntry &&
        !cursor.is(Token.end) &&
        !cursor.is(Token.open_bracket) &&
        skip(CLOSED_SOON, this.text, cursor.from) > cursor.from;
      this.reportOpener(message);
      if (!this.isSpread) this.recover();
    } else if (cursor.is(Token.close_brace)) {
      if (this.expectsEntry && !this.isSpread && tree.firstChild[tree.current] !== NONE) {
        const comma = { from: cursor.previousEnd - 1, to: cursor.previousEnd };
        cursor.fault(comma, "TOML 1.0 allows no comma after the last entry of an inline table. Remove it.");
      }
      this.endCollection();
    } else if (cursor.is(Token.comma)) this.comma();
    else if (this.expectsEntry && !cursor.is(Token.end)) this.member();
    else this.fail(`A comma or \`}\` is missing in front of ${cursor.description}. Add one.`);
  }

  private comma(): void {
    const { cursor } = this;
    if (this.expectsEntry) cursor.fault(cursor, "There is nothing in front of this comma. Remove it.");
    this.expectsEntry = true;
    cursor.next();
  }

  private endCollection(): void {
    this.endValue(this.cursor.to);
    this.cursor.next();
  }

  private endValue(end: Offset): void {
    const { tree } = this;
    do this.close(end);
    while (tree.kind[tree.current] === TomlKind.DottedPart);
    this.expectsEntry = false;
  }

  private reportOpener(message: string): void {
    const { tree } = this;
    const from = tree.start[tree.current] + tree.valueFrom[tree.current];
    this.cursor.fault({ from, to: from + 1 }, message);
  }

  private fail(message: string): void {
    this.cursor.expected(message);
    this.recover();
  }

  /** Closes the open values, and starts to look for the next statement. */
  private recover(): void {
    const { tree } = this;
    while (tree.current !== NONE && !isHeader(tree.kind[tree.current])) this.close(this.cursor.previousEnd);
    this.skipping = true;
  }

  private open(kind: number, key: KeyPart | undefined, start: Offset, valueFrom: Offset, headTo = valueFrom): NodeId {
    const { tree, cursor } = this;
    if (++this.depth > MOST_DEPTH && !cursor.stopped) cursor.stopped = !addFault(tree, tooDeep(start, start + 1));
    if (!key) return tree.open(kind, NO_NAME, start, start, headTo);
    return tree.open(kind, tree.names.intern(key.name), start, key.from, key.to, valueFrom);
  }

  private close(end: Offset): void {
    this.depth--;
    this.tree.close(end);
  }

  private reportControlCharacter(): void {
    const { text, tree } = this;
    const from = text.search(CONTROL);
    if (from < 0) return;
    const message =
      text[from] === "\r"
        ? "TOML does not allow a carriage return without a line feed. Save the file with LF or CRLF line ends."
        : `TOML does not allow the control character ${characterAt(text, from)}. Remove it, or write it as an escape inside double quotes.`;
    const others = tree.faults.filter((fault) => fault.from > from || (fault.seenAt ?? fault.to) <= from);
    tree.faults.splice(0, Infinity, ...others, {
      rule: "syntax",
      message,
      from,
      to: from + 1,
      seenAt: Math.min(from + 2, text.length),
    });
    tree.faults.sort((a, b) => a.from - b.from);
  }
}
