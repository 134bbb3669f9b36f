import type { Fix } from "../../../checker/check.ts";
import { Kind } from "../../../document/forest.ts";
import { didYouMean, list } from "../../../support/wording.ts";
import type { Json } from "../compile/json.ts";
import { Constants, isScalar } from "../subschema.ts";
import { KIND_PHRASES, memoised, type Option } from "./outline.ts";
import { Spellings } from "./spellings.ts";

/** The most fixes that one finding offers. */
export const MOST_FIXES = 5;

type Scalar = Extract<Fix, { type: "set-value" }>["value"];

/** What a wrong value was most likely meant to be: a sentence to append, and values to offer. */
interface Advice {
  readonly hint: string;
  readonly values: readonly Scalar[];
}

const hasClause = ({ phrase }: Option) => phrase.startsWith("a string ");
const isWholeKind = ({ phrase, kind = -1 }: Option) => phrase === KIND_PHRASES.get(kind);

/** What a value could be, made ready for the messages on any number of wrong ones. */
class Expectation {
  /** Each once. */
  readonly options: readonly Option[];
  /** To follow "must be". */
  readonly phrase: string;
  private readonly kinds: readonly Option[];
  /** Whether some strings would do. */
  private readonly wantsStrings: boolean;
  readonly constants: Constants;
  private readonly spellings: Spellings;

  constructor(all: readonly Option[]) {
    const options = [...new Map(all.map((option) => [`${option.value?.kind} ${option.phrase}`, option])).values()];
    this.options = options;
    this.kinds = options.filter(({ kind }) => kind !== undefined);
    this.wantsStrings = options.some((option) => hasClause(option) || option.value?.kind === Kind.String);
    const scalars = options.flatMap(({ value }): Json[] => (value && isScalar(value.kind) ? [value] : []));
    this.constants = new Constants(scalars);
    this.spellings = new Spellings(scalars.filter(({ kind }) => kind === Kind.String).map(({ text }) => text));
    const whole = new Set(this.kinds.filter(isWholeKind).map(({ kind }) => kind));
    // Constants come first. A phrase with a clause goes last, where nothing can be read as a part of the clause.
    const rank = (option: Option) => (option.value ? 0 : hasClause(option) ? 2 : 1);
    const shown = options.filter(({ value }) => !value || !whole.has(value.kind)).sort((a, b) => rank(a) - rank(b));
    this.phrase = list([...new Set(shown.map(({ phrase }) => phrase))], "or", 8);
  }

  advise(kind: number, text: string, isYaml: boolean): Advice {
    const scalar = kind === Kind.String ? this.forString(text) : this.forBareScalar(kind, text);
    const values = isScalar(kind) ? this.constants.values.slice(0, MOST_FIXES) : [];
    return scalar ?? { hint: this.forShape(kind, isYaml), values: values.map((value) => value.data() as Scalar) };
  }

  private forBareScalar(kind: number, text: string): Advice | undefined {
    const quotable = (kind === Kind.Number || kind === Kind.Boolean) && this.allows(Kind.String, text);
    return quotable ? { hint: " Put it in quotes.", values: [text] } : undefined;
  }

  private forString(text: string): Advice | undefined {
    if (text === `${Number(text)}` && Number.isFinite(Number(text)) && this.allows(Kind.Number, text)) {
      return { hint: " Remove the quotes.", values: [Number(text)] };
    }
    const truth = /^(true|yes|on)$/i.test(text) || (/^(false|no|off)$/i.test(text) ? false : undefined);
    if (truth !== undefined && this.allows(Kind.Boolean, `${truth}`)) {
      return { hint: text === `${truth}` ? " Remove the quotes." : didYouMean(`${truth}`), values: [truth] };
    }
    const meant = this.spellings.closest(text) ?? this.spellings.spelledOut(text);
    return meant === undefined ? undefined : { hint: didYouMean(meant), values: [meant] };
  }

  /** The hint for one item where a list is wanted, and for a list where a mapping is. */
  private forShape(kind: number, isYaml: boolean): string {
    const wanted = (other: number) => this.kinds.some((option) => option.kind === other);
    if (wanted(kind) || (kind === Kind.String && this.wantsStrings)) return "";
    if (kind === Kind.Array) return isYaml && wanted(Kind.Object) ? " Write `key: value` lines, without `- `." : "";
    if (!wanted(Kind.Array) || kind === Kind.Null || kind === Kind.Boolean) return "";
    return isYaml && kind === Kind.Object ? " Start each item with `- `." : " Put it in brackets: `[…]`.";
  }

  private allows(kind: number, text: string): boolean {
    const instance = { kind, text, size: 0, hasDuplicates: false };
    const fits = (option: Option) => option.kind === kind && option.narrower?.holds(instance) !== false;
    return this.constants.has(kind, text) || this.kinds.some(fits);
  }
}

export const expectationOf = memoised((options: readonly Option[]) => new Expectation(options));
