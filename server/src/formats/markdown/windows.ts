// What follows a block reads the same unless the block takes it, and what precedes it unless it takes the block's first
// line. So a stand-in starts as its block does, and takes at least the lines that the block would.
import type { Source } from "../../document/reader.ts";
import type { SourceForest } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { Block, BlockFlag, TERMINATOR } from "./blocks.ts";
import { readDefinition } from "./links.ts";

export function standIn(source: Source, node: NodeId, last: boolean): string | undefined {
  const { forest } = source;
  const text = forest.flags[node] & BlockFlag.Fragile ? undefined : shortened(source, node);
  if (last || text === undefined) return text;
  let depth = 0;
  for (let at = forest.parent[node]; at !== NONE; at = forest.parent[at]) depth++;
  return `${text}\n${TERMINATOR}${depth}`;
}

function shortened(source: Source, node: NodeId): string | undefined {
  const { forest } = source;
  const flags = forest.flags[node];
  const start = source.start(node);
  const newline = () => newlineIn(forest, forest.parent[node]);
  switch (forest.kind[node]) {
    case Block.Quote:
      return `> ${tip(source, node)}`;
    case Block.List:
      return item(source, forest.firstChild[node], forest.lastChild[node]);
    case Block.Item:
      return item(source, node, node);
    case Block.Table:
      return `x${newline()}-|`;
    case Block.Paragraph:
      return word(source.slice(start, start + 1));
    case Block.Heading:
      return flags & BlockFlag.Weak ? `${word(source.slice(start, start + 1))}${newline()}=` : "#";
    case Block.Definition:
      return definition(forest.value(node));
    case Block.Html:
      return html(source, node);
    case Block.Rule:
      return source.slice(start, source.end(node));
    case Block.Code:
      if (flags & BlockFlag.Weak) return "x";
      return flags & BlockFlag.Unclosed ? "~~~" : `~~~${newline()}~~~`;
    case Block.FrontMatter:
      return "+++\n+++";
    default:
      return "x";
  }
}

/** A line ending, and the prefix that continues a container and those around it. */
function newlineIn(forest: SourceForest, container: NodeId): string {
  let prefix = "";
  for (let at = container; at !== NONE; at = forest.parent[at]) {
    if (forest.kind[at] === Block.Quote) prefix = `> ${prefix}`;
    if (forest.kind[at] === Block.Item) prefix = " ".repeat(Number(forest.names.text(forest.context[at]))) + prefix;
  }
  return `\n${prefix}`;
}

/** Text that a definition in front of it takes as its title, if it might take text that starts with `first`. */
function word(first: string): string {
  return `"'(`.includes(first) ? '"x"' : "x";
}

function definition(text: string): string | undefined {
  // With a pipe, it could become the header of a table that the stand-in does not fit.
  if (text.includes("|")) return undefined;
  return readDefinition(text, 0)?.title === undefined ? "[x]: x" : '[x]: x ""';
}

function html(source: Source, node: NodeId): string {
  const flags = source.forest.flags[node];
  if (flags & BlockFlag.Unclosed) return "<!--";
  if (flags & BlockFlag.Weak) return "<x>";
  const start = source.start(node);
  return /^<(?:[!?]|(?:pre|script|style|textarea)\b)/i.test(source.slice(start, start + 10)) ? "<!---->" : "<p>";
}

/** One item that starts as `first` does and ends as `last` does. */
function item(source: Source, first: NodeId, last: NodeId): string | undefined {
  const { forest } = source;
  const isBare = (node: NodeId) => (forest.flags[node] & BlockFlag.Bare) !== 0;
  if (first !== last && (forest.context[first] !== forest.context[last] || isBare(first) || isBare(last))) {
    return undefined;
  }
  const start = source.start(first);
  const marker = source.slice(start, start + forest.valueFrom[first]);
  if (forest.firstChild[first] === NONE) return marker;
  if (isBare(first)) return marker + newlineIn(forest, first) + tip(source, last);
  return marker + (/[ \t]$/.test(marker) ? "" : " ") + tip(source, last);
}

/** A leaf that takes lazy lines or blank lines if the last one inside a container does. */
function tip(source: Source, container: NodeId): string {
  const { kind, flags, lastChild } = source.forest;
  let leaf = container;
  let quoted = false;
  for (; lastChild[leaf] !== NONE; leaf = lastChild[leaf]) quoted ||= kind[leaf] === Block.Quote;
  if (source.end(leaf) !== source.end(container)) return "#";
  if (kind[leaf] === Block.Paragraph || kind[leaf] === Block.Definition) return "x";
  return flags[leaf] & BlockFlag.Unclosed && !quoted ? "~~~" : "#";
}
