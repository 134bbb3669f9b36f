import { Kind } from "../../document/forest.ts";

export const CORE_TAG = "tag:yaml.org,2002:";

const NULL = /^(?:|~|null|Null|NULL)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const NUMBER =
  /^(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|0o[0-7]+|0x[\da-fA-F]+|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;

/** The kinds that the core schema's tags ask for. */
export const TAGGED_KINDS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    str: Kind.String,
    int: Kind.Number,
    float: Kind.Number,
    bool: Kind.Boolean,
    null: Kind.Null,
    map: Kind.Object,
    seq: Kind.Array,
  }).map(([name, kind]) => [CORE_TAG + name, kind]),
);

/** What a plain scalar without a tag is. */
export function plainKind(text: string): number {
  if (text.charCodeAt(0) <= 57) return NUMBER.test(text) ? Kind.Number : Kind.String;
  if (text.length > 5) return Kind.String;
  return NULL.test(text) ? Kind.Null : BOOLEAN.test(text) ? Kind.Boolean : Kind.String;
}

/** The value that the forest holds for a scalar of this kind. */
export function canonical(kind: number, text: string): string {
  if (kind === Kind.Null) return "null";
  if (kind === Kind.Boolean) return text.toLowerCase();
  if (kind !== Kind.Number || JSON_NUMBER.test(text)) return text;
  if (/^0[ox]/.test(text)) return BigInt(text).toString();
  if (/nan$/i.test(text)) return "NaN";
  const sign = text[0] === "-" ? "-" : "";
  if (/inf$/i.test(text)) return `${sign}Infinity`;
  const digits = text.replace(/^[-+]?0*/, "").replace(/\.(?!\d)/, "");
  return /^\d/.test(digits) ? sign + digits : `${sign}0${digits}`;
}
