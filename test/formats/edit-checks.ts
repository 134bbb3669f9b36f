// What the YAML and TOML editing tests check alike.
import { expect } from "vitest";
import type { FormatName } from "../../server/src/formats/index.ts";
import { dump, Editing, openDocument } from "../support/editing.ts";

/** A text of 3,000 records. */
export function manyLines(line: (index: number) => string) {
  return Array.from({ length: 3000 }, (_, index) => line(index)).join("");
}

/** Replaces `count` lines from line `at` on, for each splice in turn. Each time, the document equals a fresh one. */
export function checkSplices(format: FormatName, start: string[], splices: [number, number, string[]][]) {
  const lines = [...start];
  const editing = new Editing(format, lines.join(""));
  for (const [at, count, added] of splices) {
    const from = lines.slice(0, at).join("").length;
    editing.type(from, from + lines.splice(at, count, ...added).join("").length, added.join(""));
    expect(dump(editing.document), editing.text).toBe(dump(openDocument(format, editing.text)));
  }
}

/** Types in front of `mark`, and undoes it. `changed` counts the nodes added, removed or relabelled. */
export function checkCost(format: FormatName, text: string, mark: string, typed: string, changed: number) {
  const editing = new Editing(format, text);
  const before = dump(editing.document);
  const at = text.indexOf(mark);
  for (const [to, inserted] of [
    [at, typed],
    [at + typed.length, ""],
  ] as const) {
    const { reparsed, change } = editing.type(at, to, inserted);
    expect(reparsed).toBeLessThan(500);
    expect(change.added.length + change.removed.length + change.relabelled.length).toBe(changed);
  }
  expect(dump(editing.document) === before).toBe(true);
}
