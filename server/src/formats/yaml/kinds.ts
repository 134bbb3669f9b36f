import { type Forest, Kind } from "../../document/forest.ts";
import type { SourceForest } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";

/** The kinds that only a YAML source forest has. */
export const YamlKind = {
  /** Its value is the anchor's name. */
  Alias: Kind.Private,
  /** A member whose key is more than a bare scalar. Its two children are the key and the value. */
  Pair: Kind.Private + 1,
  /** The last root of a template: the text from its first template tag on. */
  Template: Kind.Private + 2,
} as const;

export const YamlFlag = {
  /** The node's value starts with its anchor's name and a space. */
  Anchored: 1,
  /** A member whose key is a plain `<<`. */
  Merge: 2,
  /** The node has a tag from outside the core schema. */
  ForeignTag: 4,
  /** The node is a key of a `Pair`, or lies inside one. */
  InKey: 8,
} as const;

/** The name of a node's anchor, or the name that an alias refers to. */
export function anchorName(forest: Forest, node: NodeId): string | undefined {
  if (forest.kind[node] === YamlKind.Alias) return forest.value(node);
  if (!(forest.flags[node] & YamlFlag.Anchored)) return undefined;
  const value = forest.value(node);
  return value.slice(0, value.indexOf(" "));
}

/** A node's value without its anchor. */
export function bareValue(forest: Forest, node: NodeId): string {
  const value = forest.value(node);
  return forest.flags[node] & YamlFlag.Anchored ? value.slice(value.indexOf(" ") + 1) : value;
}

/** The member, item or root that a node is, or is the key or value of. */
export function entryOf({ kind, parent }: Forest, node: NodeId): NodeId {
  return kind[parent[node]] === YamlKind.Pair ? parent[node] : node;
}

/** How a collection is written. A `pair` is a mapping of one member without braces, as in `[a: 1]`. */
export type Style = "block" | "flow" | "pair";

/** What decides how a collection's entries are read. */
interface Context {
  readonly style: Style;
  /** A block's own indentation, or that of the block around a flow; -1 where there is none. */
  readonly indent: number;
  /** Empty, except inside a key or under `%TAG` directives. */
  readonly rest: string;
}

export function contextText({ style, indent, rest }: Context): string {
  return `${style} ${indent} ${rest}`;
}

export function contextOf(forest: SourceForest, collection: NodeId): Context {
  const [style, indent, rest] = forest.names.text(forest.context[collection]).split(" ", 3);
  return { style: style as Style, indent: Number(indent), rest };
}

export function isTemplate(forest: Forest): boolean {
  return forest.kind[forest.lastChild[NONE]] === YamlKind.Template;
}
