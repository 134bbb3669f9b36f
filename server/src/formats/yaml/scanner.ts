import type { Offset, Span } from "../../document/span.ts";
import { type Fault, isDirective, type Tree } from "../../document/tree.ts";
import { addFault, conflictMarker } from "../recovery.ts";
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
  /** The place of the first template tag, once one is met. */
  template: Offset | undefined;
  /** Set at a template tag, after too many faults, and at a limit. */
  stopped = false;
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
    if (to <= this.quietUntil || this.stopped) return;
    if (isInTemplateTag(this.text, from)) this.foundTemplate(from);
    this.quietUntil = lineEnd(this.text, from);
    const fault: Fault = { rule: "syntax", message, from, to, seenAt, ...(related && { related }) };
    this.report(conflictMarker(this.text, from) ?? fault);
  }

  report(fault: Fault): void {
    if (!addFault(this.tree, fault)) this.stopped = true;
  }

  foundTemplate(at: Offset): void {
    this.template ??= at;
    this.stopped = true;
  }

  /** Reports a fault on the start of what is left of the line. */
  faultOnLine(message: string): void {
    const end = lineEnd(this.text, this.at);
    this.fault(this.at, trimmedEnd(this.text, this.at, Math.min(end, this.at + 80)), message, end);
  }

  private enterLine(start: Offset): void {
    const marked = charAt(this.text, start) === BOM && (start === 0 || isDocumentMarker(this.text, start + 1));
    this.lineStart = marked ? start + 1 : start;
    this.at = afterSpaces(this.text, this.lineStart);
    this.indent = this.at - this.lineStart;
    this.at = this.lineToken = afterBlanks(this.text, this.at);
  }
}
