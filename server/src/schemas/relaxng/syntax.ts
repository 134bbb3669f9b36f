import type { Place, SetupFault } from "../../checker/check.ts";
import type { Resolver, Resource } from "../../support/resource.ts";
import type { Parameter } from "../datatypes/index.ts";
import type { NameClass } from "../grammar/name-class.ts";
import type { Bindings } from "../grammar/scope.ts";

export const RELAX_NG = "http://relaxng.org/ns/structure/1.0";

/** How deep a schema may nest, through references and files too, which makes it safe to recurse on it. */
export const MOST_NESTING = 500;
export const TOO_DEEP = `The schema nests more than ${MOST_NESTING} levels deep here. Flatten it.`;

/** The name under which a grammar's `start` is defined. */
export const START = "";

/** A pattern as either syntax writes it, with names resolved, other files read in and annotations dropped. */
export type Syntax = { readonly place: Place } & (
  | { readonly type: "element" | "attribute"; readonly names: NameClass; readonly body: Syntax }
  | { readonly type: "group" | "interleave" | "choice"; readonly members: readonly Syntax[] }
  | { readonly type: "optional" | "zeroOrMore" | "oneOrMore" | "list" | "mixed"; readonly body: Syntax }
  | { readonly type: "ref" | "parentRef"; readonly name: string }
  | { readonly type: "empty" | "text" | "notAllowed" }
  | (TypeName & { readonly type: "value"; readonly text: string; readonly bindings: Pick<Bindings, "get"> })
  | (TypeName & {
      readonly type: "data";
      readonly parameters: readonly (Parameter & { readonly place: Place })[];
      readonly except: Syntax | undefined;
    })
  | { readonly type: "grammar"; readonly definitions: readonly Definition[] }
);

export interface TypeName {
  readonly library: string;
  readonly name: string;
}

export interface Definition {
  readonly name: string;
  readonly combine: "choice" | "interleave" | undefined;
  readonly body: Syntax;
  readonly place: Place;
}

/** A reference to another file of the schema. */
export interface Reference {
  readonly href: string;
  /** The URL that it resolves against. */
  readonly base: string;
  /** The namespace that the other file inherits. */
  readonly namespace: string;
  readonly place: Place;
  /** How deep it is nested, counting from the schema's first file. */
  readonly depth: number;
}

/** What the reader of a file needs from outside it. */
export interface Host {
  readonly resolver: Resolver;
  report(fault: SetupFault): void;
  /** The pattern of another file; undefined, and reported, if it cannot be had. */
  load(reference: Reference): Syntax | undefined;
  /** The definitions of an included grammar, with `overrides` in place of those that have their names. */
  include(reference: Reference, overrides: readonly Definition[]): Definition[];
  /** Is told of each annotation element, by its namespace. */
  annotation(namespace: string, place: () => Place): void;
}

/** Reads one file of a schema, reporting what is wrong with it. */
export type SyntaxReader = (
  resource: Resource,
  inherited: Pick<Reference, "namespace" | "depth">,
  host: Host,
) => Syntax | undefined;

/** A fault that stops the reading of a file, or of a part of it. */
export class SchemaError extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }

  /** Runs `read`, and reports the fault that stops it, if one does. */
  static reporting<Result>(host: Host, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      host.report({ place: error.place, severity: "error", message: error.message });
      return undefined;
    }
  }
}

/** One pattern for one or more. */
export function combined(type: "group" | "interleave" | "choice", members: readonly Syntax[]): Syntax {
  return members.length === 1 ? members[0] : { type, members, place: members[0].place };
}
