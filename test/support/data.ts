import type { Document } from "../../server/src/document/document.ts";
import { Kind } from "../../server/src/document/forest.ts";
import { NONE } from "../../server/src/engine/shape.ts";

/** The JavaScript values of a JSON, YAML or TOML document's roots. */
export function dataOf({ forest }: Document) {
  const read = (node) => {
    const children = [...forest.children(node)];
    const kind = forest.kind[node];
    if (node === NONE || kind === Kind.Array) return children.map(read);
    if (kind === Kind.Object) return Object.fromEntries(children.map((child) => [forest.nameOf(child), read(child)]));
    const value = forest.value(node);
    return kind === Kind.String ? value : /^-?Infinity|NaN/.test(value) ? Number(value) : JSON.parse(value);
  };
  return read(NONE);
}
