import { isAbsolute, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../../package.json" with { type: "json" };
import type { Range } from "../document/span.ts";
import type { Report } from "./report.ts";
import { printable } from "./terminal.ts";

/** One array, with a report on each line. */
export function* asJson(reports: readonly Report[]): Iterable<string> {
  yield* jsonArray(reports, ({ file, rule, severity, message, range, related, origin }) => {
    return { file, rule, severity, message, range, related, origin };
  });
  yield "\n";
}

function* jsonArray<Item>(items: readonly Item[], convert: (item: Item) => unknown): Iterable<string> {
  for (const [index, item] of items.entries()) yield `${index === 0 ? "[" : ","}\n${JSON.stringify(convert(item))}`;
  yield items.length === 0 ? "[]" : "\n]";
}

/** GitHub Actions workflow commands, which become annotations. */
export function* asGithub(reports: readonly Report[]): Iterable<string> {
  const data = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
  const property = (text: string) => data(text).replace(/[:,]/g, encodeURIComponent);
  for (const { file, rule, severity, message, range } of reports) {
    const { startLine, startColumn, endLine, endColumn } = region(range);
    // GitHub takes columns only for an annotation on one line.
    const columns = startLine === endLine ? `,col=${startColumn},endColumn=${endColumn}` : "";
    const place = `file=${property(file)},line=${startLine},endLine=${endLine}${columns}`;
    yield `::${severity === "info" ? "notice" : severity} ${place},title=${property(rule)}::${data(message)}\n`;
  }
}

const BUILT_IN: Record<string, string> = {
  syntax: "The document is not well-formed.",
  "duplicate-key": "A key appears twice in one object, map or table.",
  schema: "The document breaks its schema or DTD.",
  setup: "A config, rule or schema has a fault.",
  limit: "The input is past a limit.",
};

/** A SARIF 2.1.0 log with one run. */
export function* asSarif(reports: readonly Report[]): Iterable<string> {
  const ids = [...new Set(reports.map(({ rule }) => rule))];
  const rules = ids.map((id) => ({ id, shortDescription: { text: Object.hasOwn(BUILT_IN, id) ? BUILT_IN[id] : id } }));
  const run = {
    tool: { driver: { name: "Hedgerow", version: manifest.version, rules } },
    columnKind: "utf16CodeUnits",
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(resolve() + sep).href } },
  };
  const head = JSON.stringify({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [run],
  });
  yield `${head.slice(0, -"}]}".length)},"results":`;
  yield* jsonArray(reports, ({ file, rule, severity, message, range, related }) => ({
    ruleId: rule,
    ruleIndex: ids.indexOf(rule),
    level: severity === "info" ? "note" : severity,
    message: sarifMessage(message),
    locations: [sarifLocation(file, range)],
    relatedLocations: related?.map((other, id) => ({
      id,
      ...sarifLocation(file, other.range),
      message: sarifMessage(other.message),
    })),
  }));
  yield "}]}\n";
}

/** In SARIF's plain text, brackets make links and braces make placeholders. */
function sarifMessage(text: string) {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

function sarifLocation(file: string, range: Range) {
  const artifactLocation = isAbsolute(file)
    ? { uri: pathToFileURL(file).href }
    : { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "SRCROOT" };
  return { physicalLocation: { artifactLocation, region: region(range) } };
}

function region({ start, end }: Range) {
  return {
    startLine: start.line + 1,
    startColumn: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}
