import { Kind } from "../../document/forest.ts";
import type { Offset, Span } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import {
  COLON,
  COMMA,
  DASH,
  isCloser,
  isOpener,
  isProperty,
  isQuote,
  OPEN_BRACE,
  plainEnd,
  QUESTION,
  STAR,
  startsPlain,
} from "./characters.ts";
import type { Frame, Parser } from "./parser.ts";
import { readPlain, readQuoted, spaces } from "./scalars.ts";
import { startsTemplateTag } from "./template.ts";

/** Reads the alias or scalar at hand, or opens the bracket at hand. `indent` is that of the block around it. */
export function readInline(parser: Parser, indent: number, inFlow: boolean, isKey = false): void {
  const { scanner, builder } = parser;
  const { text, at: from, char } = scanner;
  if (char === STAR) builder.alias();
  else if (isQuote(char)) builder.scalar(readQuoted(scanner, indent), false, from, scanner.at);
  else if (startsPlain(text, from, inFlow))
    builder.scalar(readPlain(scanner, indent, inFlow, isKey), true, from, scanner.at);
  else if (char === OPEN_BRACE && startsTemplateTag(text, from)) scanner.foundTemplate(from);
  else if (isOpener(char)) {
    if (!inFlow) parser.flowIsBroken = false;
    builder.collection(char === OPEN_BRACE ? Kind.Object : Kind.Array, "flow", indent, from, ++scanner.at);
    parser.stack.push(new FlowCollection(parser, indent, from));
  } else {
    scanner.fault(from, from + 1, badStart(text[from], inFlow));
    scanner.at = Math.max(from + 1, plainEnd(text, from, inFlow));
    builder.scalar(text.slice(from, scanner.at), false, from, scanner.at);
  }
}

function badStart(character: string, inFlow: boolean): string {
  const quote = "If this is text, put quotes around it.";
  if (character !== "-") return `A value without quotes cannot start with ${code(character)}. ${quote}`;
  return inFlow
    ? `Items inside brackets take no \`-\`. Remove it. ${quote}`
    : `A list cannot start on this line. Move its first \`-\` to a line of its own. ${quote}`;
}

/** A sequence in brackets or a mapping in braces. */
class FlowCollection implements Frame {
  private expectsEntry = true;

  constructor(
    readonly parser: Parser,
    readonly indent: number,
    private readonly from: Offset,
  ) {}

  private get isMapping(): boolean {
    return this.parser.scanner.text.charCodeAt(this.from) === OPEN_BRACE;
  }

  private get closer(): string {
    return this.isMapping ? "}" : "]";
  }

  private get opener(): Span {
    return { from: this.from, to: this.from + 1 };
  }

  step(): void {
    const { scanner } = this.parser;
    if (!this.advance()) this.endUnclosed();
    else if (isCloser(scanner.char)) this.end();
    else if (scanner.char === COMMA) {
      if (this.expectsEntry) this.fault("There is nothing in front of this comma. Remove it.");
      this.expectsEntry = true;
      scanner.at++;
    } else if (this.expectsEntry) {
      this.expectsEntry = false;
      this.entry();
    } else if (scanner.char === COLON) {
      this.fault("This `:` does not follow a key on its line. Add a missing comma, or put quotes around the value.");
      this.expectsEntry = true;
      scanner.at++;
    } else {
      const opener = code(scanner.text[this.from]);
      this.fault(
        `A comma is missing in front of this, or the ${opener} on line {line} lacks its \`${this.closer}\`.`,
        this.opener,
      );
      this.expectsEntry = true;
    }
  }

  /** Moves to the next token, and tells whether that still lies inside the brackets. */
  advance(): boolean {
    const { scanner, keys } = this.parser;
    scanner.skip();
    if (scanner.atDocumentEnd || scanner.at === this.parser.flowEnd) return false;
    if (!scanner.startsLine || scanner.indent > this.indent) return true;
    // The specification wants a closing bracket indented too, but parsers in use accept it under its key.
    if (isCloser(scanner.char) && scanner.indent === this.indent) return true;
    const isBlockEntry = scanner.sees(DASH) || (!isQuote(scanner.char) && keys.colonAfter(scanner.at, false) >= 0);
    if (isBlockEntry) return false;
    const opener = code(scanner.text[this.from]);
    this.fault(
      `This line is inside the ${opener} on line {line}. Indent it by at least ${spaces(this.indent + 1)}.`,
      this.opener,
    );
    return true;
  }

  /** Reads a node, which may be empty. */
  value(isKey = false): void {
    const { scanner, builder } = this.parser;
    let isInside = this.advance();
    while (isInside && isProperty(scanner.char)) {
      builder.property(true);
      isInside = this.advance();
    }
    if (!isInside || scanner.char === COMMA || isCloser(scanner.char) || scanner.sees(COLON, true)) builder.empty();
    else readInline(this.parser, this.indent, true, isKey);
  }

  /** Reads what follows a key. The `:` after a plain key needs a space; after other keys, the value may touch it. */
  valueOfKey(isPlain = false): void {
    const { scanner, builder } = this.parser;
    if (this.advance() && (isPlain ? scanner.sees(COLON, true) : scanner.char === COLON)) {
      scanner.at++;
      this.value();
    } else builder.empty();
  }

  private entry(): void {
    const { parser } = this;
    const { scanner, builder } = parser;
    const from = scanner.at;
    const isExplicit = scanner.sees(QUESTION);
    if (!this.isMapping) {
      const colon = isExplicit ? from + 1 : parser.keys.colonAfter(from, true);
      if (colon < 0) {
        this.value();
        return;
      }
      builder.collection(Kind.Object, "pair", this.indent, from, builder.headEnd(from, Math.max(colon, from + 1)));
      parser.stack.push({ step: () => parser.pop() });
    }
    const isPlain = startsPlain(scanner.text, from, true);
    if (isPlain || isQuote(scanner.char)) {
      const key = isPlain ? readPlain(scanner, this.indent, true, true) : readQuoted(scanner, this.indent);
      builder.key(key, from, scanner.at, isPlain);
      this.valueOfKey(isPlain);
    } else {
      if (isExplicit) scanner.at++;
      builder.pair(from);
      parser.stack.push(new FlowPair(this));
      this.value(true);
    }
  }

  private end(): void {
    const { scanner } = this.parser;
    if (scanner.text[scanner.at] !== this.closer) {
      this.fault(
        `The ${code(scanner.text[this.from])} on line {line} must be closed by \`${this.closer}\`.`,
        this.opener,
      );
    }
    this.parser.pop(++scanner.at);
  }

  private endUnclosed(): void {
    const { parser, from } = this;
    const { scanner } = parser;
    if (!parser.flowIsBroken) {
      const message = `This ${code(scanner.text[from])} is not closed. Add \`${this.closer}\` after its last entry.`;
      scanner.fault(from, from + 1, message, Math.min(scanner.at + 1, scanner.text.length));
    }
    parser.flowIsBroken = true;
    parser.flowEnd = scanner.at;
    parser.pop(scanner.tokenEnd);
  }

  private fault(message: string, related?: Span): void {
    const { parser } = this;
    const { at } = parser.scanner;
    if (!parser.flowIsBroken) parser.scanner.fault(at, at + 1, message, at + 1, related);
    parser.flowIsBroken = true;
  }
}

/** A member inside brackets whose key is a node of its own. Its first step comes once the key is read. */
class FlowPair implements Frame {
  private hasValue = false;

  constructor(private readonly collection: FlowCollection) {}

  step(): void {
    const { parser } = this.collection;
    if (this.hasValue) parser.pop();
    else {
      this.hasValue = true;
      parser.builder.namePair();
      this.collection.valueOfKey();
    }
  }
}
