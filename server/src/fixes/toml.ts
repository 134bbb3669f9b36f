import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { isHeader, TomlKind } from "../formats/toml/kinds.ts";
import { addEntry, removeEntry } from "./brackets.ts";
import { ahead, type Editor, inserting, lineBreak, lineEnd, ownLines, replacing } from "./editor.ts";

export const tomlEditor: Editor = {
  rename: (document, node, name) => replacing(document.span(node, "head"), spellKey(name)),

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

  /** A table that is written in several places loses the one that the finding is on. */
  remove(document, node) {
    if (document.forest.parent[node] === NONE) return undefined;
    const { source, text } = document;
    const { kind, parent } = source.forest;
    let entry = document.origin(node);
    const isPart = (part: NodeId): boolean => kind[part] === TomlKind.DottedPart || kind[part] === TomlKind.HeaderPart;
    while (isPart(parent[entry])) entry = parent[entry];
    if (parent[entry] !== NONE && !isHeader(kind[parent[entry]])) return removeEntry(document, entry);
    const lines = ownLines(text, source.span(entry, "whole"), /^[\s[]*$/, /^[\s\]]*(#.*)?$/);
    return lines && replacing(lines, "");
  },
};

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
