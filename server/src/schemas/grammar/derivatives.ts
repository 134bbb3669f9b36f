import { EMPTY, Has, type Leaf, NOT_ALLOWED, type Pattern, Patterns, partsOf } from "./pattern.ts";

/** A kind of leaf, as a `Has` bit. */
type LeafKind = typeof Has.Element | typeof Has.Attribute | typeof Has.Data;
type LeafOf<Kind> = Leaf & {
  type: Kind extends typeof Has.Element
    ? "element"
    : Kind extends typeof Has.Attribute
      ? "attribute"
      : "data" | "value" | "list";
};

/** The leaves of a kind that can match next, in the order of the schema. Attributes match in any order. */
export function first<Kind extends LeafKind>(patterns: readonly Pattern[], kind: Kind): LeafOf<Kind>[] {
  const leaves: Leaf[] = [];
  const reached = new Set(patterns);
  for (const pattern of reached) {
    if (!(pattern.has & kind)) continue;
    if ("place" in pattern) leaves.push(pattern);
    else if (pattern.type === "group" && kind !== Has.Attribute && !pattern.left.nullable) reached.add(pattern.left);
    else for (const part of partsOf(pattern)) reached.add(part);
  }
  return leaves.sort((a, b) => a.id - b.id) as LeafOf<Kind>[];
}

/**
 * What is left of a pattern once something has matched. Patterns share their parts, so each operation visits a part
 * once, and costs the size of the graph and not that of the tree.
 */
export class Derivatives extends Patterns {
  /** What is left after any one of `leaves`, which are of one kind. */
  after(pattern: Pattern, leaves: readonly Leaf[]): Pattern {
    return this.consume(pattern, leaves, false);
  }

  /** The same for an element that comes too early. What it skips becomes optional, in case that comes next. */
  afterSkipping(pattern: Pattern, leaves: readonly Leaf[]): Pattern {
    return this.consume(pattern, leaves, true);
  }

  /** What is left after text. A value may come in pieces, so its patterns stay, to be tried at the end tag. */
  afterText(pattern: Pattern): Pattern {
    return this.derive(pattern, Has.Text | Has.Data, (matched) => matched, false);
  }

  /** What is left at the end of a start tag, with `replacement` for each attribute that has not come. */
  withoutAttributes(start: Pattern, replacement: Pattern): Pattern {
    return this.rewrite(start, (pattern, rewritten) => {
      if (!(pattern.has & Has.Attribute)) return pattern;
      if (pattern.type === "choice") return this.choice(pattern.members.map(rewritten));
      if (pattern.type === "oneOrMore") return this.oneOrMore(rewritten(pattern.body));
      return "left" in pattern
        ? this.pair(pattern.type, rewritten(pattern.left), rewritten(pattern.right))
        : replacement;
    });
  }

  private consume(pattern: Pattern, leaves: readonly Leaf[], skipping: boolean): Pattern {
    if (leaves.length === 0) return NOT_ALLOWED;
    const matched = new Set<Pattern>(leaves);
    return this.derive(
      pattern,
      leaves[0].has & ~Has.List,
      (leaf) => (matched.has(leaf) ? EMPTY : NOT_ALLOWED),
      skipping,
    );
  }

  private derive(start: Pattern, kinds: number, ofLeaf: (leaf: Pattern) => Pattern, skipping: boolean): Pattern {
    return this.rewrite(start, (pattern, derived) => {
      if (!(pattern.has & kinds)) return NOT_ALLOWED;
      switch (pattern.type) {
        case "choice": {
          const rest = this.choice(pattern.members.map(derived));
          return rest === EMPTY && isOptionalAttribute(pattern.members) ? pattern : rest;
        }
        case "oneOrMore":
          return this.pair("group", derived(pattern.body), this.optional(pattern));
        case "group":
        case "interleave": {
          const { type, left, right } = pattern;
          const inLeft = this.pair(type, derived(left), right);
          if (type === "interleave" || kinds === Has.Attribute) {
            return this.choice([inLeft, this.pair(type, left, derived(right))]);
          }
          if (left.nullable) return this.choice([inLeft, derived(right)]);
          return skipping ? this.choice([inLeft, this.pair(type, this.optional(left), derived(right))]) : inLeft;
        }
        default:
          return ofLeaf(pattern);
      }
    });
  }

  /** Applies a recursive function to a pattern, once to each distinct part. */
  private rewrite(start: Pattern, step: (pattern: Pattern, recur: (part: Pattern) => Pattern) => Pattern): Pattern {
    const done = new Map<Pattern, Pattern>();
    const recur = (pattern: Pattern): Pattern => {
      if (pattern.depth === 0) return step(pattern, recur);
      let result = done.get(pattern);
      if (!result) {
        this.spend(pattern.type === "choice" ? 2 + (pattern.members.length >> 4) : 2);
        result = step(pattern, recur);
        done.set(pattern, result);
      }
      return result;
    };
    return recur(start);
  }
}

/**
 * No attribute comes twice, so an optional one may stay in its pattern once it has matched. Thirty of them then make
 * one state and not 2³⁰.
 */
function isOptionalAttribute([first, second, third]: readonly Pattern[]): boolean {
  if (first !== EMPTY || third || second.type !== "attribute") return false;
  return second.names.length === 1 && second.names[0].type === "name";
}
