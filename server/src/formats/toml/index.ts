import { Kind } from "../../document/forest.ts";
import type { Reader } from "../../document/reader.ts";
import type { Format } from "../format.ts";
import { isHeader, TomlKind } from "./kinds.ts";
import { TomlParser } from "./parser.ts";
import { TomlProjection } from "./projection.ts";

const reader: Reader = {
  parse: (text, tree) => new TomlParser(text, tree).parse(),
  project: TomlProjection.of,

  standIn({ forest }, node) {
    const parentKind = forest.kind[forest.parent[node]];
    if (parentKind === TomlKind.HeaderPart) return undefined;
    return isHeader(forest.kind[node]) ? "[k]" : parentKind === Kind.Array ? "0" : "k=0";
  },

  enclose({ forest }, node) {
    const parentKind = forest.kind[forest.parent[node]];
    if (parentKind === Kind.Array) return { before: "k=[", after: "]", depth: 1 };
    return parentKind === Kind.Object ? { before: "k={", after: "}", depth: 1 } : undefined;
  },
};

export const toml: Format = () => reader;
