import type { Document } from "../document/document.ts";
import type { Span } from "../document/span.ts";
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

/** The keys of a dotted path in front of its last one. */
const OUTER_KEYS = /(?:(?:[\w-]+|"[^"\n]*"|'[^'\n]*')[ \t]*\.[ \t]*)*$/;

export const tomlEditor: Editor = {
  rename: (document, node, name) => replacing(document.span(node, "head"), spellKey(name)),

  setValue: (document, node, value) =>
    value === null || !isPairOrItem(document, node) ? undefined : replacing(document.span(node, "value"), spell(value)),

  add(document, node, name, value) {
    const { text } = document;
    const pair = `${spellKey(name)} = ${spell(value)}`;
    if (document.forest.parent[node] === NONE) {
      return inserting(ahead(text, 0, /^\ufeff?(?:#:schema.*\r?\n)?/)?.length ?? 0, pair + lineBreak(text));
    }
    if (isPairOrItem(document, node)) return addEntry(document, document.origin(node), pair);
    const head = document.span(node, "head");
    return isHeader(document, head) ? inserting(lineEnd(text, head.to), lineBreak(text) + pair) : undefined;
  },

  remove(document, node) {
    if (document.forest.parent[node] === NONE || !isPairOrItem(document, node)) return undefined;
    const { text } = document;
    const span = document.span(node, "whole");
    span.from -= OUTER_KEYS.exec(linePrefix(text, span.from))?.[0].length ?? 0;
    const isPair = ahead(text, document.span(node, "head").to, /^[ \t]*=/) !== undefined;
    const lines = isPair ? ownLines(text, span, undefined, /^\s*(#.*)?$/) : undefined;
    return lines ? replacing(lines, "") : removeEntry(text, span);
  },
};

/** Whether a node is written in one place with its value, unlike a table that a header or a dotted key makes. */
function isPairOrItem(document: Document, node: NodeId): boolean {
  const head = document.span(node, "head");
  if (ahead(document.text, head.to, /^[ \t]*=/) !== undefined) return true;
  const parent = document.forest.parent[node];
  if (parent === NONE || document.forest.name[node] !== 0) return false;
  return (
    behind(document.text, document.span(parent, "value").from, /[=,[]\s*$/) !== undefined && !isHeader(document, head)
  );
}

/** Whether a head is the last key of a table's header, or the header itself. */
function isHeader({ text }: Document, head: Span): boolean {
  const line = linePrefix(text, head.to);
  return (
    /^\s*\[/.test(line) &&
    /\]\s*(#.*)?$/.test(line + text.slice(head.to, lineEnd(text, head.to))) &&
    !ahead(text, head.to, /^\s*\./)
  );
}

function spellKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
}

/** TOML has no null: an empty string holds its place. */
function spell(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spell).join(", ")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value ?? "");
  const pairs = Object.entries(value).map(([key, member]) => `${spellKey(key)} = ${spell(member)}`);
  return pairs.length === 0 ? "{}" : `{ ${pairs.join(", ")} }`;
}
