import type { Severity } from "../checker/check.ts";
import type { Range } from "../document/span.ts";
import { counted } from "../support/wording.ts";
import type { Report } from "./report.ts";
import { type Paint, printable } from "./terminal.ts";

const COLOURS = { error: "red", warning: "yellow", info: "blue" } as const;
const NOUNS: Record<Severity, string> = { error: "error", warning: "warning", info: "note" };

/** Each report with its code frame, then a summary. */
export function* asText(reports: readonly Report[], files: number, paint: Paint): Iterable<string> {
  for (const report of reports) yield framed(report, paint);
  const counts = Object.entries(NOUNS).flatMap(([severity, noun]) => {
    const count = reports.filter((report) => report.severity === severity).length;
    return count > 0 ? counted(count, noun) : [];
  });
  yield `Checked ${counted(files, "file")}: ${counts.join(", ") || paint("green", "no findings")}.\n`;
}

export function framed({ file, range, severity, message, rule, excerpt, related }: Report, paint: Paint): string {
  const colour = COLOURS[severity];
  const lines = [
    `${paint("bold", place(file, range))}: ${paint(colour, severity)}: ${oneLine(message)} ${paint("dim", `[${printable(rule)}]`)}`,
  ];
  const number = String(range.start.line + 1).padStart(5);
  const gutter = " ".repeat(number.length);
  if (excerpt) {
    const [before, marked, after] = excerpt.map((part) => printable(part.replaceAll("\t", "    ")));
    const carets = paint(colour, "^".repeat(Math.max(1, width(marked))));
    lines.push(`${paint("dim", `${number} |`)} ${before}${marked}${after}`.trimEnd());
    lines.push(`${paint("dim", `${gutter} |`)} ${" ".repeat(width(before))}${carets}`);
  }
  for (const other of related ?? [])
    lines.push(`${gutter} ${paint("dim", "=")} ${place(file, other.range)}: ${oneLine(other.message)}`);
  return `${lines.join("\n")}\n\n`;
}

function place(file: string, { start }: Range): string {
  return `${printable(file)}:${start.line + 1}:${start.character + 1}`;
}

function oneLine(message: string): string {
  return printable(message.replace(/\r?\n/g, " "));
}

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The columns that text takes on a terminal. */
function width(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let columns = 0;
  for (const character of text) columns += /[\p{Mn}\p{Me}\p{Cf}]/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return columns;
}
