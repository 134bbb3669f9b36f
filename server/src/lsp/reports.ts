// Answers to the requests that ask how a document stands.
import { basename } from "node:path";
import { type Hover, MarkupKind, type Position } from "vscode-languageserver/node";
import type { Stats } from "../checker/checker.ts";
import { explainRule } from "../rules/explain.ts";
import { explanationText } from "../rules/explain-text.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { OpenDocument } from "./open-document.ts";
import type { Status } from "./protocol.ts";

export function statusOf({ checker, report }: OpenDocument): Status | undefined {
  if (!checker || !report) return undefined;
  const { format, config, rules, schemas } = checker.status();
  const count = (wanted: string): number => report.diagnostics.filter(({ severity }) => severity === wanted).length;
  return {
    format,
    errors: count("error"),
    warnings: count("warning"),
    more: report.more,
    config,
    rules: rules.length,
    schemas: schemas.map(({ file, language, reason }) => ({
      name: file === undefined ? language : basename(file),
      reason: `named by ${reason.replaceAll("`", "")}`,
    })),
    milliseconds: report.milliseconds,
  };
}

/** The counters of some documents, summed. */
export function statsOf(documents: readonly OpenDocument[]): Stats {
  const all = documents.flatMap(({ checker }) => (checker ? [checker.stats] : []));
  const sum = <Counters extends Record<string, number>>(zero: Counters, parts: Readonly<Counters>[]): Counters => {
    const total: Record<string, number> = zero;
    for (const [name, count] of parts.flatMap(Object.entries)) total[name] = (total[name] ?? 0) + count;
    return zero;
  };
  return {
    edits: sum(
      { unchanged: 0, relabel: 0, splice: 0, broken: 0, rebuild: 0 },
      all.map(({ edits }) => edits),
    ),
    reparsed: all.reduce((total, { reparsed }) => total + reparsed, 0),
    clustersFormed: all.reduce((total, { clustersFormed }) => total + clustersFormed, 0),
    work: sum(
      {},
      all.map(({ work }) => work),
    ),
  };
}

/** What `hedgerow explain` says of the rule whose id is at a position of a config. */
export function hoverOf({ checker }: OpenDocument, position: Position, workspace: Workspace): Hover | undefined {
  if (!checker?.setup.isConfig) return undefined;
  const { text } = checker.document;
  const rule = workspace.ruleAt(checker.setup.file, text.toString(), text.offsetAt(position));
  // Plain text, so that nothing in a rule is read as Markdown.
  return rule && { contents: { kind: MarkupKind.PlainText, value: explanationText(explainRule(rule)).join("\n\n") } };
}
