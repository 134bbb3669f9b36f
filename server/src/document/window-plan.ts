import { NONE, type NodeId } from "../engine/shape.ts";
import { abridged } from "./abridging.ts";
import { type Edge, isStart, nodeOf, type PlacedForest } from "./placed.ts";
import type { Enclosure, Reader } from "./reader.ts";
import type { Span } from "./span.ts";

/** A run of siblings that a window leaves out. */
export interface Cut extends Span {
  readonly first: NodeId;
  readonly last: NodeId;
  readonly firstStandIn: string;
  readonly lastStandIn: string;
  /** How far the siblings are below the plan's top. */
  readonly depth: number;
  /** Set where it is one long leaf, whose stand-in is its own text without the middle. */
  readonly abridged?: boolean;
}

/** Which part of a document to read again. */
export interface Plan extends Enclosure {
  /** The node whose text the window is made from, or NONE for the whole document. */
  readonly top: NodeId;
  /** In the order of the text. */
  readonly cuts: readonly Cut[];
}

export const WHOLE: Plan = { top: NONE, before: "", after: "", depth: 0, cuts: [] };

/** A shorter run is read again rather than cut. */
const SHORTEST_CUT = 24;

/** Plans a window that keeps the damage, `margin` characters and a node or two on each side, and their ancestors. */
export function planWindow(
  source: PlacedForest,
  reader: Reader,
  damage: readonly Span[],
  margin: number,
  abridging: boolean,
): Plan {
  const edges = damage.flatMap((span) => edgesAround(source, span, margin));
  if (edges.length === 0) return WHOLE;
  const reach = {
    from: Math.min(damage[0].from, source.anchors.offset(edges[0])),
    to: Math.max(damage[damage.length - 1].to, source.anchors.offset(edges[edges.length - 1])),
  };
  const enclosure = enclose(source, reader, nodeOf(edges[0]), reach);

  // For each node that is kept, its children that are kept, in order.
  const kept = new Map<NodeId, NodeId[]>([[enclosure.top, []]]);
  for (const edge of edges) {
    const missing: NodeId[] = [];
    for (let node = nodeOf(edge); !kept.has(node); node = source.forest.parent[node]) missing.push(node);
    for (const node of missing.reverse()) {
      kept.get(source.forest.parent[node])?.push(node);
      kept.set(node, []);
    }
  }
  const abridge = (node: NodeId) => (abridging ? abridged(source, reader, node, damage, margin) : undefined);
  return { ...enclosure, cuts: cutsBelow(source, reader, enclosure.top, kept, abridge) };
}

/** The edges in and around a span, in order. */
function edgesAround(source: PlacedForest, { from, to }: Span, margin: number): Edge[] {
  const before = source.edgeBefore(from);
  const edges = outwards(source, before, -1, from - margin).reverse();
  let edge = source.nextEdge(before);
  for (; edge !== 0 && source.anchors.offset(edge) <= to; edge = source.nextEdge(edge)) edges.push(edge);
  return edges.concat(outwards(source, edge, 1, to + margin));
}

/** The edges from `first` on, to past `limit` and over enough tokens to show how the damage meets its neighbours. */
function outwards(source: PlacedForest, first: Edge, direction: 1 | -1, limit: number): Edge[] {
  const edges: Edge[] = [];
  let tokens = 0;
  let lastStart = -1;
  let lastEnd = -1;
  for (let edge = first; edge !== 0; edge = direction > 0 ? source.nextEdge(edge) : source.previousEdge(edge)) {
    edges.push(edge);
    const offset = source.anchors.offset(edge);
    // Two starts are enough. Ends count for less, and only stop the walk along a very deep path.
    if (isStart(edge)) {
      if (offset !== lastStart) tokens += 8;
      lastStart = offset;
    } else {
      if (offset !== lastEnd) tokens += 1;
      lastEnd = offset;
    }
    if (tokens >= 16 && direction * (offset - limit) >= 0) break;
  }
  return edges;
}

/** The lowest ancestor of `node` that holds `reach` strictly and can be read apart from its own ancestors. */
function enclose(source: PlacedForest, reader: Reader, node: NodeId, reach: Span): Omit<Plan, "cuts"> {
  if (!reader.enclose) return WHOLE;
  for (let top = node; top !== NONE; top = source.forest.parent[top]) {
    if (source.start(top) >= reach.from || source.end(top) <= reach.to) continue;
    const wrapper = reader.enclose(source, top);
    if (wrapper) return { top, ...wrapper };
  }
  return WHOLE;
}

function cutsBelow(
  source: PlacedForest,
  reader: Reader,
  top: NodeId,
  kept: Map<NodeId, NodeId[]>,
  abridge: (node: NodeId) => string | undefined,
): Cut[] {
  const { firstChild, lastChild, nextSibling, previousSibling } = source.forest;
  const cuts: Cut[] = [];
  const pending = [{ parent: top, depth: 1 }];

  /** Cuts as much of a run as can begin and end with a stand-in. The rest is kept, and cut inside. */
  const cutRun = (runFirst: NodeId, runLast: NodeId, depth: number): void => {
    let [first, last] = [runFirst, runLast];
    if (source.end(last) - source.start(first) < SHORTEST_CUT) return;
    let lastStandIn = reader.standIn(source, last, true);
    for (; lastStandIn === undefined; lastStandIn = reader.standIn(source, last, true)) {
      pending.push({ parent: last, depth: depth + 1 });
      if (first === last) return;
      last = previousSibling[last];
    }
    const opening = (): string | undefined => (first === last ? lastStandIn : reader.standIn(source, first, false));
    let firstStandIn = opening();
    for (; firstStandIn === undefined; firstStandIn = opening()) {
      pending.push({ parent: first, depth: depth + 1 });
      first = nextSibling[first];
    }
    cuts.push({ first, last, firstStandIn, lastStandIn, depth, from: source.start(first), to: source.end(last) });
  };

  for (let job = pending.pop(); job; job = pending.pop()) {
    const short = abridge(job.parent);
    if (short !== undefined) {
      const leaf = { first: job.parent, last: job.parent, ...source.span(job.parent, "whole") };
      cuts.push({ ...leaf, firstStandIn: short, lastStandIn: short, depth: job.depth - 1, abridged: true });
    }
    let first = firstChild[job.parent];
    for (const child of kept.get(job.parent) ?? []) {
      if (child !== first) cutRun(first, previousSibling[child], job.depth);
      pending.push({ parent: child, depth: job.depth + 1 });
      first = nextSibling[child];
    }
    if (first !== NONE) cutRun(first, lastChild[job.parent], job.depth);
  }
  return cuts.sort((a, b) => a.from - b.from);
}
