import { Kind } from "../../document/forest.ts";
import type { ProjectionFault } from "../../document/reader.ts";
import type { SourceForest } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import { code } from "../../support/wording.ts";
import { TomlKind } from "./kinds.ts";

/** The fault of a source node that names a key in a way that the earlier node `related` rules out. */
export function clash(source: SourceForest, node: NodeId, related: NodeId): ProjectionFault {
  const message = explain(code(source.nameOf(node)), source.kind[node], source.kind[related]);
  return { node, rule: "duplicate-key", message, related };
}

function explain(key: string, kind: number, earlier: number): string {
  if (kind < Kind.Private) return `The key ${key} is already defined. Remove or rename one of the two.`;
  switch (earlier) {
    case TomlKind.ListedTable:
      return `${key} is already an array of tables. To add a table to it, write a header with double brackets.`;
    case Kind.Object:
      return `${key} is an inline table, which cannot be extended. Put these keys inside its braces.`;
    case Kind.Array:
      return `${key} is an array in brackets, which cannot be extended. Put this inside its brackets.`;
  }
  if (earlier < Kind.Private)
    return `The key ${key} already has a value, so it cannot be a table. Rename one of the two.`;
  if (kind === TomlKind.ListedTable)
    return `${key} is already a table, so it cannot be an array of tables. Rename one of the two.`;
  if (kind === TomlKind.DottedPart) return `The table ${key} already has a header. Put this key under that header.`;
  return earlier === TomlKind.DottedPart
    ? `The table ${key} is already defined by dotted keys. Write these keys in the same way, or move those here.`
    : `The table ${key} is already defined. Join the two, or use double brackets for an array of tables.`;
}
