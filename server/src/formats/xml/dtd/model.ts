import type { Span } from "../../../document/span.ts";
import type { Resource } from "../../../support/resource.ts";

/**
 * A span of a DTD's file. Without a `resource` it is in the DOCTYPE, and counted from the `<` of `<!DOCTYPE`.
 * What comes from an internal parameter entity sits on the reference to it.
 */
export interface DtdPlace extends Span {
  readonly resource: Resource | undefined;
}

export interface Declaration {
  /** As written: a DTD knows nothing of namespaces. */
  readonly name: string;
  /** Where the name is. */
  readonly place: DtdPlace;
  /** Whether it is in the external subset or a parameter entity, on which a standalone document may not depend. */
  readonly external: boolean;
}

export type Occurrence = "" | "?" | "*" | "+";

/** A part of a content model. Groups nest at most `MOST_GROUP_DEPTH` deep, so it is safe to recurse on them. */
export type Particle =
  | { readonly type: "name"; readonly name: string; readonly occurs: Occurrence }
  | { readonly type: "sequence" | "choice"; readonly items: readonly Particle[]; readonly occurs: Occurrence };

export const MOST_GROUP_DEPTH = 200;

export type Content =
  | { readonly type: "empty" | "any" }
  /** Text and these elements, in any order. `names` is as written, repeats included. */
  | { readonly type: "mixed"; readonly names: readonly string[] }
  | { readonly type: "children"; readonly particle: Particle };

export interface ElementDeclaration extends Declaration {
  readonly content: Content;
}

export type AttributeType =
  "CDATA" | "ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS" | "NOTATION" | "enumeration";

export interface AttributeDeclaration extends Declaration {
  readonly type: AttributeType;
  /** The choices of an enumeration or a `NOTATION` as written, repeats included; otherwise empty. */
  readonly choices: readonly string[];
  readonly use: "required" | "implied" | "fixed" | "default";
  /** The fixed or default value, normalised for its type. */
  readonly value: string | undefined;
}

export interface EntityDeclaration extends Declaration {
  /** The replacement text of an internal entity. */
  readonly text: string | undefined;
  readonly systemId: string | undefined;
  readonly publicId: string | undefined;
  /** The URL that `systemId` resolves against. */
  readonly base: string;
  /** Set for an unparsed entity. */
  readonly notation: string | undefined;
}

export interface DtdProblem {
  /**
   * - `syntax`, `limit`: the DTD is not well-formed or too large, and reading stopped here.
   * - `validity`: a validity constraint that the declarations do not show is broken: an element or a notation is
   *   declared twice, a parameter entity is not nested properly, or an entity is not declared.
   * - `unavailable`: the external subset or a parameter entity could not be read.
   */
  readonly type: "syntax" | "limit" | "validity" | "unavailable";
  readonly message: string;
  readonly place: DtdPlace;
  /** The part of the DOCTYPE that leads to `place`: the place itself, or the reference to the file that holds it. */
  readonly anchor: Span;
  /** The URL that `hedgerow fetch` would have to download to mend it. */
  readonly fetch?: string;
}

/** The declarations of a DTD. Where a name is declared twice, the first declaration is the one kept. */
export interface Dtd {
  /** The name that the DOCTYPE gives the root element; undefined for a DTD read on its own. */
  readonly root: string | undefined;
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  /** By the element's name, then the attribute's. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, AttributeDeclaration>>;
  /** The general entities, unparsed ones included. */
  readonly entities: ReadonlyMap<string, EntityDeclaration>;
  readonly notations: ReadonlyMap<string, Declaration>;
  readonly problems: readonly DtdProblem[];
  /** False where a part could not be read, so that declarations may be missing. Such a DTD cannot validate. */
  readonly complete: boolean;
  /** Whether all is in the internal subset, with no parameter entity used. An undeclared entity is then a syntax error. */
  readonly selfContained: boolean;
}
