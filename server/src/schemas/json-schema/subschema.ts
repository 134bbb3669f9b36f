import { Kind } from "../../document/forest.ts";
import type { Pattern } from "../../patterns/index.ts";
import type { Json } from "./compile/json.ts";
import { canonical } from "./numbers.ts";

/** The kinds of node that each `type` admits, as bits. */
export const TYPES: ReadonlyMap<string, number> = new Map([
  ["object", 1 << Kind.Object],
  ["array", 1 << Kind.Array],
  ["string", 1 << Kind.String],
  ["number", 1 << Kind.Number],
  ["integer", 1 << Kind.Number],
  ["boolean", 1 << Kind.Boolean],
  ["null", 1 << Kind.Null],
]);

const ANY_KIND = -1;
export const SCALAR_KINDS = ~((1 << Kind.Object) | (1 << Kind.Array));

export function isScalar(kind: number): boolean {
  return (SCALAR_KINDS & (1 << kind)) !== 0;
}

/** What assertions can ask of a value, or of a key. */
export interface Instance {
  readonly kind: number;
  readonly text: string;
  /** The number of members or items. */
  readonly size: number;
  readonly hasDuplicates: boolean;
}

/** A keyword that is decided without a look at any child. */
export interface Assertion {
  /** The keyword's value. */
  readonly at: Json;
  /** The kinds that it applies to, as bits. */
  readonly kinds: number;
  /** Undefined where a pattern gave up. */
  holds(instance: Instance): boolean | undefined;
  /** What it asks for, to follow "must be"; for an object or an array, to follow "must have". */
  readonly expected: string;
  /** Set where a breach is only a warning. */
  readonly advisory?: boolean;
  /** Set where nearly every value breaches it, as with one `const` among many alternatives. */
  readonly narrow?: boolean;
}

/** A subschema that applies to the same value as its owner. A `shape` is an object or array in `enum` or `const`. */
export interface Link {
  readonly role: "all" | "any" | "one" | "not" | "if" | "then" | "else" | "dependent" | "shape";
  readonly at: Json;
  target: Subschema;
}

/** The values of an `enum` or a `const`. */
export class Constants {
  private readonly strings = new Set<string>();
  private readonly others = new Set<string>();

  constructor(readonly values: readonly Json[]) {
    for (const { kind, text } of values) {
      if (kind === Kind.String) this.strings.add(text);
      else if (isScalar(kind)) this.others.add(kind === Kind.Number ? canonical(text) : text);
    }
  }

  /** Whether a scalar is among them. */
  has(kind: number, text: string): boolean {
    return kind === Kind.String
      ? this.strings.has(text)
      : this.others.has(kind === Kind.Number ? canonical(text) : text);
  }
}

const NO_SUBSCHEMAS: readonly Subschema[] = [];

/** A schema in one dynamic scope, in the same terms whatever its draft, with every reference resolved. */
export class Subschema {
  /** The kinds that it admits, as bits: none for `false`. */
  kinds = ANY_KIND;
  constants?: Constants;
  readonly assertions: Assertion[] = [];
  readonly links: Link[] = [];
  /** Set where it stands for a schema that could not be had, and so may or may not hold. */
  unknown = false;

  properties?: Map<string, Subschema>;
  patternProperties?: { readonly pattern: Pattern; readonly target: Subschema }[];
  additionalProperties?: Subschema;
  unevaluatedProperties?: Subschema;
  propertyNames?: Subschema;
  /** Names that must be present; with `given`, only where that one is. */
  readonly required: { readonly name: string; readonly given?: string; readonly at: Json }[] = [];

  prefixItems?: Subschema[];
  /** For the items after the prefix. */
  items?: Subschema;
  unevaluatedItems?: Subschema;
  contains?: { readonly target: Subschema; readonly min: number; readonly max: number; readonly evaluates: boolean };

  private byRole?: Partial<Record<Link["role"], readonly Subschema[]>>;
  private always?: readonly Subschema[];

  constructor(
    readonly id: number,
    readonly at: Json,
  ) {}

  admits(kind: number): boolean {
    return (this.kinds & (1 << kind)) !== 0;
  }

  /** The targets of its links in one role. Ask only once the schema is compiled: the answer is kept. */
  linked(role: Link["role"]): readonly Subschema[] {
    if (this.links.length === 0) return NO_SUBSCHEMAS;
    this.byRole ??= {};
    this.byRole[role] ??= this.links.filter((link) => link.role === role).map((link) => link.target);
    return this.byRole[role];
  }

  unevaluated(kind: number): Subschema | undefined {
    return kind === Kind.Object ? this.unevaluatedProperties : this.unevaluatedItems;
  }

  /** This one and those that it reaches by the links that `follows` accepts, each once, nearest first. */
  reach(follows: (link: Link, owner: Subschema) => boolean): Set<Subschema> {
    const reached = new Set<Subschema>([this]);
    for (const owner of reached) for (const link of owner.links) if (follows(link, owner)) reached.add(link.target);
    return reached;
  }

  /** This one and those that always apply with it, through `allOf` and references. */
  conjuncts(): readonly Subschema[] {
    this.always ??= [...this.reach((link) => link.role === "all")];
    return this.always;
  }
}
