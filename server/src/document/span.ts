/** A count of UTF-16 code units from the start of a text. */
export type Offset = number & { readonly brand?: "offset" };

/** The text from `from` up to, and not including, `to`. */
export interface Span {
  from: Offset;
  to: Offset;
}

/** Which text of a node: its name or first token, its value, or all of it. */
export type Part = "head" | "value" | "whole";

/** A zero-based line, and a column in UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** The replacement of a span by `text`. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** Where an offset is after an edit. One inside the replaced text, or at its start, goes to its start. */
export function shifted(offset: Offset, edit: TextEdit): Offset {
  if (offset <= edit.from) return offset;
  return offset < edit.to ? edit.from : offset + edit.text.length - (edit.to - edit.from);
}

/** Whether two spans overlap or meet. */
export function touch(a: Span, b: Span): boolean {
  return a.from <= b.to && b.from <= a.to;
}
