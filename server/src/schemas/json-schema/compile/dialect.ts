import { metaName } from "./meta-schemas.ts";

/** Drafts in their order: 4, 6, 7, 2019 and 2020. */
export type Draft = 4 | 6 | 7 | 2019 | 2020;

export interface Dialect {
  readonly draft: Draft;
  /** The last segments of the vocabularies that a custom meta-schema lists. Without it, all apply. */
  readonly vocabularies?: ReadonlySet<string>;
}

export const DEFAULT_DIALECT: Dialect = { draft: 2020 };

const DRAFTS = new Map<string, Draft>([
  ["draft-04", 4],
  ["draft-06", 6],
  ["draft-07", 7],
  ["draft/2019-09", 2019],
  ["draft/2020-12", 2020],
  ["", 2020],
]);

/** The draft that a `$schema` names, if it names one. */
export function draftOf(url: string): Draft | undefined {
  const name = /^(.*?)\/?(hyper-)?schema$/.exec(metaName(url));
  return name ? DRAFTS.get(name[1]) : undefined;
}

/** The keywords that decide validity: by vocabulary, then by the first draft that has them. */
const KEYWORDS: [vocabulary: string, since: Draft, keywords: string][] = [
  ["core", 4, "$ref"],
  ["core", 2019, "$recursiveRef"],
  ["core", 2020, "$dynamicRef"],
  ["applicator", 4, "allOf anyOf oneOf not items additionalItems"],
  ["applicator", 4, "properties patternProperties additionalProperties dependencies"],
  ["applicator", 6, "contains propertyNames"],
  ["applicator", 7, "if then else"],
  ["applicator", 2019, "dependentSchemas"],
  ["applicator", 2020, "prefixItems"],
  ["unevaluated", 2019, "unevaluatedItems unevaluatedProperties"],
  ["validation", 4, "type enum required multipleOf minimum maximum exclusiveMinimum exclusiveMaximum pattern"],
  ["validation", 4, "minLength maxLength minItems maxItems uniqueItems minProperties maxProperties"],
  // Draft 4 lacks `const`, but published draft 4 schemas rely on it, and the common validators let them.
  ["validation", 4, "const"],
  ["validation", 2019, "dependentRequired minContains maxContains"],
  ["core", 4, "format"],
];

const origins = new Map(
  KEYWORDS.flatMap(([vocabulary, since, keywords]) => keywords.split(" ").map((name) => [name, { vocabulary, since }])),
);

export function hasKeyword({ draft, vocabularies }: Dialect, keyword: string): boolean {
  const origin = origins.get(keyword);
  if (!origin || draft < origin.since) return false;
  const vocabulary = origin.vocabulary === "unevaluated" && draft === 2019 ? "applicator" : origin.vocabulary;
  return vocabulary === "core" || (vocabularies?.has(vocabulary) ?? true);
}

/** The keywords whose value is a schema or a list of schemas. */
export const HOLD_SCHEMAS: ReadonlySet<string> = new Set([
  ...["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "contentSchema"],
  ...["items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
]);

/** The keywords whose value maps names to schemas. */
export const NAME_SCHEMAS: ReadonlySet<string> = new Set([
  ...["$defs", "definitions"],
  ...["properties", "patternProperties", "dependencies", "dependentSchemas"],
]);
