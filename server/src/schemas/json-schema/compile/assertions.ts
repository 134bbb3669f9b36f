import { Kind } from "../../../document/forest.ts";
import { closest, code, didYouMean, list } from "../../../support/wording.ts";
import { compare, isInteger, isMultiple } from "../numbers.ts";
import { type Assertion, type Subschema, TYPES } from "../subschema.ts";
import type { Json } from "./json.ts";
import type { Keywords } from "./keywords.ts";
import { STRING_FORMATS } from "./string-formats.ts";

type Assert = (at: Json, kind: number, expected: string, holds: Assertion["holds"], advisory?: boolean) => void;

/** Reads the keywords that are decided on a value alone. */
export function readAssertions(keywords: Keywords, schema: Subschema): void {
  const assert: Assert = (at, kind, expected, holds, advisory) =>
    schema.assertions.push({ at, kinds: 1 << kind, expected, holds, advisory });
  readType(keywords, schema, assert);
  readNumbers(keywords, assert);
  readStrings(keywords, assert);
  readSizes(keywords, assert);
}

function readType(keywords: Keywords, schema: Subschema, assert: Assert): void {
  const type = keywords.get("type");
  if (!type) return;
  const names = type.kind === Kind.Array ? type.children : [type];
  // In YAML an unquoted `null` is the null value, and its text is the type's name.
  const wrong = names.filter((name) => !TYPES.has(name.text));
  for (const name of wrong) {
    const known = [...TYPES.keys()];
    const types = list(
      known.map((each) => code(each)),
      "or",
      known.length,
    );
    keywords.faults.error(name, `A type must be ${types}.${didYouMean(closest(name.text, known))}`);
  }
  if (names.length === 0) keywords.faults.error(type, "`type` must name at least one type.");
  if (wrong.length > 0 || names.length === 0) return;
  const types = names.map((name) => name.text);
  schema.kinds = types.reduce((kinds, name) => kinds | (TYPES.get(name) ?? 0), 0);
  if (types.includes("integer") && !types.includes("number")) {
    assert(type, Kind.Number, "an integer", ({ text }) => isInteger(text));
  }
}

function readNumbers(keywords: Keywords, assert: Assert): void {
  const sides = [
    { inclusive: "minimum", exclusive: "exclusiveMinimum", sign: 1, words: ["at least", "greater than"] },
    { inclusive: "maximum", exclusive: "exclusiveMaximum", sign: -1, words: ["at most", "less than"] },
  ];
  for (const { inclusive, exclusive, sign, words } of sides) {
    const bound = (at: Json | undefined, strict: boolean) => {
      if (!at) return;
      const limit = at.text;
      assert(at, Kind.Number, `${words[Number(strict)]} ${code(limit)}`, ({ text }) => {
        const order = sign * compare(text, limit);
        return strict ? order > 0 : order >= 0;
      });
    };
    // Draft 4's flag and the later drafts' number cannot be confused, so each is understood in any draft.
    const flag = keywords.get(exclusive);
    bound(keywords.get(inclusive, Kind.Number), flag?.isTrue ?? false);
    if (flag?.kind !== Kind.Boolean) bound(keywords.get(exclusive, Kind.Number), true);
  }
  const multiple = keywords.get("multipleOf", Kind.Number);
  if (!multiple) return;
  const unit = multiple.text;
  if (!(compare(unit, "0") > 0)) keywords.faults.error(multiple, "`multipleOf` must be greater than 0.");
  else assert(multiple, Kind.Number, `a multiple of ${code(unit)}`, ({ text }) => isMultiple(text, unit));
}

function readStrings(keywords: Keywords, assert: Assert): void {
  const source = keywords.get("pattern", Kind.String);
  const pattern = source && keywords.pattern(source, "value");
  if (pattern) {
    assert(source, Kind.String, `a string that matches ${code(source.text, 80)}`, ({ text }) => pattern.test(text));
  }
  const name = keywords.get("format", Kind.String);
  const format = name && STRING_FORMATS.get(name.text);
  const advisory = !keywords.dialect.vocabularies?.has("format-assertion");
  if (format) assert(name, Kind.String, format.expected, ({ text }) => format.test(text), advisory);
}

function readSizes(keywords: Keywords, assert: Assert): void {
  const measures = [
    { suffix: "Length", kind: Kind.String, one: "character", many: "characters" },
    { suffix: "Items", kind: Kind.Array, one: "item", many: "items" },
    { suffix: "Properties", kind: Kind.Object, one: "property", many: "properties" },
  ];
  for (const { suffix, kind, one, many } of measures) {
    for (const side of ["min", "max"]) {
      const at = keywords.count(side + suffix);
      if (!at) continue;
      const limit = Number(at.text);
      const amount = `${side === "min" ? "at least" : "at most"} ${limit} ${limit === 1 ? one : many}`;
      const within = (size: number) => (side === "min" ? size >= limit : size <= limit);
      if (kind !== Kind.String) assert(at, kind, amount, ({ size }) => within(size));
      else assert(at, kind, `a string of ${amount}`, ({ text }) => within(codePoints(text, limit + 1)));
    }
  }
  const unique = keywords.get("uniqueItems", Kind.Boolean);
  if (unique?.isTrue) assert(unique, Kind.Array, "no item twice", (instance) => !instance.hasDuplicates);
}

/** The length of a text in code points, counted up to `most`. */
function codePoints(text: string, most: number): number {
  let count = 0;
  for (let at = 0; at < text.length && count < most; count++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return count;
}
