import { basename } from "node:path";
import type { Place, Schema, SetupFault } from "../../checker/check.ts";
import type { Dtd, DtdPlace } from "../../formats/xml/dtd/model.ts";
import { code } from "../../support/wording.ts";
import { GrammarCheck } from "../grammar/grammar-check.ts";
import { invalidDeclarations } from "./declarations.ts";
import { DtdGrammar } from "./dtd-grammar.ts";

/**
 * Compiles a DTD that was read on its own, or that of the DOCTYPE at `doctype`.
 * One that declares no element, or that could not be read in full, is not a schema.
 */
export function compileDtd(dtd: Dtd, doctype?: Place): Schema {
  const locate = ({ resource, from, to }: DtdPlace): Place | undefined =>
    resource ? { resource, from, to } : doctype && { ...doctype, from: doctype.from + from, to: doctype.from + to };
  const grammar = dtd.complete && dtd.elements.size > 0 ? new DtdGrammar(dtd, locate) : undefined;

  const faults: SetupFault[] = [];
  for (const { type, message, fetch, ...problem } of [...dtd.problems, ...(grammar ? invalidDeclarations(dtd) : [])]) {
    const place = locate(problem.place);
    // The reader of a DOCTYPE reports all but validity itself.
    if (!place || (doctype && (type !== "validity" || !grammar))) continue;
    faults.push({ place, severity: type === "unavailable" ? "warning" : "error", message, fetch });
  }
  // A broken validity constraint makes the document invalid, whichever file it is broken in.
  const elsewhere = faults.find(({ place }) => place.resource !== doctype?.resource);
  if (doctype && elsewhere) {
    const message = `This DTD has an error in ${code(basename(elsewhere.place.resource.file))}. ${elsewhere.message}`;
    faults.push({ place: { ...doctype, to: doctype.from + "<!DOCTYPE".length }, severity: "error", message });
  }
  return { faults, attach: grammar && ((subject) => GrammarCheck.attach(grammar, subject)) };
}
