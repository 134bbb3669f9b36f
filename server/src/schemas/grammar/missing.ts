import { Has, type NamedPattern, type Pattern, partsOf } from "./pattern.ts";

/** What a pattern still needs. */
export interface Missing {
  /** It needs each of these, whichever way it goes on. */
  readonly all: readonly NamedPattern[];
  /** Any of these would be a step towards its end. */
  readonly some: readonly NamedPattern[];
}

/** The `attributes` that a start tag lacks, or the elements that must come `next`, or before the `end`. */
export function missing(patterns: readonly Pattern[], what: "attributes" | "next" | "end"): Missing {
  const known = new Map<Pattern, Missing | undefined>();
  const of = (pattern: Pattern): Missing | undefined => {
    if (what === "attributes" ? !(pattern.has & Has.Attribute) : pattern.nullable) return undefined;
    if (pattern.type === "element" || pattern.type === "attribute") return { all: [pattern], some: [pattern] };
    if (!known.has(pattern)) known.set(pattern, combine(pattern));
    return known.get(pattern);
  };
  const combine = (pattern: Pattern): Missing | undefined => {
    const parts = partsOf(pattern).map(of);
    if (pattern.type === "choice") return either(parts);
    const [first, second] = parts;
    if (!first || !second) return first ?? second;
    const ordered = pattern.type === "group" && what !== "attributes";
    if (ordered && what === "next") return first;
    return { all: union([first.all, second.all]), some: ordered ? first.some : union([first.some, second.some]) };
  };
  return either(patterns.map(of)) ?? { all: [], some: [] };
}

function either(alternatives: readonly (Missing | undefined)[]): Missing | undefined {
  if (alternatives.length === 0 || !alternatives.every((alternative) => alternative !== undefined)) return undefined;
  const neededBy = (alternative: Missing, pattern: NamedPattern) =>
    alternative.all.some((other) => other === pattern || haveOneName(other, pattern));
  return {
    all: alternatives[0].all.filter((pattern) => alternatives.every((alternative) => neededBy(alternative, pattern))),
    some: union(alternatives.map((alternative) => alternative.some)),
  };
}

function haveOneName(a: NamedPattern, b: NamedPattern): boolean {
  const [[x], [y]] = [a.names, b.names];
  return a.names.length + b.names.length === 2 && x.type === "name" && y.type === "name" && x.key === y.key;
}

function union(lists: readonly (readonly NamedPattern[])[]): NamedPattern[] {
  return [...new Set(lists.flat())];
}
