import { Kind } from "../document/forest.ts";
import type { Offset } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { ConfigFile } from "./config-file.ts";

type Entries = readonly (readonly [url: string, path: string])[];

/**
 * A config's text with more `catalog` entries. Text is only inserted, so comments and layout stay.
 * Undefined where the config is broken, or laid out in a way that the entries would break.
 */
export function withCatalogEntries(text: string, entries: Entries): string | undefined {
  const file = parse(text);
  if (!file.wellFormed) return undefined;
  const edited = insert(file, entries);
  const result = parse(edited);
  const { forest } = result.document;
  const catalog = result.members(result.members(result.root, "").get("catalog") ?? NONE, "");
  const there = entries.every(([url, path]) => forest.value(catalog.get(url) ?? NONE) === path);
  return there && result.wellFormed && result.refusals === 0 ? edited : undefined;
}

function parse(text: string): ConfigFile {
  return new ConfigFile({ url: "", file: "", text }, []);
}

function insert(file: ConfigFile, entries: Entries): string {
  const { text } = file.resource;
  const { document, root } = file;
  const { forest } = document;
  const eol = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const pairs = entries.map(([url, path]) => `${JSON.stringify(url)}: ${JSON.stringify(path)}`);
  const splice = (from: Offset, inserted: string, to = from) => text.slice(0, from) + inserted + text.slice(to);
  const column = (node: NodeId) => document.text.positionAt(document.span(node, "whole").from).character;
  const lines = (indent: number) => pairs.map((pair) => eol + " ".repeat(indent) + pair).join("");
  const lineEnd = (offset: Offset) => offset + text.slice(offset).search(/[\r\n]|$/);
  const isFlow = (node: NodeId) => file.kind(node) === Kind.Object && text[document.span(node, "value").from] === "{";
  const intoFlow = (node: NodeId, members: string) =>
    splice(document.span(node, "value").from + 1, ` ${members}${forest.childCount[node] > 0 ? "," : " "}`);

  const catalog = root === NONE ? NONE : forest.child(root, "catalog");
  if (catalog === NONE) {
    if (isFlow(root)) return intoFlow(root, `"catalog": { ${pairs.join(", ")} }`);
    const indent = file.kind(root) === Kind.Object ? column(forest.firstChild[root]) : 0;
    const end = /^\.\.\.[ \t]*$/m.exec(text)?.index ?? text.length;
    const gap = end === 0 || /[\r\n]/.test(text[end - 1]) ? "" : eol;
    return splice(end, `${gap}${" ".repeat(indent)}catalog:${lines(indent + 2)}${eol}`);
  }
  if (isFlow(catalog)) return intoFlow(catalog, pairs.join(", "));
  const last = forest.lastChild[catalog];
  if (last !== NONE) return splice(lineEnd(document.span(last, "whole").to), lines(column(last)));
  const { from, to } = document.span(catalog, "value");
  if (/^(~|null)$/i.test(text.slice(from, to))) return splice(from, `{ ${pairs.join(", ")} }`, to);
  return splice(lineEnd(document.span(catalog, "head").to), lines(column(catalog) + 2));
}
