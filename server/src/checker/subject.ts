import type { Document } from "../document/document.ts";
import { Hierarchy } from "../engine/hierarchy.ts";
import type { FormatName } from "../formats/format.ts";
import type { Subject } from "./check.ts";

/** Holds a document's hierarchy from the moment that a check first asks for it. */
export interface Clustering {
  hierarchy?: Hierarchy;
}

export function subjectOf(document: Document, format: FormatName, live: boolean, clustering: Clustering = {}): Subject {
  return {
    format,
    forest: document.forest,
    get hierarchy() {
      clustering.hierarchy ??= new Hierarchy(document.forest);
      return clustering.hierarchy;
    },
    live,
    compare: (a, b) => document.span(a, "head").from - document.span(b, "head").from || a - b,
  };
}
