/** The part that a value plays in ID checks. */
export type IdType = "ID" | "IDREF" | "IDREFS";

/** What a value's meaning may depend on, beside its text. */
export interface ValueContext {
  /** The URI that a prefix is bound to; `""` asks for the default namespace. */
  namespace(prefix: string): string | undefined;
  isUnparsedEntity(name: string): boolean;
}

/** For the datatypes whose values depend on their text alone. */
export const NO_CONTEXT: ValueContext = { namespace: () => undefined, isUnparsedEntity: () => false };

/** A set of values, and the ways to write them. */
export interface Datatype {
  /** What to say after "Expected": "an integer of at least 1". */
  readonly description: string;
  readonly idType?: IdType | undefined;
  /** Undefined where a regular expression takes too much work to tell. */
  allows(text: string, context: ValueContext): boolean | undefined;
  /** A string that two texts share exactly when they mean the same value. Undefined for a text that means none. */
  key(text: string, context: ValueContext): string | undefined;
}

/** A datatype before its parameters apply. The optional members decide which parameters it takes. */
export interface BaseType<Value> {
  readonly description: string;
  readonly idType?: IdType;
  /** What happens to white space before the text is read. By default it is collapsed. */
  readonly normalise?: (text: string) => string;
  parse(text: string, context: ValueContext): Value | undefined;
  key(value: Value): string;
  /** Negative, zero or positive; NaN where the order, which may be partial, does not tell. */
  compare?(a: Value, b: Value): number;
  length?(value: Value): number;
  /** What `length` counts. */
  readonly unit?: "character" | "item" | "byte";
  digits?(value: Value): { total: number; fraction: number };
}

/** Whether a text is all white space, as XML counts it. */
export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** The words of a text, split at XML's white space. */
export function tokens(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

/** A text's words, with one space between them. */
export function collapse(text: string): string {
  return /[\t\r\n]|^ | $| {2}/.test(text) ? tokens(text).join(" ") : text;
}
