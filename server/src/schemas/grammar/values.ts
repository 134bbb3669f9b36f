import { type Datatype, isBlank, tokens, type ValueContext } from "../datatypes/datatype.ts";
import { type Derivatives, first } from "./derivatives.ts";
import { Has, KEEPING, type Leaf, NOT_ALLOWED, type Pattern } from "./pattern.ts";

/** The leaves that a pattern offers to the next value, with enumerations indexed. */
interface Offer {
  readonly values: Map<Datatype, Map<string, Leaf[]>>;
  readonly others: Leaf[];
  /** Within a list: what is left after each leaf. */
  readonly rest: Map<Leaf, Pattern>;
}

/** Whether each exception met so far matches one text. Exceptions may nest and share their parts. */
type Verdicts = Map<Pattern, boolean>;

/** Matches texts against the patterns for values. What it remembers depends on patterns alone, never on a text. */
export class ValueMatcher {
  /** How often a regular expression has given up on a text, which then counts as not matching. */
  givenUp = 0;
  private readonly offers = new Map<Pattern, Offer>();

  constructor(private readonly derivatives: Derivatives) {}

  /** Whether a pattern matches a text as a whole: an attribute's value, or all that an element holds. */
  matches(pattern: Pattern, text: string, context: ValueContext): boolean {
    if (pattern.has & Has.Text || (pattern.nullable && isBlank(text))) return true;
    return this.accepts(pattern, text, context);
  }

  /** Whether a `data`, `value` or `list` that the pattern starts with matches a text. */
  accepts(pattern: Pattern, text: string, context: ValueContext, known?: Verdicts): boolean {
    if (!(pattern.has & Has.Data)) return false;
    if (pattern.type === "data") return this.allows(pattern, text, context, known);
    const { values, others } = this.offer(pattern);
    for (const [datatype, leaves] of values) {
      const key = datatype.key(text, context);
      if (key !== undefined && leaves.has(key)) return true;
    }
    return others.some((leaf) => this.allows(leaf, text, context, known));
  }

  private allows(leaf: Leaf, text: string, context: ValueContext, known?: Verdicts): boolean {
    if (leaf.type === "list") return this.matchesList(leaf.items, text, context);
    if (leaf.type !== "data") return false;
    const allowed = leaf.datatype.allows(text, context);
    if (allowed === undefined) this.givenUp++;
    if (!allowed || leaf.except === NOT_ALLOWED) return allowed === true;
    const verdicts: Verdicts = known ?? new Map();
    if (!verdicts.has(leaf.except)) verdicts.set(leaf.except, this.accepts(leaf.except, text, context, verdicts));
    return !verdicts.get(leaf.except);
  }

  private matchesList(items: Pattern, text: string, context: ValueContext): boolean {
    let pattern = items;
    for (const token of tokens(text)) {
      const { values, others, rest } = this.offer(pattern);
      const matched = others.filter((leaf) => this.allows(leaf, token, context));
      for (const [datatype, leaves] of values) {
        const key = datatype.key(token, context);
        if (key !== undefined) matched.push(...(leaves.get(key) ?? []));
      }
      for (const leaf of matched) if (!rest.has(leaf)) rest.set(leaf, this.derivatives.after(pattern, [leaf]));
      pattern = this.derivatives.choice(matched.map((leaf) => rest.get(leaf) ?? NOT_ALLOWED));
      if (pattern === NOT_ALLOWED) return false;
    }
    return pattern.nullable;
  }

  private offer(pattern: Pattern): Offer {
    let offer = this.offers.get(pattern);
    if (offer) return offer;
    const offered = first([pattern], Has.Data);
    this.derivatives.spend(2 * KEEPING + 4 * offered.length);
    offer = { values: new Map(), others: [], rest: new Map() };
    for (const leaf of offered) {
      if (leaf.type === "value") {
        const leaves = offer.values.get(leaf.datatype) ?? new Map<string, Leaf[]>();
        offer.values.set(leaf.datatype, leaves.set(leaf.key, [...(leaves.get(leaf.key) ?? []), leaf]));
      } else offer.others.push(leaf);
    }
    this.offers.set(pattern, offer);
    return offer;
  }
}
