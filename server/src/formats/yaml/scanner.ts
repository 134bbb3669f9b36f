import type { Offset, Span } from "../../document/span.ts";
import { isDirective, type Tree } from "../../document/tree.ts";
import {
  afterBlanks,
  afterBreak,
  afterSpaces,
  BOM,
  CR,
  charAt,
  HASH,
  isBlank,
  isDocumentMarker,
  isIndicator,
  LF,
  lineEnd,
  trimmedEnd,
} from "./characters.ts";
import { isInTemplateTag } from "./template.ts";

/** Faults past this many are not reported. */
const MOST_FAULTS = 100;

/** A place in a YAML text. It steps over what lies between tokens, and collects faults and notes. */
export class Scanner {
  at: Offset = 0;
  /** Where the last token ended. Set by `skip`, like the three fields below. */
  tokenEnd: Offset = 0;
  lineStart: Offset = 0;
  /** The number of spaces that start the line. */
  indent = 0;
  private lineToken: Offset = 0;
  private skippedTo: Offset = -1;
  /** The place of the first template tag, once one is met. Reading stops there. */
  template: Offset | undefined;
  /** Faults in front of this offset follow from the last one. */
  private quietUntil: Offset = 0;

  constructor(
    readonly text: string,
    readonly tree: Tree,
  ) {
    this.enterLine(0);
  }

  get char(): number {
    return charAt(this.text, this.at);
  }

  get column(): number {
    return this.at - this.lineStart;
  }

  /** Whether the token at hand is the first of its line. */
  get startsLine(): boolean {
    return this.at === this.lineToken;
  }

  get atDocumentEnd(): boolean {
    return this.at >= this.text.length || (this.at === this.lineStart && isDocumentMarker(this.text, this.at));
  }

  sees(indicator: number, inFlow = false): boolean {
    return isIndicator(this.text, this.at, indicator, inFlow);
  }

  /** Moves to the next token. */
  skip(): void {
    if (this.at === this.skippedTo) return;
    this.tokenEnd = this.at;
    for (;;) {
      const char = this.char;
      if (isBlank(char)) this.at++;
      else if (char === LF || char === CR) this.enterLine(afterBreak(this.text, this.at));
      else if (char === HASH) this.comment();
      else break;
    }
    this.skippedTo = this.at;
  }

  /** Moves to the end of the line. */
  skipLine(): void {
    this.at = lineEnd(this.text, this.at);
  }

  /** Moves past the comment at hand. */
  comment(): void {
    const from = this.at;
    if (!this.startsLine && !isBlank(this.text.charCodeAt(from - 1))) {
      this.fault(from, from + 1, "A comment needs a space in front of its `#`.");
    }
    this.skipLine();
    const text = this.text.slice(from + 1, this.at);
    if (isDirective(text)) this.tree.notes.push({ type: "comment", text, from, to: this.at });
  }

  /** Reports a fault, unless one was found a little earlier on the same line. */
  fault(from: Offset, to: Offset, message: string, seenAt: Offset = to, related?: Span): void {
    const { faults } = this.tree;
    if (to <= this.quietUntil || faults.length >= MOST_FAULTS) return;
    if (isInTemplateTag(this.text, from)) this.template ??= from;
    this.quietUntil = lineEnd(this.text, from);
    faults.push({ rule: "syntax", message, from, to, seenAt, ...(related && { related }) });
  }

  /** Reports a fault on the start of what is left of the line. */
  faultOnLine(message: string, related?: Span): void {
    const end = lineEnd(this.text, this.at);
    this.fault(this.at, trimmedEnd(this.text, this.at, Math.min(end, this.at + 80)), message, end, related);
  }

  private enterLine(start: Offset): void {
    const marked = charAt(this.text, start) === BOM && (start === 0 || isDocumentMarker(this.text, start + 1));
    this.lineStart = marked ? start + 1 : start;
    this.at = afterSpaces(this.text, this.lineStart);
    this.indent = this.at - this.lineStart;
    this.at = this.lineToken = afterBlanks(this.text, this.at);
  }
}
