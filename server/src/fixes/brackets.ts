// Members and items between brackets, parted by commas: all of JSON, YAML's flow style, TOML's inline tables.
import type { Document } from "../document/document.ts";
import type { Rope } from "../document/rope.ts";
import type { Span, TextEdit } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { ahead, behind, inserting, lineBreak, linePrefix, ownLines, replacing } from "./editor.ts";

/** Adds an entry after the last one of a source node, on a line of its own if that one has. */
export function addEntry({ source, text }: Document, container: NodeId, entry: string): TextEdit[] {
  const last = source.forest.lastChild[container];
  if (last === NONE) {
    const close = source.end(container) - 1;
    return inserting(close, behind(text, close, /\{$/) ? ` ${entry} ` : entry);
  }
  const indent = linePrefix(text, source.start(last));
  return inserting(source.end(last), `,${indent.trim() === "" ? lineBreak(text) + indent : " "}${entry}`);
}

/** Removes an entry with one of the commas beside it. */
export function removeEntry(text: Rope, { from, to }: Span): TextEdit[] | undefined {
  const after = ahead(text, to, /^\s*,[ \t]*/);
  if (after !== undefined) {
    const entry = { from, to: to + after.length };
    return replacing(ownLines(text, entry) ?? entry, "");
  }
  const before = behind(text, from, /,\s*$/);
  if (
    before !== undefined &&
    !/\/\/|#/.test(linePrefix(text, from - before.length).replace(/"(?:[^"\\]|\\.)*"/g, ""))
  ) {
    return replacing({ from: from - before.length, to }, "");
  }
  const alone = behind(text, from, /[[{]\s*$/) !== undefined && ahead(text, to, /^\s*[\]}]/) !== undefined;
  return alone ? replacing(ownLines(text, { from, to }) ?? { from, to }, "") : undefined;
}
