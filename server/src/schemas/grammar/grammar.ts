import type { Forest } from "../../document/forest.ts";
import type { NodeId } from "../../engine/shape.ts";
import type { IdType } from "../datatypes/datatype.ts";
import type { Name } from "./name-class.ts";
import type { ElementPattern, Pattern, Patterns } from "./pattern.ts";

/** A regular tree grammar: what a RELAX NG schema and a DTD both compile to. */
export interface Grammar {
  /** To a DTD, names are as written and namespace declarations are attributes. */
  readonly language: "relaxng" | "dtd";
  /** The table that its patterns were made in. */
  readonly patterns: Patterns;
  /** What a document holds. */
  readonly start: Pattern;
  /** A string that two names share only if no pattern tells them apart. There are finitely many. */
  classify(name: Name): string;
  /** The element patterns that list this very name. */
  definitions(name: Name): readonly ElementPattern[];
  /** Undefined where no attribute has an ID type. */
  readonly ids: IdTypes | undefined;
  /**
   * What else is wrong with a node that the patterns accept, judged by its label and the Document node's.
   * `definition` is the element's own, or that of the element which holds the attribute or text.
   */
  objection?(forest: Forest, node: NodeId, definition: ElementPattern): string | undefined;
}

export interface IdTypes {
  typeOf(element: Name, attribute: Name): IdType | undefined;
  /** Whether a word has the form of an ID. One that has not is left to the attribute's own check. */
  isId(word: string): boolean;
}
