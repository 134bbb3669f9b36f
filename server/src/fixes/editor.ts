import type { Document } from "../document/document.ts";
import type { Rope } from "../document/rope.ts";
import type { Offset, Span, TextEdit } from "../document/span.ts";
import type { NodeId } from "../engine/shape.ts";

export type Scalar = string | number | boolean | null;

/** How a format spells each fix. A method gives undefined where the node is written in a way that it cannot mend. */
export interface Editor {
  rename(document: Document, node: NodeId, name: string): TextEdit[] | undefined;
  setValue(document: Document, node: NodeId, value: Scalar): TextEdit[] | undefined;
  add(document: Document, node: NodeId, name: string, value: unknown): TextEdit[] | undefined;
  remove(document: Document, node: NodeId): TextEdit[] | undefined;
}

/** How far an editor looks around a node, so that a minified file costs no more than another. */
const NEAR = 2000;

export function replacing({ from, to }: Span, text: string): TextEdit[] {
  return [{ from, to, text }];
}

export function inserting(at: Offset, text: string): TextEdit[] {
  return [{ from: at, to: at, text }];
}

/** What a pattern that starts with `^` matches after `at`. */
export function ahead(text: Rope, at: Offset, pattern: RegExp): string | undefined {
  return pattern.exec(text.slice(at, at + NEAR))?.[0];
}

/** What a pattern that ends with `$` matches before `at`. */
export function behind(text: Rope, at: Offset, pattern: RegExp): string | undefined {
  return pattern.exec(text.slice(at - NEAR, at))?.[0];
}

/** The text between the start of a line and `at`. */
export function linePrefix(text: Rope, at: Offset): string {
  return text.slice(at - Math.min(NEAR, text.positionAt(at).character), at);
}

/** The end of the line that holds the last character before `to`. */
export function lineEnd(text: Rope, to: Offset): Offset {
  return text.offsetAt({ line: text.positionAt(to - 1).line, character: Number.MAX_SAFE_INTEGER });
}

export function lineBreak(text: Rope): string {
  return ahead(text, lineEnd(text, 1), /^\r\n?/) ?? "\n";
}

/** The whole lines of a span, if it has them to itself but for a `lead` before it and a `tail` after it. */
export function ownLines(text: Rope, { from, to }: Span, lead = /^\s*$/, tail = /^\s*$/): Span | undefined {
  const prefix = linePrefix(text, from);
  const end = lineEnd(text, to);
  if (!lead.test(prefix) || end - to > NEAR || !tail.test(text.slice(to, end))) return undefined;
  return { from: from - prefix.length, to: end + (ahead(text, end, /^(\r\n?|\n)/)?.length ?? 0) };
}
