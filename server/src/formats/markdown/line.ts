import type { Offset } from "../../document/span.ts";

/** The block that a line could start after its markers, as the grammar names it. */
export type LineType = "heading" | "fence" | "rule" | "delimiter_row" | "lone_tag" | "markup" | "text";

export const CODE_INDENT = 4;
const TAB = 9;
const SPACE = 32;

export function isBlank(unit: number): boolean {
  return unit === SPACE || unit === TAB;
}

/** A cursor on one line. It counts columns, and may stand inside a tab. */
export class Line {
  type: LineType = "text";
  from: Offset = 0;
  /** The end, without the line ending. */
  to: Offset = 0;
  at: Offset = 0;
  /** The first character at or after the cursor that is no space or tab. */
  content: Offset = 0;

  private column = 0;
  private contentColumn = 0;
  private insideTab = false;
  /** A thematic break starts at any of its characters between these two. */
  private ruleFrom: Offset = 0;
  private ruleTo: Offset = 0;

  constructor(readonly text: string) {}

  start(type: LineType, from: Offset, to: Offset): void {
    this.type = type;
    this.from = this.at = from;
    this.to = to;
    this.column = 0;
    this.findContent();
    this.ruleFrom = this.ruleTo = 0;
    if (type === "rule") this.findRule();
  }

  /** The columns between the cursor and the content. */
  get indent(): number {
    return this.contentColumn - this.column;
  }

  get blank(): boolean {
    return this.content === this.to;
  }

  /** The content's first character. */
  get first(): string {
    return this.text[this.content];
  }

  get isRule(): boolean {
    return this.content >= this.ruleFrom && this.content < this.ruleTo;
  }

  get contentText(): string {
    return this.text.slice(this.content, this.to);
  }

  /** The text from the cursor on, with spaces for what is left of a tab. */
  get rest(): string {
    if (!this.insideTab) return this.text.slice(this.at, this.to);
    return " ".repeat(4 - (this.column % 4)) + this.text.slice(this.at + 1, this.to);
  }

  /** Moves over at most `columns` of indentation. */
  skipIndent(columns: number): void {
    const goal = Math.min(this.column + columns, this.contentColumn);
    while (this.column < goal) {
      this.column++;
      this.insideTab = this.text.charCodeAt(this.at) === TAB && this.column % 4 !== 0;
      if (!this.insideTab) this.at++;
    }
  }

  /** Moves over the indentation and a marker of this length. */
  skipMarker(length: number): void {
    this.at = this.content + length;
    this.column = this.contentColumn + length;
    this.findContent();
  }

  private findContent(): void {
    let { at, column } = this;
    for (; isBlank(this.text.charCodeAt(at)); at++) column += this.text.charCodeAt(at) === TAB ? 4 - (column % 4) : 1;
    this.content = at;
    this.contentColumn = column;
    this.insideTab = false;
  }

  private findRule(): void {
    let mark = "";
    for (let at = this.to - 1, count = 0; at >= this.from; at--) {
      if (isBlank(this.text.charCodeAt(at))) continue;
      mark ||= this.text[at];
      if (this.text[at] !== mark || mark === "=") return;
      this.ruleFrom = at;
      if (++count === 3) this.ruleTo = at + 1;
    }
  }
}
