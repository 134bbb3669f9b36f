import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import type { Span } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { ahead, behind, type Editor, inserting, ownLines, replacing } from "./editor.ts";

export const htmlEditor: Editor = {
  rename(document, node, name) {
    if (!isWritten(document, node)) return undefined;
    const end = endTag(document, node);
    const { length } = document.forest.nameOf(node);
    const closing = end ? replacing({ from: end.from + 2, to: end.from + 2 + length }, name) : [];
    return [...replacing(document.span(node, "head"), name), ...closing];
  },

  setValue(document, node, value) {
    const { forest, text } = document;
    const spelt = escaped(String(value));
    if (forest.kind[node] === Kind.Text) {
      const parent = forest.parent[node];
      const alone =
        forest.lastChild[parent] === node && lastAttribute(document, parent) === forest.previousSibling[node];
      return alone ? this.setValue(document, parent, value) : undefined;
    }
    if (!isWritten(document, node)) return undefined;
    if (forest.kind[node] === Kind.Attribute) {
      return replacing({ from: document.span(node, "head").to, to: document.span(node, "whole").to }, `="${spelt}"`);
    }
    for (const child of forest.children(node)) if (forest.kind[child] === Kind.Element) return undefined;
    const from = attributesEnd(document, node);
    const close = ahead(text, from, /^\s*\/?>/);
    const end = endTag(document, node);
    if (close === undefined) return undefined;
    if (end) return replacing({ from: from + close.length, to: end.from }, spelt);
    return close.includes("/")
      ? replacing({ from, to: from + close.length }, `>${spelt}</${forest.nameOf(node)}>`)
      : undefined;
  },

  add(document, node, name, value) {
    if (document.forest.kind[node] !== Kind.Element || !isWritten(document, node)) return undefined;
    return inserting(attributesEnd(document, node), ` ${name}="${escaped(String(value ?? ""))}"`);
  },

  remove(document, node) {
    const { forest, text } = document;
    const span = document.span(node, "whole");
    if (forest.kind[node] === Kind.Text) {
      const written = text.slice(span.from, span.to);
      const trimmed = { from: span.to - written.trimStart().length, to: span.from + written.trimEnd().length };
      return trimmed.from < trimmed.to ? replacing(ownLines(text, trimmed) ?? trimmed, "") : undefined;
    }
    if (!isWritten(document, node)) return undefined;
    if (forest.kind[node] === Kind.Element) return replacing(ownLines(text, span) ?? span, "");
    return replacing({ from: span.from - (behind(text, span.from, /\s+$/)?.length ?? 0), to: span.to }, "");
  },
};

/** As for HTML, but the root element has to stay. */
export const xmlEditor: Editor = {
  ...htmlEditor,
  remove(document, node) {
    const { kind, parent } = document.forest;
    return kind[parent[node]] === Kind.Document ? undefined : htmlEditor.remove(document, node);
  },
};

/** Whether a node stands in the text under its own name, unlike one from an entity or a default. */
function isWritten(document: Document, node: NodeId): boolean {
  const { from, to } = document.span(node, "head");
  const name = document.forest.nameOf(node);
  const isDefault = document.forest.kind[node] === Kind.Attribute && behind(document.text, from, /<$/) !== undefined;
  return name !== "" && !isDefault && document.text.slice(from, to).toLowerCase() === name.toLowerCase();
}

function endTag(document: Document, node: NodeId): Span | undefined {
  if (document.forest.kind[node] !== Kind.Element) return undefined;
  const { to } = document.span(node, "whole");
  const tag = behind(document.text, to, /<\/[^\s<>]+\s*>$/);
  const isOwn = tag?.slice(2, -1).trim().toLowerCase() === document.forest.nameOf(node).toLowerCase();
  return tag && isOwn ? { from: to - tag.length, to } : undefined;
}

function lastAttribute({ forest }: Document, element: NodeId): NodeId {
  let last = NONE;
  for (const child of forest.children(element)) {
    if (forest.kind[child] !== Kind.Attribute && forest.kind[child] !== Kind.Namespace) break;
    last = child;
  }
  return last;
}

/** Where the name and the written attributes of a start tag end. */
function attributesEnd(document: Document, element: NodeId): number {
  let last = lastAttribute(document, element);
  while (last !== NONE && !isWritten(document, last)) last = document.forest.previousSibling[last];
  return last === NONE ? document.span(element, "head").to : document.span(last, "whole").to;
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}
