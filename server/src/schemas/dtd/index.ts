import type { Check, Finding, Place, Schema, SetupFault, Subject } from "../../checker/check.ts";
import type { Dtd, DtdPlace, DtdProblem } from "../../formats/xml/dtd/model.ts";
import type { Job } from "../../support/job.ts";
import { GrammarCheck, rootElement } from "../grammar/grammar-check.ts";
import { invalidDeclarations } from "./declarations.ts";
import { DtdGrammar } from "./dtd-grammar.ts";

/**
 * Compiles a DTD that was read on its own, or that of a DOCTYPE, which is at `doctype` in its document.
 * A DOCTYPE that declares no element, or that could not be read in full, is not a schema.
 */
export function compileDtd(dtd: Dtd, doctype?: Place): Schema {
  const locate = ({ resource, from, to }: DtdPlace): Place | undefined =>
    resource ? { resource, from, to } : doctype && { ...doctype, from: doctype.from + from, to: doctype.from + to };
  const isSchema = dtd.complete && dtd.elements.size > 0;
  const problems = isSchema ? [...dtd.problems, ...invalidDeclarations(dtd)] : dtd.problems;
  const grammar = isSchema ? new DtdGrammar(dtd, locate) : undefined;

  if (dtd.root === undefined) {
    const faults = problems.flatMap((problem) => faultOf(problem, locate(problem.place)));
    return { faults, attach: grammar && ((subject) => GrammarCheck.attach(grammar, subject)) };
  }
  // A DOCTYPE is part of its document, which a broken validity constraint makes invalid. Its reader reports the rest.
  const broken = problems
    .filter(({ type }) => type === "validity")
    .map(({ message, place }) => ({ message: `The DTD is not valid. ${message}`, origin: locate(place) }));
  return { faults: [], attach: grammar && ((subject) => attach(grammar, subject, broken)) };
}

function faultOf({ type, message, fetch }: Omit<DtdProblem, "anchor">, place: Place | undefined): SetupFault[] {
  return place ? [{ place, severity: type === "unavailable" ? "warning" : "error", message, fetch }] : [];
}

function* attach(grammar: DtdGrammar, subject: Subject, broken: Pick<Finding, "message" | "origin">[]): Job<Check> {
  const check = yield* GrammarCheck.attach(grammar, subject);
  if (broken.length === 0) return check;
  return {
    update: (update) => check.update(update),
    findings(most) {
      const node = rootElement(subject.forest);
      const onRoot = broken
        .slice(0, most)
        .map((problem): Finding => ({ rule: "schema", severity: "error", node, ...problem }));
      return onRoot.concat(check.findings(most));
    },
  };
}
