import { Kind } from "../../../document/forest.ts";
import { compilePattern, type Pattern } from "../../../patterns/index.ts";
import { code } from "../../../support/wording.ts";
import { isInteger } from "../numbers.ts";
import { type Dialect, hasKeyword } from "./dialect.ts";
import type { Faults } from "./faults.ts";
import type { Json } from "./json.ts";

const KIND_NAMES: Record<number, string> = {
  [Kind.Object]: "an object",
  [Kind.Array]: "an array",
  [Kind.String]: "a string",
  [Kind.Number]: "a number",
  [Kind.Boolean]: "`true` or `false`",
};

/** The keywords of one schema object that its dialect has. One whose value is unusable is reported and left out. */
export class Keywords {
  constructor(
    private readonly schema: Json,
    readonly dialect: Dialect,
    readonly faults: Faults,
    private readonly patterns: Map<string, ReturnType<typeof compilePattern>>,
  ) {}

  get(keyword: string, kind?: number): Json | undefined {
    const value = this.schema.get(keyword);
    if (!value || !hasKeyword(this.dialect, keyword)) return undefined;
    if (this.dialect.draft <= 7 && keyword !== "$ref" && this.schema.get("$ref")) return undefined;
    if (kind === undefined || value.kind === kind) return value;
    this.faults.error(value, `${code(keyword)} must be ${KIND_NAMES[kind]}.`);
    return undefined;
  }

  count(keyword: string): Json | undefined {
    const value = this.get(keyword);
    if (!value || (value.kind === Kind.Number && isInteger(value.text) && Number(value.text) >= 0)) return value;
    this.faults.error(value, `${code(keyword)} must be a whole number, 0 or more.`);
    return undefined;
  }

  /** The items of a list of names. */
  names(list: Json): Json[] {
    const example = 'such as `["name"]`';
    if (list.kind !== Kind.Array) this.faults.error(list, `${code(list.name)} must be an array of names, ${example}.`);
    const items = list.kind === Kind.Array ? list.children : [];
    for (const item of items) if (item.kind !== Kind.String) this.faults.error(item, "A name must be a string.");
    return items.filter((item) => item.kind === Kind.String);
  }

  /** The pattern that is a member's value, or its key. */
  pattern(at: Json, part: "head" | "value"): Pattern | undefined {
    const source = part === "head" ? at.name : at.text;
    const pattern = this.patterns.get(source) ?? compilePattern(source);
    this.patterns.set(source, pattern);
    if (!("fault" in pattern)) return pattern;
    this.faults.error(at, `${code(source)} is not a regular expression. ${pattern.fault}`, part);
    return undefined;
  }
}
