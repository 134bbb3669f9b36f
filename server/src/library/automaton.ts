import type { ForestAutomaton } from "../algebra/automaton.ts";
import { Document } from "../document/document.ts";
import { formats } from "../formats/index.ts";
import type { Automaton } from "../library.ts";
import { readAutomaton } from "../rules/automaton.ts";
import { Mistake } from "../rules/fault.ts";
import { finish } from "../support/job.ts";
import { code } from "../support/wording.ts";

/** An automaton on integers, and the name of each letter. It is read as a rule's file is, so the two cannot differ. */
export function numbered(definition: Automaton): { automaton: ForestAutomaton; names: string[] } {
  const text = JSON.stringify(definition ?? null);
  try {
    const document = finish(Document.open(text, formats.json({ url: "untitled:automaton" })));
    const { final, vertical, horizontal } = readAutomaton(document);
    const names = [...new Set(vertical.flatMap((row) => [...row.keys()]))];
    const rows = vertical.map((row) => names.map((name) => row.get(name) ?? row.get("*") ?? 0));
    return { automaton: { initial: 0, final, vertical: rows, horizontal }, names };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    throw new Error(`The automaton has a fault at ${code(text.slice(error.span.from), 40)}. ${error.message}`);
  }
}
