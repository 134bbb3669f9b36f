import type { Place } from "../../checker/check.ts";
import type { Datatype } from "../datatypes/datatype.ts";
import type { NameClass } from "./name-class.ts";

/** What a pattern is made of, not counting what is inside its leaves. */
export const Has = { Empty: 1, Text: 2, Element: 4, Attribute: 8, Data: 16, List: 32, Pair: 64, Repeat: 128 } as const;

interface Facts {
  /** Unique, and rising in the order in which patterns are made. */
  readonly id: number;
  /** Whether it matches the empty sequence. */
  readonly nullable: boolean;
  readonly has: number;
  readonly depth: number;
}

/** Where a leaf is written. An element that a DTD names but does not declare has no place. */
type Placed = { readonly place: Place | undefined };

type LeafParts = Placed &
  (
    | { readonly type: "element"; readonly names: NameClass; readonly content: () => Pattern }
    | { readonly type: "attribute"; readonly names: NameClass; readonly value: Pattern }
    | { readonly type: "data"; readonly datatype: Datatype; readonly except: Pattern }
    | { readonly type: "value"; readonly datatype: Datatype; readonly key: string; readonly text: string }
    | { readonly type: "list"; readonly items: Pattern }
  );

type InnerParts =
  | { readonly type: "choice"; readonly members: readonly Pattern[] }
  | { readonly type: "group" | "interleave"; readonly left: Pattern; readonly right: Pattern }
  | { readonly type: "oneOrMore"; readonly body: Pattern };

/** A pattern that matches one element, attribute or value. Each is its own object, however alike two are. */
export type Leaf = Facts & LeafParts;
export type ElementPattern = Leaf & { readonly type: "element" };
export type AttributePattern = Leaf & { readonly type: "attribute" };
export type NamedPattern = ElementPattern | AttributePattern;

/** A pattern of RELAX NG's simple syntax. */
export type Pattern = Leaf | (Facts & (InnerParts | { readonly type: "empty" | "text" | "notAllowed" }));

export const NOT_ALLOWED: Pattern = { type: "notAllowed", id: 0, nullable: false, has: 0, depth: 0 };
export const EMPTY: Pattern = { type: "empty", id: 1, nullable: true, has: Has.Empty, depth: 0 };
export const TEXT: Pattern = { type: "text", id: 2, nullable: true, has: Has.Text, depth: 0 };

/** How deep a pattern may nest within one element, which makes it safe to recurse on patterns. */
const MOST_PATTERN_DEPTH = 1000;
/** How many steps one table may take. */
const MOST_STEPS = 60_000_000;
/** What it costs, in steps, to keep an object: the budget bounds memory as well as time. */
export const KEEPING = 60;

/** Thrown when a table has used up its budget. */
export class TooComplex extends Error {}

const LEAF_HAS = {
  element: Has.Element,
  attribute: Has.Attribute,
  data: Has.Data,
  value: Has.Data,
  list: Has.Data | Has.List,
};

let nextId = 3;

export function leaf<Parts extends LeafParts>(parts: Parts): Facts & Parts {
  const depth = parts.type === "data" && parts.except !== NOT_ALLOWED ? parts.except.depth + 1 : 0;
  if (depth > MOST_PATTERN_DEPTH) throw new TooComplex();
  return Object.assign(parts, { id: nextId++, nullable: false, has: LEAF_HAS[parts.type], depth });
}

/** The patterns directly inside one that is not a leaf. */
export function partsOf(pattern: Pattern): readonly Pattern[] {
  if (pattern.type === "choice") return pattern.members;
  if (pattern.type === "oneOrMore") return [pattern.body];
  return "left" in pattern ? [pattern.left, pattern.right] : [];
}

/** Makes patterns, simplified and interned: those that are put together alike are one object. */
export class Patterns {
  private readonly interned = new Map<string, Pattern>();
  private steps = 0;

  /** A table that extends `base` reuses its patterns, and can be dropped without them. */
  constructor(private readonly base?: Patterns) {}

  /** Counts work against the budget. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw new TooComplex();
  }

  choice(alternatives: readonly Pattern[]): Pattern {
    const possible = alternatives.filter((alternative) => alternative !== NOT_ALLOWED);
    if (possible.length < 2) return possible[0] ?? NOT_ALLOWED;
    const distinct = new Set<Pattern>();
    for (const alternative of new Set(possible)) {
      if (alternative.type !== "choice") distinct.add(alternative);
      else for (const member of alternative.members) distinct.add(member);
    }
    const members = [...distinct].sort((a, b) => a.id - b.id);
    if (members.length === 1) return members[0];
    const nullable = members.some((member) => member.nullable);
    return this.intern({ type: "choice", members }, members, nullable, 0);
  }

  pair(type: "group" | "interleave", left: Pattern, right: Pattern): Pattern {
    if (left === NOT_ALLOWED || right === EMPTY) return left;
    if (right === NOT_ALLOWED || left === EMPTY) return right;
    return this.intern({ type, left, right }, [left, right], left.nullable && right.nullable, Has.Pair);
  }

  /** A group or an interleave of any number of patterns, as a balanced tree of pairs. */
  all(type: "group" | "interleave", members: readonly Pattern[]): Pattern {
    if (members.length < 2) return members[0] ?? EMPTY;
    const half = members.length >> 1;
    return this.pair(type, this.all(type, members.slice(0, half)), this.all(type, members.slice(half)));
  }

  oneOrMore(body: Pattern): Pattern {
    if (body === NOT_ALLOWED || body === EMPTY || body.type === "oneOrMore") return body;
    return this.intern({ type: "oneOrMore", body }, [body], body.nullable, Has.Repeat);
  }

  optional(body: Pattern): Pattern {
    return this.choice([EMPTY, body]);
  }

  zeroOrMore(body: Pattern): Pattern {
    return this.optional(this.oneOrMore(body));
  }

  private intern(parts: InnerParts, inside: readonly Pattern[], nullable: boolean, own: number): Pattern {
    const key = parts.type[0] + inside.map((part) => part.id).join();
    const known = this.interned.get(key) ?? this.base?.interned.get(key);
    if (known) return known;
    let has = own;
    let depth = 0;
    for (const part of inside) {
      has |= part.has;
      depth = Math.max(depth, part.depth + 1);
    }
    if (depth > MOST_PATTERN_DEPTH) throw new TooComplex();
    this.spend(KEEPING + 4 * inside.length);
    const pattern = Object.assign(parts, { id: nextId++, nullable, has, depth });
    this.interned.set(key, pattern);
    return pattern;
  }
}
