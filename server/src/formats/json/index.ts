import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import type { Reader } from "../../document/reader.ts";
import { NONE } from "../../engine/shape.ts";
import type { Format } from "../format.ts";
import { JsonParser } from "./parser.ts";

function reader(lenient: boolean): Reader {
  return {
    parse: (text, tree) => new JsonParser(text, tree, lenient).parse(),
    standIn: ({ forest }, node) => (forest.name[node] === NO_NAME ? "0" : '"":0'),
    enclose({ forest }, node) {
      const parent = forest.parent[node];
      if (parent === NONE) return undefined;
      const [before, after] = forest.kind[parent] === Kind.Object ? "{}" : "[]";
      return { before, after, depth: 1 };
    },
  };
}

export const json: Format = () => reader(false);

/** JSON with comments and trailing commas. */
export const jsonc: Format = () => reader(true);
