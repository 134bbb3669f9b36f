import type { Document } from "../document/document.ts";
import { type Forest, Kind } from "../document/forest.ts";
import { NO_NAME } from "../document/names.ts";
import type { TextEdit } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { isHeader, TomlKind } from "../formats/toml/kinds.ts";
import { addEntry, removeEntry } from "./brackets.ts";
import { ahead, type Editor, inserting, lineBreak, lineEnd, ownLines, replacing } from "./editor.ts";

export const tomlEditor: Editor = {
  rename: (document, node, name) =>
    mentionsOf(document, node).flatMap((mention) => replacing(document.source.span(mention, "head"), spellKey(name))),

  setValue(document, node, value) {
    const isValue = document.forest.parent[node] !== NONE && kindOf(document, node) < Kind.Private;
    return isValue && value !== null ? replacing(document.span(node, "value"), spell(value)) : undefined;
  },

  add(document, node, name, value) {
    const { text } = document;
    const pair = `${spellKey(name)} = ${spell(value)}`;
    if (document.forest.parent[node] === NONE) {
      return inserting(ahead(text, 0, /^\ufeff?(?:#:schema.*\r?\n)?/)?.length ?? 0, pair + lineBreak(text));
    }
    const kind = kindOf(document, node);
    if (kind === Kind.Object) return addEntry(document, document.origin(node), pair);
    const hasHeader = kind === TomlKind.Table || kind === TomlKind.ListedTable;
    return hasHeader ? inserting(lineEnd(text, document.span(node, "head").to), lineBreak(text) + pair) : undefined;
  },

  remove(document, node) {
    const removals =
      document.forest.parent[node] === NONE
        ? []
        : mentionsOf(document, node).map((mention) => removeMention(document, mention));
    const edits = removals.flatMap((removal) => removal ?? []).sort((a, b) => a.from - b.from);
    const overlap = edits.some((edit, index) => index > 0 && edit.from < edits[index - 1].to);
    return edits.length === 0 || overlap || removals.includes(undefined) ? undefined : edits;
  },
};

/** Removes the pair or the table whose name a source node is a part of. */
function removeMention(document: Document, mention: NodeId): TextEdit[] | undefined {
  const { source, text } = document;
  const { kind, parent } = source.forest;
  const isPart = (part: NodeId): boolean => kind[part] === TomlKind.DottedPart || kind[part] === TomlKind.HeaderPart;
  let entry = mention;
  while (isPart(parent[entry])) entry = parent[entry];
  if (parent[entry] !== NONE && !isHeader(kind[parent[entry]])) return removeEntry(document, entry);
  const lines = ownLines(text, source.span(entry, "whole"), /^[\s[]*$/, /^[\s\]]*(#.*)?$/);
  return lines && replacing(lines, "");
}

/**
 * Every source node that names a node: a table may be named by many headers and dotted keys. They have its path of
 * names, and lie in the stretch of text that belongs to each array item on that path.
 */
function mentionsOf(document: Document, node: NodeId): NodeId[] {
  const { forest, source } = document;
  if (kindOf(document, node) < Kind.Private) return [document.origin(node)];
  const stretch = { from: 0, to: Number.POSITIVE_INFINITY };
  for (let at = node; forest.parent[at] !== NONE; at = forest.parent[at]) {
    if (forest.name[at] !== NO_NAME) continue;
    stretch.from = Math.max(stretch.from, startOf(document, at));
    if (forest.nextSibling[at] !== NONE) stretch.to = Math.min(stretch.to, startOf(document, forest.nextSibling[at]));
  }
  const path = namesAbove(forest, node);
  const mentions: NodeId[] = [];
  for (let other = 1; other < source.forest.bound; other++) {
    if (source.forest.name[other] !== path[0] || !source.forest.has(other)) continue;
    const start = source.start(other);
    if (start >= stretch.from && start < stretch.to && String(namesAbove(source.forest, other)) === String(path))
      mentions.push(other);
  }
  return mentions;
}

function startOf(document: Document, node: NodeId): number {
  return document.source.start(document.origin(node));
}

/** The names of a node and its ancestors, innermost first. */
function namesAbove(forest: Forest, node: NodeId): number[] {
  const names: number[] = [];
  for (let at = node; at !== NONE; at = forest.parent[at]) if (forest.name[at] !== NO_NAME) names.push(forest.name[at]);
  return names;
}

/** How a node is written. */
function kindOf(document: Document, node: NodeId): number {
  return document.source.forest.kind[document.origin(node)];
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
