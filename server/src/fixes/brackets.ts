// Members and items between brackets, parted by commas: all of JSON, YAML's flow style, TOML's inline tables.
import type { Document } from "../document/document.ts";
import type { TextEdit } from "../document/span.ts";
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

/** Removes a source node with one of the commas beside it. */
export function removeEntry({ source, text }: Document, entry: NodeId): TextEdit[] | undefined {
  const { parent, previousSibling, nextSibling } = source.forest;
  if (parent[entry] === NONE) return undefined;
  const span = source.span(entry, "whole");
  const after = ahead(text, span.to, /^\s*,[ \t]*/);
  span.to += after?.length ?? 0;
  const removal = replacing(ownLines(text, span) ?? span, "");
  if (after !== undefined || source.forest.childCount[parent[entry]] === 1) return removal;
  if (nextSibling[entry] !== NONE) return undefined;
  const end = source.end(previousSibling[entry]);
  const comma = ahead(text, end, /^\s*,/);
  if (comma === undefined) return undefined;
  const holdsComment = /\S/.test(text.slice(end + comma.length, span.from));
  return holdsComment
    ? [...replacing({ from: end, to: end + comma.length }, ""), ...removal]
    : replacing({ from: end, to: span.to }, "");
}
