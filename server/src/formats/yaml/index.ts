import { Kind } from "../../document/forest.ts";
import type { Reader } from "../../document/reader.ts";
import type { SourceForest } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { Format } from "../format.ts";
import { contextOf, isTemplate, YamlFlag, YamlKind } from "./kinds.ts";
import { YamlProjection } from "./projection.ts";
import { parseYaml } from "./stream.ts";

/** A key's name depends on all its text, and a template hides faults, so neither is read in part. */
function standsAlone(forest: SourceForest, node: NodeId): boolean {
  return !(
    forest.flags[node] & YamlFlag.InKey ||
    forest.kind[forest.parent[node]] === YamlKind.Pair ||
    isTemplate(forest)
  );
}

const reader: Reader = {
  parse: parseYaml,
  project: YamlProjection.of,
  mayAbridge: ({ forest }, node) => standsAlone(forest, node),

  standIn(source, node) {
    const { forest } = source;
    const parent = forest.parent[node];
    if (!standsAlone(forest, node)) return undefined;
    if (forest.kind[parent] === Kind.Object) {
      // An entry without a key becomes the value of the one above it when that gets a `?`.
      const start = source.start(node);
      return /^:(?:\s|$)/.test(source.slice(start, Math.min(start + 2, source.end(node)))) ? ": 0" : "k: 0";
    }
    return parent !== NONE && contextOf(forest, parent).style === "block" ? "- 0" : "0";
  },

  // Only a closing bracket settles where a node ends. A block's end depends on the lines after it.
  enclose({ forest }, node) {
    const parent = forest.parent[node];
    if (parent === NONE || !standsAlone(forest, node) || forest.context[node] !== forest.context[parent])
      return undefined;
    const { style, indent, rest } = contextOf(forest, parent);
    if (style !== "flow" || rest !== "") return undefined;
    const [opener, after] = forest.kind[parent] === Kind.Object ? "{}" : "[]";
    // The space keeps a brace that starts the node from making a template tag.
    if (indent < 0) return { before: `${opener} `, after, depth: 1 };
    return { before: `${" ".repeat(indent)}- ${opener} `, after, depth: 2 };
  },
};

export const yaml: Format = () => reader;
