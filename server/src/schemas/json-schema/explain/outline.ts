/** What can be said of a subschema without a value, for choosing and wording messages. No verdict depends on it. */
import { Kind } from "../../../document/forest.ts";
import { code, list } from "../../../support/wording.ts";
import type { Json } from "../compile/json.ts";
import { type Assertion, Constants, isScalar, type Subschema } from "../subschema.ts";

/** Something that a value could be. */
export interface Option {
  /** To follow "must be". */
  readonly phrase: string;
  /** Set where it is one constant. */
  readonly value?: Json;
  /** Set where it is any value of a kind. */
  readonly kind?: number;
  /** What else a value of that kind must satisfy, as far as the phrase says it. */
  readonly narrower?: Assertion;
}

export const KIND_PHRASES: ReadonlyMap<number, string> = new Map([
  [Kind.String, "a string"],
  [Kind.Number, "a number"],
  [Kind.Boolean, "a boolean"],
  [Kind.Object, "an object"],
  [Kind.Array, "an array"],
  [Kind.Null, "null"],
]);

export function memoised<Question extends object, Answer>(
  compute: (question: Question) => Answer,
): (question: Question) => Answer {
  const answers = new WeakMap<Question, Answer>();
  return (question) => {
    if (!answers.has(question)) answers.set(question, compute(question));
    return answers.get(question) as Answer;
  };
}

/** The branches of its `anyOf` and of its `oneOf`. */
function choices(schema: Subschema): (readonly Subschema[])[] {
  return [schema.linked("any"), schema.linked("one")].filter((branches) => branches.length > 0);
}

const kindsOf = memoised((schema: Subschema): number => {
  let { kinds } = schema;
  if (schema.constants) kinds &= schema.constants.values.reduce((all, { kind }) => all | (1 << kind), 0);
  for (const conjunct of schema.linked("all")) kinds &= kindsOf(conjunct);
  for (const branches of choices(schema)) kinds &= branches.reduce((all, branch) => all | kindsOf(branch), 0);
  return kinds;
});

/** False where no value of this kind can be valid. */
export function mayAdmit(schema: Subschema, kind: number): boolean {
  return (kindsOf(schema) & (1 << kind)) !== 0;
}

function constantOption(value: Json): Option {
  return { value, phrase: code((isScalar(value.kind) && value.text) || JSON.stringify(value.data(3))) };
}

/** The values of its own `enum` or `const`. */
export const constantsOf = memoised((schema: Subschema) => schema.constants?.values.map(constantOption) ?? []);

/** What a valid value could be. */
export const optionsOf = memoised((schema: Subschema): Option[] =>
  [...KIND_PHRASES].flatMap(([kind, phrase]) => {
    if (!mayAdmit(schema, kind)) return [];
    if (schema.constants) return constantsOf(schema).filter(({ value }) => value?.kind === kind);
    const sources = [...schema.linked("all").map((conjunct) => [conjunct]), ...choices(schema)];
    for (const branches of sources) {
      const options = [...new Set(branches.flatMap((branch) => optionsOfKind(branch, kind)))];
      if (options.every((option) => option.phrase !== phrase)) return options;
    }
    const narrower = schema.assertions.find(({ at, kinds }) => kinds === 1 << kind && /^(type|pattern)$/.test(at.name));
    return [{ phrase: narrower?.expected ?? phrase, kind, narrower }];
  }),
);

/** Where its alternatives are constants and nothing else, as in an `enum` whose values have descriptions: those. */
export const listedConstants = memoised((schema: Subschema) => {
  const at = schema.at.get("oneOf") ?? schema.at.get("anyOf");
  if (!at || choices(schema).length === 0) return undefined;
  const values = optionsOf(schema).map(({ value }) => value);
  return values.every((value) => value !== undefined) ? { at, constants: new Constants(values) } : undefined;
});

function optionsOfKind(schema: Subschema, kind: number): Option[] {
  return optionsOf(schema).filter((option) => (option.value?.kind ?? option.kind) === kind);
}

/** The properties that it allows only constants for, with those constants. */
export const tagsOf = memoised((schema: Subschema): ReadonlyMap<string, readonly Option[]> => {
  const tags = new Map<string, readonly Option[]>();
  for (const branches of choices(schema)) {
    for (const name of tagsOf(branches[0]).keys()) {
      const each = branches.map((branch) => tagsOf(branch).get(name));
      if (each.every((options) => options !== undefined)) tags.set(name, [...new Set(each.flat())]);
    }
  }
  for (const conjunct of schema.linked("all")) for (const [name, options] of tagsOf(conjunct)) tags.set(name, options);
  for (const [name, property] of schema.properties ?? []) {
    const options = optionsOf(property);
    if (options.length > 0 && options.every(({ value }) => value && isScalar(value.kind))) tags.set(name, options);
  }
  return tags;
});

/** The names that it always requires. */
export function requiredNames(schema: Subschema): string[] {
  const required = schema.conjuncts().flatMap((conjunct) => conjunct.required);
  return [...new Set(required.filter(({ given }) => given === undefined).map(({ name }) => name))];
}

/** What its author calls it: its title, or the last part of what it refers to. */
export function titleOf(schema: Subschema): string | undefined {
  return schema.at.string("title") ?? schema.at.string("$ref")?.match(/[^/#]+$/)?.[0];
}

/** Whether a keyword sets a limit on a number or a size. */
export function isLimit(keyword: Json): boolean {
  return /^(min|max|multipleOf|exclusive)/.test(keyword.name);
}

/** A short phrase for the values that it accepts, where its outline gives one. */
export function describe(schema: Subschema): string | undefined {
  const required = requiredNames(schema).map((name) => code(name));
  const [tag] = tagsOf(schema);
  if (tag) return `an object whose ${code(tag[0])} is ${list(tag[1].map(({ phrase }) => phrase))}`;
  if (required.length > 0) return `an object with ${list(required, "and")}`;
  const anyKind = [...KIND_PHRASES.keys()].every((kind) => mayAdmit(schema, kind));
  const options = optionsOf(schema).filter(({ phrase, kind = -1 }) => !anyKind || phrase !== KIND_PHRASES.get(kind));
  const limits = schema.conjuncts().flatMap(({ assertions }) => assertions.filter(({ at }) => isLimit(at)));
  const phrases = [list(options.map(({ phrase }) => phrase)), ...limits.map(({ expected }) => expected)].filter(
    Boolean,
  );
  return phrases.length > 1 ? `${phrases[0]} (${phrases.slice(1).join(", ")})` : phrases[0];
}

/** A value to start a new property from, given the subschemas of the object that gets it. */
export function sample(owners: readonly Subschema[], name: string, depth = 2): unknown {
  const schemas = owners.flatMap(({ properties }) => properties?.get(name)?.conjuncts() ?? []);
  const preset = schemas.map(({ at }) => at.get("default")).find(Boolean);
  if (preset) return preset.data();
  const options = schemas.flatMap(optionsOf);
  const constant = options.find(({ value }) => value)?.value;
  if (constant) return constant.data();
  const kind = options.find(({ kind = 0 }) => schemas.every((schema) => mayAdmit(schema, kind)))?.kind;
  if (kind === Kind.Number) return schemas.map(({ at }) => at.get("minimum")?.data()).find(Number.isFinite) ?? 0;
  if (kind !== Kind.Object)
    return kind === Kind.Array ? [] : kind === Kind.Boolean ? false : kind === Kind.Null ? null : "";
  const required = depth > 0 ? schemas.flatMap(requiredNames) : [];
  return Object.fromEntries(required.map((inner) => [inner, sample(schemas, inner, depth - 1)]));
}
