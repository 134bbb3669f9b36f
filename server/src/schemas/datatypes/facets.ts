import { closest, code, didYouMean } from "../../support/wording.ts";
import { type BaseType, collapse, NO_CONTEXT } from "./datatype.ts";
import { compileXsdRegex } from "./xsd-regex.ts";

/** What one parameter asks of a value. */
export interface Facet<Value> {
  /** It follows the type's description: "of at least 1". */
  readonly description: string;
  holds(value: Value, text: string): boolean | undefined;
}

/** A way to compare with a bound: its words, and whether it holds given the sign of value minus bound. */
type Relation = readonly [words: string, holds: (order: number) => boolean];

const AT_LEAST: Relation = ["at least", (order) => order >= 0];
const AT_MOST: Relation = ["at most", (order) => order <= 0];

const LENGTHS = new Map<string, Relation>([
  ["length", ["exactly", (order) => order === 0]],
  ["minLength", AT_LEAST],
  ["maxLength", AT_MOST],
]);

const BOUNDS = new Map<string, Relation>([
  ["minInclusive", AT_LEAST],
  ["maxInclusive", AT_MOST],
  ["minExclusive", ["more than", (order) => order > 0]],
  ["maxExclusive", ["less than", (order) => order < 0]],
]);

/** The facet that a parameter puts on a type, or a sentence that says why it cannot. */
export function facet<Value>(type: BaseType<Value>, name: string, written: string): Facet<Value> | string {
  if (name === "pattern") return patternFacet(written);
  if (name === "enumeration") return "RELAX NG has no `enumeration` parameter. Write a choice of values instead.";
  if (name === "whiteSpace") return "RELAX NG has no `whiteSpace` parameter. Use `string` or `token` instead.";

  const text = collapse(written);
  const count = /^\+?\d+$/.test(text) ? Number(text) : undefined;
  const counted = (unit = "digit") => `${count} ${unit}${count === 1 ? "" : "s"}`;
  const unfit = `The parameter ${code(name)} does not apply to this type. Remove it.`;
  const wrong = (expected: string) => `The parameter ${code(name)} must be ${expected}, not ${code(text)}.`;
  const { length, compare, digits } = type;

  const onLength = LENGTHS.get(name);
  if (onLength) {
    if (!length) return unfit;
    if (count === undefined) return wrong("a non-negative integer");
    const [words, holds] = onLength;
    return { description: `of ${words} ${counted(type.unit)}`, holds: (value) => holds(length(value) - count) };
  }
  const onOrder = BOUNDS.get(name);
  if (onOrder) {
    if (!compare) return unfit;
    const bound = type.parse(text, NO_CONTEXT);
    if (bound === undefined) return wrong(type.description);
    const [words, holds] = onOrder;
    return { description: `of ${words} ${code(text)}`, holds: (value) => holds(compare(value, bound)) };
  }
  if (name === "totalDigits") {
    if (!digits) return unfit;
    if (!count) return wrong("a positive integer");
    return { description: `of at most ${counted()}`, holds: (value) => digits(value).total <= count };
  }
  if (name === "fractionDigits") {
    if (!digits) return unfit;
    if (count === undefined) return wrong("a non-negative integer");
    const description = `with at most ${counted()} after the point`;
    return { description, holds: (value) => digits(value).fraction <= count };
  }
  const known = [...LENGTHS.keys(), ...BOUNDS.keys(), "pattern", "totalDigits", "fractionDigits"];
  return `There is no parameter ${code(name)}.${didYouMean(closest(name, known))}`;
}

function patternFacet(source: string): Facet<unknown> | string {
  const pattern = compileXsdRegex(source);
  if ("fault" in pattern) return `The regular expression ${code(source)} is not valid. ${pattern.fault}`;
  return { description: `that matches ${code(source)}`, holds: (_, text) => pattern.test(text) };
}
