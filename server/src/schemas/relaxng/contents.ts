import { Has, type NamedPattern, type Pattern, partsOf, TooComplex } from "../grammar/pattern.ts";

type Named<Type> = NamedPattern & { type: Type };

/** How many patterns one `Contents` may list in all, which bounds the work of those who read the lists. */
const MOST_LISTED = 20_000_000;

/** Lists the element or the attribute patterns directly inside patterns. It remembers each list. */
export class Contents<Type extends "element" | "attribute"> {
  private readonly known = new Map<Pattern, readonly Named<Type>[]>();
  private readonly kind: number;
  private listed = 0;

  constructor(private readonly type: Type) {
    this.kind = type === "element" ? Has.Element : Has.Attribute;
  }

  of(pattern: Pattern): readonly Named<Type>[] {
    const found = this.find(pattern);
    this.listed += found.length;
    if (this.listed > MOST_LISTED) throw new TooComplex();
    return found;
  }

  private find(pattern: Pattern): readonly Named<Type>[] {
    if (!(pattern.has & this.kind)) return [];
    let found = this.known.get(pattern);
    if (found) return found;
    const lists = partsOf(pattern)
      .filter((part) => part.has & this.kind)
      .map((part) => this.of(part));
    if (pattern.type === this.type) found = [pattern as Named<Type>];
    else if (lists.length === 1) found = lists[0];
    else {
      const distinct = new Set<Named<Type>>();
      for (const list of lists) for (const item of list) distinct.add(item);
      found = [...distinct];
    }
    this.known.set(pattern, found);
    return found;
  }
}
