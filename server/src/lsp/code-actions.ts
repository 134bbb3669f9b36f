import { type CodeAction, CodeActionKind, type Range } from "vscode-languageserver/node";
import type { Checker } from "../checker/checker.ts";
import type { Diagnostic } from "../checker/diagnostic.ts";
import { suppressionEdit } from "../checker/suppression-edit.ts";
import type { Position, TextEdit } from "../document/span.ts";
import { quickFix } from "../fixes/index.ts";
import { code } from "../support/wording.ts";
import type { OpenDocument } from "./open-document.ts";
import type { Publisher } from "./publisher.ts";

export const FETCH_COMMAND = "hedgerow.fetch";

/** A wide selection gets the fixes of only its first findings. */
const MOST_FINDINGS = 20;

/** The quick fixes for the findings in a range: first those that mend, then those that suppress. */
export function codeActions(
  document: OpenDocument,
  range: Range,
  publisher: Publisher,
  mayFetch: boolean,
): CodeAction[] {
  const { checker, uri } = document;
  if (!checker) return [];
  const mending: CodeAction[] = [];
  const suppressing: CodeAction[] = [];
  const found = publisher.shownIn(document).filter((diagnostic) => overlap(diagnostic.range, range));
  for (const diagnostic of found.slice(0, MOST_FINDINGS)) {
    const common = { kind: CodeActionKind.QuickFix, diagnostics: [publisher.toLsp(diagnostic, uri)] };
    const editing = (title: string, edits: readonly TextEdit[]): CodeAction => {
      const changes = edits.map((edit) => ({ range: checker.document.text.rangeOf(edit), newText: edit.text }));
      return { ...common, title, edit: { changes: { [uri]: changes } } };
    };
    for (const [index, { title, edits, removes }] of fixesOf(checker, diagnostic).entries()) {
      mending.push({ ...editing(title, edits), isPreferred: index === 0 && !removes });
    }
    if (diagnostic.fetch !== undefined && mayFetch) {
      const title = `Download ${code(diagnostic.fetch, 100)} into the workspace`;
      mending.push({
        ...common,
        title,
        command: { title, command: FETCH_COMMAND, arguments: [uri, diagnostic.fetch] },
      });
    }
    for (const [scope, where] of [
      ["next", "here"],
      ["file", "in this file"],
    ] as const) {
      const edit = suppressionEdit(checker, diagnostic, scope);
      if (edit) suppressing.push(editing(`Suppress ${code(diagnostic.rule)} ${where}`, [edit]));
    }
  }
  const seen = new Set<string>();
  return [...mending, ...suppressing].filter(({ title, edit }) => {
    const identity = JSON.stringify([title, edit]);
    return !seen.has(identity) && seen.add(identity);
  });
}

function fixesOf({ document, setup }: Checker, { node, fixes }: Diagnostic) {
  if (node === undefined) return [];
  return (fixes ?? []).flatMap((fix) => {
    const spelt = quickFix(document, setup.format, node, fix);
    return spelt ? [{ ...spelt, removes: fix.type === "remove" }] : [];
  });
}

function overlap(a: Range, b: Range): boolean {
  return !precedes(a.end, b.start) && !precedes(b.end, a.start);
}

function precedes(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
