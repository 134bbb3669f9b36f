import type { Pattern } from "../../../patterns/index.ts";
import type { Subschema } from "../subschema.ts";
import { memoised } from "./outline.ts";
import { Spellings } from "./spellings.ts";

/** The keys that a subschema speaks of, itself or through a subschema that may apply with it. */
class Keys {
  readonly names: ReadonlySet<string>;
  readonly patterns: readonly Pattern[];
  private readonly spellings: Spellings;

  constructor(schema: Subschema) {
    const all = [...schema.reach(({ role }) => role !== "not" && role !== "shape")];
    const named = all.flatMap(({ properties = [] }) => [...properties].filter(([, { kinds }]) => kinds !== 0));
    const required = all.flatMap((each) => each.required.map(({ name }) => name));
    this.names = new Set([...named.map(([name]) => name), ...required]);
    this.spellings = new Spellings([...this.names]);
    this.patterns = all
      .flatMap(({ patternProperties = [] }) => patternProperties)
      .flatMap(({ pattern, target }) => (target.kinds === 0 ? [] : [pattern]));
  }

  has(key: string): boolean {
    return this.names.has(key) || this.patterns.some((pattern) => pattern.test(key));
  }

  /** The key that an unknown one was most likely meant to be, among those that are not `present`. */
  meant(key: string, present: (name: string) => boolean): string | undefined {
    const recased = [key.toLowerCase(), key.toUpperCase()];
    return (
      this.spellings.closest(key, present) ?? recased.find((name) => name !== key && !present(name) && this.has(name))
    );
  }
}

export const keysOf = memoised((schema: Subschema) => new Keys(schema));
