import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import { NO_NAME } from "../document/names.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { addEntry, removeEntry } from "./brackets.ts";
import {
  ahead,
  behind,
  type Editor,
  inserting,
  lineBreak,
  lineEnd,
  linePrefix,
  ownLines,
  replacing,
} from "./editor.ts";

/** An anchor and a tag in front of a value. */
const PROPERTIES = /^(?:[&!]\S*\s+)*/;

export const yamlEditor: Editor = {
  rename: (document, node, name) => replacing(document.span(node, "head"), spell(name)),

  setValue(document, node, value) {
    const { text } = document;
    const span = document.span(node, "value");
    const from = span.from + (ahead(text, span.from, /^&\S+\s+/)?.length ?? 0);
    const to = Math.max(from, Math.min(span.to, lineEnd(text, span.to)));
    return replacing({ from, to }, (behind(text, from, /[:-]$/) ? " " : "") + spell(value));
  },

  add(document, node, name, value) {
    const { source, text } = document;
    const map = document.origin(node);
    if (source.forest.kind[map] !== Kind.Object) return undefined;
    const member = `${spell(name)}: ${spell(value)}`;
    if (isFlow(document, map)) return addEntry(document, map, member);
    // A lone pair in a flow sequence has no brackets of its own to add within.
    if (source.forest.parent[map] !== NONE && isFlow(document, source.forest.parent[map])) return undefined;
    const first = source.forest.firstChild[map];
    const indent = " ".repeat(text.positionAt(source.start(first)).character);
    return inserting(lineEnd(text, source.end(source.forest.lastChild[map])), lineBreak(text) + indent + member);
  },

  remove(document, node) {
    const { source, text } = document;
    const written = document.origin(node);
    const { parent, childCount, nextSibling, name } = source.forest;
    if (parent[written] === NONE) return undefined;
    const span = source.span(written, "whole");
    if (isFlow(document, parent[written])) return removeEntry(document, written);
    const isItem = name[written] === NO_NAME;
    if (isItem && !ahead(text, span.from, /^-(\s|$)/)) span.from -= behind(text, span.from, /-\s+$/)?.length ?? 0;
    if (childCount[parent[written]] === 1) {
      // A list may stand in its key's column, but `[]` may not.
      const indent = isItem && linePrefix(text, span.from).trim() === "" ? "  " : "";
      return replacing(
        { from: span.from, to: Math.min(span.to, lineEnd(text, span.to)) },
        indent + (isItem ? "[]" : "{}"),
      );
    }
    const lines = ownLines(text, span, undefined, /^\s*(#.*)?$/);
    if (lines) return replacing(lines, "");
    const next = nextSibling[written];
    return next === NONE || isItem ? undefined : replacing({ from: span.from, to: source.start(next) }, "");
  },
};

function isFlow({ source, text }: Document, collection: NodeId): boolean {
  const { from } = source.span(collection, "value");
  const open = from + (ahead(text, from, PROPERTIES)?.length ?? 0);
  const first = source.forest.firstChild[collection];
  return ahead(text, open, /^[[{]/) !== undefined && (first === NONE || source.start(first) > open);
}

/** Data on one line. A string is bare only where no version of YAML would take it for something else. */
function spell(value: unknown): string {
  const bare = typeof value === "string" && /^[\p{L}_$/][\p{L}\p{N}_$/.@-]*$/u.test(value);
  return bare && !/^(true|false|null|yes|no|on|off|y|n)$/i.test(value) ? value : JSON.stringify(value);
}
