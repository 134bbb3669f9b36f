import { resolve } from "node:path";
import type { Severity } from "../checker/check.ts";
import type { Diagnostic, Location } from "../checker/diagnostic.ts";
import type { Offset, Range } from "../document/span.ts";
import { slashed } from "../workspace/paths.ts";

/** A diagnostic as plain data, which a worker can send. Paths are relative to the working folder. */
export interface Report extends Location {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related?: readonly { readonly range: Range; readonly message: string }[];
  readonly origin?: Location;
  /** The part of its first line that a code frame shows: what is in front of the range, in it, and behind it. */
  readonly excerpt?: readonly [before: string, marked: string, after: string];
}

/** How much of a long line an excerpt shows, on each side of where the range starts. */
const BEFORE = 60;
const AFTER = 80;

const workingFolder = resolve();

export function shownPath(file: string): string {
  return slashed(workingFolder, file) || ".";
}

/** `text` is the document's. A diagnostic in another file brings its own. */
export function report(diagnostic: Diagnostic, text: string): Report {
  const { file, range, rule, severity, message, related, origin, from, to, resource } = diagnostic;
  return {
    file: shownPath(file),
    range,
    rule,
    severity,
    message,
    related,
    origin: origin && { file: shownPath(origin.file), range: origin.range },
    excerpt: excerpt(resource?.text ?? text, from, to, range.start.character),
  };
}

function excerpt(text: string, from: Offset, to: Offset, column: number): Report["excerpt"] {
  if (text === "") return undefined;
  const before = text.slice(from - Math.min(column, BEFORE), from).replace(/^[\udc00-\udfff]/, "");
  const line = /^[^\r\n]*/.exec(text.slice(from, from + AFTER + 1))?.[0] ?? "";
  const rest = line.slice(0, AFTER).replace(/[\ud800-\udbff]$/, "");
  const parts = [
    (column > BEFORE ? "…" : "") + before,
    rest.slice(0, to - from),
    rest.slice(to - from) + (line.length > AFTER ? "…" : ""),
  ];
  // A slice would keep the whole text alive until the run ends.
  return JSON.parse(JSON.stringify(parts));
}
