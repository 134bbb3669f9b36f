import type { Fix } from "../../checker/check.ts";
import type { NodeId } from "../../engine/shape.ts";
import { closest, code, didYouMean, list } from "../../support/wording.ts";
import { collapse } from "../datatypes/datatype.ts";
import { first } from "./derivatives.ts";
import type { Instance } from "./instance.ts";
import { describeNamespace, describeWildcard, type Name } from "./name-class.ts";
import { Has, type Leaf, type NamedPattern, NOT_ALLOWED, type Pattern } from "./pattern.ts";

const MOST_LISTED = 8;
const MOST_VALUE_FIXES = 5;

/** A name as the author would write it at an element, or else with its namespace spelt out. */
export function showName(instance: Instance, name: Name, of: "element" | "attribute", element: NodeId): string {
  const spelling = instance.spell(name, of, element);
  if (spelling !== undefined) return code(spelling);
  return name.written.includes(":")
    ? code(name.written)
    : `${code(name.local)} in ${describeNamespace(name.namespace)}`;
}

/**
 * The names of patterns, for a list. Where there are too many to show, those that start with what was `typed` come
 * first, and then the shortest: vocabularies give their everyday elements short names.
 */
export function showNames(
  instance: Instance,
  patterns: readonly NamedPattern[],
  element: NodeId,
  typed?: string,
): string[] {
  const names = new Set<string>();
  const wildcards = new Set<string>();
  for (const { type, names: members } of patterns) {
    for (const member of members) {
      if (member.type === "name") names.add(showName(instance, member, type, element));
      else wildcards.add(describeWildcard(member, type));
    }
  }
  const shown = [...names];
  const unlike = (name: string) => Number(typed === undefined || !name.startsWith(typed, "`".length));
  if (shown.length > MOST_LISTED)
    shown.sort((a, b) => unlike(a) - unlike(b) || a.length - b.length || (a < b ? -1 : 1));
  return [...shown, ...wildcards];
}

/** "a, b or c", cut short. */
export function oneOf(items: readonly string[]): string {
  return list(items, "or", MOST_LISTED);
}

/** What to say of a text that none of `patterns` matches: what was expected, and how to mend it. */
export function adviseOnValue(
  patterns: readonly Pattern[],
  text: string,
): { advice: string; fixes: Fix[]; leaf: Leaf | undefined } {
  const leaves = first(patterns, Has.Data);
  const values = [...new Set(leaves.flatMap((leaf) => (leaf.type === "value" ? [leaf.text] : [])))];
  const meant = closest(collapse(text), values);
  const offered = meant !== undefined ? [meant] : values.length <= MOST_VALUE_FIXES ? values : [];
  const expected = describeValues(patterns);
  if (patterns.some((pattern) => pattern.nullable)) expected.push("nothing");
  return {
    advice: `Expected ${oneOf(expected)}.${expected.length > 1 ? didYouMean(meant) : ""}`,
    fixes: offered.map((value) => ({ type: "set-value", value })),
    leaf: leaves[0],
  };
}

function describeValues(patterns: readonly Pattern[]): string[] {
  const describe = (leaf: Leaf & { type: "data" | "value" | "list" }): string => {
    if (leaf.type === "value") return leaf.text === "" ? "an empty value" : code(leaf.text);
    const inner = (pattern: Pattern) => list(describeValues([pattern]), "or", 4);
    if (leaf.type === "list")
      return leaf.items.has & Has.Data ? describeList(leaf.items, inner(leaf.items)) : "nothing";
    const { description } = leaf.datatype;
    if (leaf.except === NOT_ALLOWED) return description;
    return `${description} other than ${leaf.depth > 2 ? "those that the schema excepts" : inner(leaf.except)}`;
  };
  return [...new Set(first(patterns, Has.Data).map(describe))];
}

function describeList(items: Pattern, start: string): string {
  if (!(items.has & Has.Pair)) return items.has & Has.Repeat ? `a list whose items are each ${start}` : start;
  const parts = sequenceOf(items);
  if (parts.length > MOST_LISTED || !parts.every((part) => part.type === "data")) {
    return `a list of the required form, starting with ${start}`;
  }
  return `a list of ${parts.length} items: ${list(
    parts.map((part) => part.datatype.description),
    "and",
    MOST_LISTED,
  )}`;
}

/** The members of a group, as far as a message could show them. */
function sequenceOf(pattern: Pattern): Pattern[] {
  if (pattern.type !== "group" || pattern.depth > MOST_LISTED) return [pattern];
  return [...sequenceOf(pattern.left), ...sequenceOf(pattern.right)];
}
