import { Kind } from "../../document/forest.ts";
import type { Offset, Span } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import { readBlockScalar } from "./block-scalar.ts";
import {
  afterBlanks,
  afterBreak,
  BAR,
  COLON,
  charAt,
  DASH,
  endsLine,
  GREATER,
  isBlank,
  isProperty,
  isQuote,
  lineEnd,
  OPEN_BRACE,
  PERCENT,
  plainEnd,
  QUESTION,
  startsPlain,
  TAB,
  trimmedEnd,
} from "./characters.ts";
import { readInline } from "./flow.ts";
import { LONGEST_IMPLICIT_KEY } from "./keys.ts";
import type { Frame, Parser } from "./parser.ts";
import { readQuoted, spaces } from "./scalars.ts";
import type { Scanner } from "./scanner.ts";
import { startsTemplateTag } from "./template.ts";

/** What a block node follows. After `-`, `?` or an explicit `:`, a collection may start on the same line. */
type Lead = "dash" | "key" | "explicit" | "document";

/** Reads a node, or opens it if it is a collection. `indent` is that of the entry that holds it. */
export function readBlockNode(parser: Parser, indent: number, lead: Lead): void {
  const { scanner, builder } = parser;
  for (;;) {
    scanner.skip();
    if (scanner.atDocumentEnd || (scanner.startsLine && !isNested(parser, indent, lead))) {
      builder.empty();
      return;
    }
    const isCompact = (lead === "dash" || lead === "explicit") && !builder.hasProperties;
    if ((scanner.startsLine || isCompact) && openCollection(parser, indent)) return;
    if (scanner.startsLine && scanner.indent <= indent) reportTab(parser);
    if (!isProperty(scanner.char)) break;
    builder.property(false);
  }
  const { at: from, char } = scanner;
  if (char === BAR || char === GREATER) builder.scalar(readBlockScalar(scanner, indent), false, from, scanner.at);
  else readInline(parser, indent, false);
}

/** Whether the line at hand belongs to the entry above it. A mapping's list may stand right under its key. */
function isNested({ scanner }: Parser, indent: number, lead: Lead): boolean {
  return scanner.column > indent || (scanner.column === indent && lead !== "dash" && scanner.sees(DASH));
}

function openCollection(parser: Parser, outerIndent: number): boolean {
  const { scanner, builder, keys } = parser;
  const { at: from, column } = scanner;
  const isSequence = scanner.sees(DASH);
  const keyEnd = isSequence || scanner.sees(QUESTION) ? from + 1 : keys.colonAfter(from, false);
  if (keyEnd < 0 && !lacksColon(parser)) return false;
  const headTo = builder.headEnd(from, keyEnd < 0 ? scanner.text.length : Math.max(keyEnd, from + 1));
  builder.collection(isSequence ? Kind.Array : Kind.Object, "block", column, from, headTo);
  parser.stack.push(new BlockCollection(parser, isSequence, column, outerIndent));
  return true;
}

/** Whether the text at hand, which is no key, stands right above a key: it is then a first key that lacks its `:`. */
function lacksColon({ scanner, keys }: Parser): boolean {
  const { text, at } = scanner;
  if (!startsPlain(text, at, false)) return false;
  const next = afterBreak(text, lineEnd(text, at));
  const token = afterBlanks(text, next);
  return token - next === scanner.column && startsPlain(text, token, false) && keys.colonAfter(token, false) >= 0;
}

/** Reports a tab in the white space in front of the entry at hand, once for a run of such entries. */
function reportTab(parser: Parser): void {
  const { scanner } = parser;
  let tab = -1;
  if (!scanner.startsLine || scanner.column > scanner.indent) {
    for (let at = scanner.at - 1; isBlank(scanner.text.charCodeAt(at)); at--) {
      if (scanner.text.charCodeAt(at) === TAB) tab = at;
    }
  }
  if (tab >= 0 && !parser.afterTab) {
    scanner.fault(tab, scanner.at, "YAML does not allow tabs for indentation. Use spaces.", scanner.at + 1);
  }
  if (tab >= 0 || scanner.startsLine) parser.afterTab = tab >= 0;
}

/** Moves to the next line's first token, and reports what still stands on the line of a finished value. */
export function finishLine(scanner: Scanner): void {
  scanner.skip();
  if (scanner.startsLine || scanner.atDocumentEnd) return;
  if (scanner.sees(COLON)) {
    const message =
      "This `:` would start a mapping in the middle of a value. Put quotes around the value, or move the key to a line of its own.";
    scanner.fault(scanner.at, scanner.at + 1, message, scanner.at + 2);
  } else {
    const rest = scanner.text.slice(scanner.at, lineEnd(scanner.text, scanner.at));
    scanner.faultOnLine(
      `The value has ended in front of ${code(rest, 30)}. Remove that, or put quotes around the whole value.`,
    );
  }
  scanner.skipLine();
  scanner.skip();
}

/** A sequence or mapping that indentation delimits. */
class BlockCollection implements Frame {
  private isFirst = true;
  /** The column of an entry that was reported as misplaced. Entries that line up with it are not reported again. */
  private strayColumn = -1;
  /** Whether the last line was reported and left out. */
  private skipping = false;
  /** While entries are out of line: their text, and that of the entries which they may belong to. */
  private blur: Span | undefined;

  constructor(
    private readonly parser: Parser,
    private readonly isSequence: boolean,
    private readonly indent: number,
    private readonly outerIndent: number,
  ) {}

  step(): void {
    const { parser } = this;
    const { scanner } = parser;
    if (!this.isFirst) finishLine(scanner);
    if (this.blur) this.blur.to = Math.max(this.blur.to, scanner.tokenEnd);
    const isDash = scanner.sees(DASH);
    if (!this.isFirst && this.hasEnded(isDash)) {
      parser.pop();
      return;
    }
    this.isFirst = false;
    const { at, column } = scanner;
    const isExplicit = scanner.sees(QUESTION);
    const colon = isDash || isExplicit ? -1 : parser.keys.colonAfter(at, false);
    if (!(this.isSequence ? isDash : isExplicit || colon >= 0)) {
      this.skipLine(isDash, colon >= 0);
      return;
    }
    reportTab(parser);
    if (column === this.indent) this.blur = undefined;
    else this.reportColumn();
    this.skipping = false;
    if (isDash) {
      parser.builder.startAt(scanner.at++);
      readBlockNode(parser, column, "dash");
    } else if (isExplicit) {
      parser.builder.pair(scanner.at++);
      parser.stack.push(new BlockPair(parser, column, -1));
      readBlockNode(parser, column, "explicit");
    } else this.member(colon);
  }

  private hasEnded(isDash: boolean): boolean {
    const { scanner } = this.parser;
    if (scanner.atDocumentEnd) return true;
    if (scanner.column <= this.outerIndent) return !(isDash && this.isSequence && scanner.column === this.indent);
    // A line between two levels goes to the inner one if it is that one's sort of entry.
    return scanner.column < this.indent && isDash !== this.isSequence && this.outerIndent >= 0;
  }

  private member(colon: Offset): void {
    const { parser } = this;
    const { scanner, builder } = parser;
    const { text, at: from, column } = scanner;
    if (colon - from > LONGEST_IMPLICIT_KEY) {
      scanner.fault(
        from,
        from + 80,
        "A key of more than 1,024 characters needs `? ` in front of it, and its `:` on the next line.",
        colon,
      );
    }
    if (isQuote(scanner.char)) builder.key(readQuoted(scanner, column), from, scanner.at, false);
    else if (from === colon) builder.key("", from, from + 1, false);
    else if (startsPlain(text, from, false)) {
      const to = trimmedEnd(text, from, colon);
      builder.key(text.slice(from, to), from, to, true);
    } else {
      builder.pair(from);
      parser.stack.push(new BlockPair(parser, column, colon));
      for (; isProperty(scanner.char); scanner.skip()) builder.property(false);
      if (scanner.at >= colon) builder.empty();
      else readInline(parser, column, false);
      return;
    }
    scanner.at = colon + 1;
    readBlockNode(parser, column, "key");
  }

  private reportColumn(): void {
    const { scanner, afterTab } = this.parser;
    if (scanner.column !== this.strayColumn && !this.skipping && !afterTab) {
      const entries = this.isSequence ? "items" : "keys";
      const advice =
        scanner.column > this.indent
          ? "Line it up with them, or check the end of the line above."
          : "Line it up with them or with an outer level.";
      scanner.faultOnLine(
        `This line is indented by ${spaces(scanner.column)}, but the ${entries} above it by ${this.indent}. ${advice}`,
      );
    }
    this.strayColumn = scanner.column;
    this.blur ??= this.parser.builder.blurLastEntries();
  }

  /** Reports a line that is no entry of this collection, and leaves it out. */
  private skipLine(isDash: boolean, isKey: boolean): void {
    const { scanner } = this.parser;
    if (scanner.char === OPEN_BRACE && startsTemplateTag(scanner.text, scanner.at)) scanner.foundTemplate(scanner.at);
    if (!this.skipping) scanner.faultOnLine(this.describe(isDash, isKey));
    this.skipping = true;
    scanner.skipLine();
  }

  private describe(isDash: boolean, isKey: boolean): string {
    const { text, at, char, column } = this.parser.scanner;
    if (char === PERCENT && column === 0)
      return "A directive must come before its document. End the one above with a line `...`.";
    if (isDash)
      return "A list item cannot stand among keys. Put it under a key that has no other value, or remove the `-`.";
    if (column > this.indent && !isKey)
      return "This line does not continue the value above it. Check its indentation, and the end of the line above.";
    if (this.isSequence) {
      return `This line stands among list items but has no \`- \`. Add one, or ${isKey ? "line it up with the keys that it belongs to" : "remove the line"}.`;
    }
    if (!startsPlain(text, at, false))
      return "A key and a `:` on one line are expected here. Check for a missing `:` or closing quote.";
    const end = plainEnd(text, at, false);
    const written = text.slice(at, end);
    if (/^[^\s:]+:\S/.test(written)) return `A space is missing after the \`:\` in ${code(written)}.`;
    return `${code(written)} has no \`:\` after it. Add one to make it a key${endsLine(charAt(text, end)) ? ", or indent it to continue the value above" : ""}.`;
  }
}

/** A member whose key is a node of its own. Its first step comes once the key is read. */
class BlockPair implements Frame {
  private hasValue = false;

  /** `colon` is -1 after a `?`. */
  constructor(
    private readonly parser: Parser,
    private readonly indent: number,
    private readonly colon: Offset,
  ) {}

  step(): void {
    const { parser, indent } = this;
    const { scanner, builder } = parser;
    if (this.hasValue) {
      parser.pop();
      return;
    }
    this.hasValue = true;
    builder.namePair();
    if (this.colon >= 0) {
      scanner.at = Math.max(scanner.at, this.colon + 1);
      readBlockNode(parser, indent, "key");
      return;
    }
    finishLine(scanner);
    if (scanner.column === indent && scanner.sees(COLON)) {
      reportTab(parser);
      scanner.at++;
      readBlockNode(parser, indent, "explicit");
    } else builder.empty();
  }
}
