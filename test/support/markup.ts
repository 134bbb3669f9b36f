// Outlines of HTML and Markdown, as Hedgerow reads them and as the reference parsers do: `p(@id="a" "text" br)`.
import { Parser } from "commonmark";
import { parse } from "parse5";
import type { Document } from "../../server/src/document/document.ts";
import { Kind } from "../../server/src/document/forest.ts";
import { NONE } from "../../server/src/engine/shape.ts";

type Item = string | { name: string; value?: string; children?: Item[] };

const element = (name: string, ...children: (Item | false)[]): Item => ({ name, children: children.filter(Boolean) });
const attribute = (name: string, value: string): Item => ({ name: `@${name}`, value });

/** `rewrite` may replace each item with others. Texts that are neighbours are joined, and `tidy` may then drop them. */
export function outline(
  items: Item[],
  rewrite = (item: Item): Item[] => [item],
  tidy = (text: string) => text,
): string {
  const expand = (item: Item): Item[] => rewrite(item).flatMap((it) => (it === item || !it.children ? it : expand(it)));
  const joined: Item[] = [];
  for (const item of items.flatMap(expand)) {
    if (typeof item === "string" && typeof joined.at(-1) === "string") joined[joined.length - 1] += item;
    else joined.push(item);
  }
  const shown = joined.map((item) => {
    if (typeof item === "string") return tidy(item) && JSON.stringify(tidy(item));
    if (item.value !== undefined) return `${item.name}=${JSON.stringify(item.value)}`;
    const children = outline(item.children, rewrite, tidy);
    return children ? `${item.name}(${children})` : item.name;
  });
  return shown.filter(Boolean).join(" ");
}

/** The nodes below the document node. */
export function itemsOf({ forest }: Document): Item[] {
  const below = (parent: number): Item[] =>
    [...forest.children(parent)].map((node) => {
      if (forest.kind[node] === Kind.Text) return forest.value(node);
      if (forest.kind[node] === Kind.Attribute) return attribute(forest.nameOf(node), forest.value(node));
      return element(forest.nameOf(node), ...below(node));
    });
  return below(forest.firstChild[NONE]);
}

/** parse5's tree, without comments and the elements that have no start tag. */
export function parse5Items(html: string): Item[] {
  const below = (parent): Item[] =>
    (parent.content ?? parent).childNodes.flatMap((node) => {
      if (node.nodeName === "#text") return node.value;
      if (!node.tagName) return [];
      if (!node.sourceCodeLocation) return below(node);
      const attributes = node.attrs.map(({ prefix, name, value }) =>
        attribute((prefix ? `${prefix}:${name}` : name).toLowerCase(), value),
      );
      return element(node.tagName.toLowerCase(), ...attributes, ...below(node));
    });
  return below(parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false }));
}

/** The outline to compare with `commonmarkOutline`: no sections, and raw HTML as an empty node. */
export function markdownOutline(document: Document): string {
  return outline(itemsOf(document), (item) => {
    if (item.name === "section") return item.children;
    if (item.name === "raw-html" && item.children.length > 0) return [element("raw-html")];
    return [/^@(href|src)$/.test(item.name) && item.value !== undefined ? decodedUrl(item) : item];
  });
}

export function commonmarkOutline(markdown: string): string {
  return outline(commonmarkItems(new Parser().parse(markdown)));
}

/** The reference parser percent-encodes destinations. */
function decodedUrl({ name, value }): Item {
  const decode = (run: string) => Buffer.from(run.replaceAll("%", ""), "hex").toString();
  return { name, value: value.replace(/(%[\da-f]{2})+/gi, decode) };
}

function commonmarkItems(parent): Item[] {
  const items: Item[] = [];
  for (let node = parent.firstChild; node; node = node.next) items.push(...commonmarkItem(node, commonmarkItems(node)));
  return items;
}

function commonmarkItem(node, children: Item[]): Item[] {
  const title = node.title ? attribute("title", node.title) : false;
  const url = (name: string) => decodedUrl(attribute(name, node.destination));
  switch (node.type) {
    case "text":
      return [node.literal];
    case "softbreak":
      return ["\n"];
    case "code":
      return [element("code", node.literal)];
    case "code_block": {
      const language = node.info?.split(/\s+/)[0];
      return [element("pre", element("code", language && attribute("class", `language-${language}`), node.literal))];
    }
    case "heading":
      return [element(`h${node.level}`, ...children)];
    case "list":
      if (node.listType === "bullet") return [element("ul", ...children)];
      return [element("ol", node.listStart !== 1 && attribute("start", String(node.listStart)), ...children)];
    case "link":
      return [element("a", url("href"), title, ...children)];
    case "image":
      return [element("img", url("src"), attribute("alt", plainText(node)), title)];
    case "html_inline":
      return /^<(\/|!--)/.test(node.literal) ? [] : [element("raw-html")];
    case "html_block":
      return node.literal.replace(/<!(?=--).*?-->/gs, "").trim() === "" ? [] : [element("raw-html")];
    case "paragraph":
      // One is left behind where a paragraph of definitions is underlined.
      return node.firstChild ? [element("p", ...children)] : [];
    default: {
      const names = { block_quote: "blockquote", item: "li", thematic_break: "hr", linebreak: "br", emph: "em" };
      return [element(names[node.type] ?? node.type, ...children)];
    }
  }
}

function plainText(parent): string {
  let text = "";
  for (let node = parent.firstChild; node; node = node.next) {
    text += node.type.endsWith("break") ? "\n" : (node.literal ?? plainText(node));
  }
  return text;
}
