import { type Explanation, explainRule } from "../rules/explain.ts";
import { MOST_TABLED, tableLines } from "../rules/explain-tables.ts";
import { explanationText } from "../rules/explain-text.ts";
import type { Rule } from "../rules/index.ts";
import { printable } from "./terminal.ts";

const NOTATION =
  "In `a(b □) c`, the nodes a and c are siblings, b is a child of a, and □ is a hole. ε is the empty forest.";

/** What `hedgerow explain` prints. */
export function explain(rules: readonly Rule[], options: { format: "text" | "json"; tables: boolean }): string {
  const explanations = rules.map((rule) => explainRule(rule, options.tables));
  if (options.format === "json") return `${JSON.stringify(explanations, undefined, 2)}\n`;
  if (rules.length === 0) return "There are no rules to explain.\n";
  const hasTerms = explanations.some(({ witness, tables }) => witness || tables);
  return `${[...explanations.map(section), ...(hasTerms ? [NOTATION] : [])].join("\n\n")}\n`;
}

function section(explanation: Explanation): string {
  const { rule, tables, vertical } = explanation;
  const lines = explanationText(explanation);
  if (tables) lines.push(...tableLines(tables));
  else if (tables === null && vertical !== null) lines.push(`Tables are printed only up to |V| = ${MOST_TABLED}.`);
  return [rule, ...lines.map((line) => line && `  ${line}`)].map(printable).join("\n");
}
