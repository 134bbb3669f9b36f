import { Kind } from "../../document/forest.ts";

/** The kinds that only a TOML source forest has. Each part of a dotted name is a node, the parent of the next part. */
export const TomlKind = {
  /** `a` in `a.b = 1`. */
  DottedPart: Kind.Private,
  /** `a` in `[a.b]` or `[[a.b]]`. */
  HeaderPart: Kind.Private + 1,
  /** `b` in `[a.b]`. Its children are the entries under the header. */
  Table: Kind.Private + 2,
  /** `b` in `[[a.b]]`, likewise. */
  ListedTable: Kind.Private + 3,
} as const;

export function isHeader(kind: number): boolean {
  return kind >= TomlKind.HeaderPart;
}
