import type { Place, Severity } from "../checker/check.ts";
import type { Document } from "../document/document.ts";
import type { Resource } from "../support/resource.ts";

/** A string of a config file. `place` is the scalar as written, quotes and escapes included. */
export interface Written {
  readonly text: string;
  readonly place: Place;
}

/** A rule as a config states it. The config's reader has checked that its keys go together. */
export interface RuleDefinition {
  readonly id: string;
  /** The rule's key in its file. */
  readonly place: Place;
  readonly severity: Severity;
  readonly message?: string;
  /** Prefix to namespace URI, from the rule's file. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** A condition on `/`. The rule applies only to the documents that satisfy it. */
  readonly when?: Written;
  readonly each?: Written;
  readonly forbid?: Written;
  readonly require?: Written;
  readonly children?: Written;
  readonly unique?: Written;
  readonly refersTo?: Written;
  /** The automaton's file, parsed and well-formed. */
  readonly automaton?: { readonly resource: Resource; readonly document: Document };
}
