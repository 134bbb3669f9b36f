import { isVisible, pathOf, stepOf } from "../checker/node-path.ts";
import type { Document } from "../document/document.ts";
import { type Forest, Kind } from "../document/forest.ts";
import type { Offset } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { ForestAnswer, ForestNode, ForestPage, ForestParams } from "./protocol.ts";

/** How many siblings are listed on each side of a node. */
const NEIGHBOURS = 50;
/** A view shows no more ancestors than this. */
const MOST_PAGES = 200;

export function describeForest(document: Document, { parent, node, position }: ForestParams): ForestAnswer {
  const { forest } = document;
  if (parent !== undefined) {
    return { pages: parent === NONE || forest.has(parent) ? [page(document, parent, forest.firstChild[parent])] : [] };
  }
  const focus = position ? nodeAt(document, document.text.offsetAt(position)) : (node ?? NONE);
  if (!forest.has(focus)) return describeForest(document, { uri: "", parent: NONE });
  const chain: NodeId[] = [];
  for (let at = focus; at !== NONE; at = forest.parent[at]) chain.push(at);
  const pages = chain
    .reverse()
    .slice(0, MOST_PAGES)
    .map((at) => page(document, forest.parent[at], at));
  return { pages, focus: { id: focus, path: pathOf(forest, focus) } };
}

/** The innermost node at an offset. In a projected forest that takes a scan of the nodes. */
function nodeAt(document: Document, offset: Offset): NodeId {
  const { forest, source } = document;
  for (let written = source.nodeAt(offset); written !== NONE; written = source.forest.parent[written]) {
    if (forest === source.forest) {
      if (isListed(forest, written)) return written;
      continue;
    }
    let best = NONE;
    let width = Number.POSITIVE_INFINITY;
    for (let node = 1; node < forest.bound; node++) {
      if (!forest.has(node) || document.origin(node) !== written || !isListed(forest, node)) continue;
      const { from, to } = document.span(node, "whole");
      if (from <= offset && offset <= to && to - from < width) [best, width] = [node, to - from];
    }
    if (best !== NONE) return best;
  }
  return NONE;
}

function page(document: Document, parent: NodeId, around: NodeId): ForestPage {
  const { forest } = document;
  const walk = (first: NodeId, links: Int32Array): { nodes: NodeId[]; more: boolean } => {
    const nodes: NodeId[] = [];
    for (let at = first; at !== NONE; at = links[at]) {
      if (!isListed(forest, at)) continue;
      if (nodes.length === NEIGHBOURS) return { nodes, more: true };
      nodes.push(at);
    }
    return { nodes, more: false };
  };
  const before = walk(around === NONE ? NONE : forest.previousSibling[around], forest.previousSibling);
  const after = walk(around, forest.nextSibling);
  const nodes = [...before.nodes.reverse(), ...after.nodes].map((node) => describe(document, node));
  return { parent, nodes, moreBefore: before.more, moreAfter: after.more };
}

/** Indentation would be half of the rows, so text that is only white space is left out. */
function isListed(forest: Forest, node: NodeId): boolean {
  return isVisible(forest, node) && (forest.kind[node] !== Kind.Text || /\S/.test(forest.value(node)));
}

function describe(document: Document, node: NodeId): ForestNode {
  const { forest } = document;
  const children = forest.childCount[node];
  const counts: Record<number, string> = { [Kind.Object]: `{${children}}`, [Kind.Array]: `[${children}]` };
  const detail = counts[forest.kind[node]] ?? forest.value(node).slice(0, 80).replace(/\s+/g, " ");
  return {
    id: node,
    label: stepOf(forest, node),
    detail,
    range: document.text.rangeOf(document.span(node, "head")),
    children,
  };
}
