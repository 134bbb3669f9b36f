import type { Span } from "../document/span.ts";
import { Mistake } from "./fault.ts";

export const AXES = [
  "child",
  "attribute",
  "descendant",
  "descendant-or-self",
  "self",
  "parent",
  "ancestor",
  "ancestor-or-self",
  "following-sibling",
  "preceding-sibling",
  "following",
  "preceding",
] as const;

export type Axis = (typeof AXES)[number];

/** `a`, `p:a`, `p:*` or `*`; or, in quotes, a key or a name just as it is written. */
export interface NameTest extends Span {
  readonly type: "name";
  readonly prefix?: string;
  /** Undefined for `*`. */
  readonly name?: string;
  readonly quoted?: boolean;
}

export type NodeTest = NameTest | { readonly type: "text" | "node" };

export interface Step extends Span {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
  /** Set for a child or attribute step after `//`, which starts from every descendant too. */
  readonly deep?: boolean;
}

/** A path without steps is `.`, or `/` if it is absolute. */
export interface Path {
  readonly absolute: boolean;
  readonly steps: readonly Step[];
  /** The place of a last step `name()`. */
  readonly name?: Span;
}

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** One or more paths. Brackets are multiplied out: `(a | b)/c` is `a/c | b/c`. */
export interface Union extends Span {
  readonly type: "union";
  readonly paths: readonly Path[];
}

export interface Call extends Span {
  readonly type: "call";
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Comparison extends Span {
  readonly type: "comparison";
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

export type Literal = Span &
  ({ readonly type: "string"; readonly value: string } | { readonly type: "number"; readonly value: number });

export type Expression =
  | Union
  | Call
  | Comparison
  | Literal
  | (Span & { readonly type: "and" | "or"; readonly operands: readonly Expression[] })
  | (Span & { readonly type: "mod"; readonly left: Expression; readonly right: Expression });

export function isLiteral(expression: Expression): expression is Literal {
  return expression.type === "string" || expression.type === "number";
}

export function isCall<Name extends string>(
  expression: Expression,
  name: Name,
): expression is Call & { readonly name: Name } {
  return expression.type === "call" && expression.name === name;
}

/** An expression that must be a path or a union of them. Anything else is a `Mistake` with the message `usage`. */
export function asUnion(expression: Expression, usage: string): Union {
  if (expression.type === "union") return expression;
  throw new Mistake(expression, usage);
}

/** Whether it is `.`. */
export function isSelf(expression: Expression): boolean {
  return expression.type === "union" && expression.paths.every((path) => !path.absolute && path.steps.length === 0);
}

/** The axis and the name of a path that is one step with nothing more to it. */
export function plainStep(expression: Expression): { axis: string; name: string } | undefined {
  if (expression.type !== "union" || expression.paths.length !== 1) return undefined;
  const [{ absolute, steps }] = expression.paths;
  if (absolute || steps.length !== 1) return undefined;
  const [{ axis, test, deep, predicates }] = steps;
  if (deep || predicates.length > 0 || test.type !== "name" || test.name === undefined) return undefined;
  return { axis, name: test.prefix ? `${test.prefix}:${test.name}` : test.name };
}

/** Whether a predicate asks where its node stands among those of the step. */
export function isPositional(predicate: Expression): boolean {
  return predicate.type === "number" || usesPosition(predicate);
}

function usesPosition(expression: Expression): boolean {
  if (expression.type === "call")
    return /^(last|position)$/.test(expression.name) || expression.args.some(usesPosition);
  if ("operands" in expression) return expression.operands.some(usesPosition);
  return "left" in expression && (usesPosition(expression.left) || usesPosition(expression.right));
}

const MIRRORED: Record<Operator, Operator> = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** The same comparison, with a literal or else `last()` on the right if it has one. */
export function literalLast(comparison: Comparison): Comparison {
  const { operator, left, right } = comparison;
  const swapped = isLiteral(left) || (isCall(left, "last") && !isLiteral(right));
  return swapped ? { ...comparison, operator: MIRRORED[operator], left: right, right: left } : comparison;
}
