import { Kind } from "../../document/forest.ts";
import type { ProjectionFault, Source } from "../../document/reader.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { code } from "../../support/wording.ts";
import type { Anchors } from "./anchors.ts";
import { bareValue, YamlKind } from "./kinds.ts";
import type { Merges } from "./merges.ts";

/** How many nodes aliases and merge keys may add to a file. */
const MOST_ALIASED_NODES = 1_000_000;

/** A node counts as one, and as one more for each 32 characters of its value. */
export function weightOf(valueLength: number): number {
  return 1 + (valueLength >> 5);
}

/** The weight that the forest may have: the most that the text itself can give, and the allowance for aliases. */
export function mostWeight(source: Source): number {
  const last = source.forest.lastChild[NONE];
  return MOST_ALIASED_NODES + source.forest.size + (last === NONE ? 0 : weightOf(source.end(last)));
}

/** Works out, without expanding anything, whether the aliases would expand past the limit. */
export function expansionFault(source: Source, anchors: Anchors, merges: Merges): ProjectionFault | undefined {
  if (!anchors.hasAliases) return undefined;
  const { forest } = source;
  const { firstChild, nextSibling, parent, kind } = forest;
  const most = mostWeight(source);
  const mostWork = merges.work + 4 * most;
  const weights = new Float64Array(forest.bound);
  const sum = (entries: Iterable<NodeId>): number => {
    let total = 0;
    for (const entry of entries) total += weights[anchors.content(entry)];
    return total;
  };
  const firstLeaf = (from: NodeId): NodeId => {
    let node = from;
    while (firstChild[node] !== NONE) node = firstChild[node];
    return node;
  };

  // An alias's anchor ends before it, so in post-order each weight is known before it is needed.
  for (let node = firstLeaf(NONE); node !== NONE && merges.work <= mostWork; ) {
    if (kind[node] === Kind.Object || kind[node] === Kind.Array) {
      weights[node] = 1 + sum(merges.members(node));
    } else if (kind[node] === YamlKind.Alias || forest.values.length(node) < 32) weights[node] = 1;
    else weights[node] = weightOf(bareValue(forest, node).length);
    node = nextSibling[node] === NONE ? parent[node] : firstLeaf(nextSibling[node]);
  }
  if (merges.work <= mostWork && sum(forest.children(NONE)) <= most) return undefined;

  let node = NONE;
  for (const alias of anchors.aliases) {
    const excess = weights[anchors.content(alias)] - weights[anchors.content(node)];
    if (node === NONE || excess > 0 || (excess === 0 && source.start(alias) < source.start(node))) node = alias;
  }
  const limit = MOST_ALIASED_NODES.toLocaleString("en");
  const message = `The aliases in this file expand to more than ${limit} nodes, so it is not checked. ${code(`*${forest.value(node)}`)} is the largest: use it less often, or split the file.`;
  return { node, onValue: true, rule: "limit", message };
}
