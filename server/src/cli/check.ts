import { dirname } from "node:path";
import { compareText, describeFault } from "../checker/diagnostic.ts";
import { finish } from "../support/job.ts";
import { findDocuments, type Passed } from "../workspace/walk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { checkFile, type Outcome, unreported } from "./check-file.ts";
import { givenPaths, openWorkspace, standardInput, whyPassed } from "./inputs.ts";
import { asGithub, asJson, asSarif } from "./machine-output.ts";
import { checkAll } from "./pool.ts";
import type { Report } from "./report.ts";
import { complain, painter, print } from "./terminal.ts";
import { asText } from "./text-output.ts";

export async function check(args: Arguments): Promise<number> {
  const workspace = openWorkspace(args);
  const input = await standardInput(args);
  const { found, passed, folders } = findDocuments(workspace, input ? [] : givenPaths(args));
  // A config's faults are reported even where it leaves no document to check.
  const places = new Set([...folders, ...(input ? [input] : found).map(({ file }) => dirname(file))]);
  const projects = [...new Set([...places].map((folder) => workspace.project(folder)))];
  const schema = projects[0]?.schema === undefined ? undefined : projects[0].namedSchema(projects[0].schema);
  if (schema && "cause" in schema) throw new UsageError(`\`--schema\` cannot be used. ${schema.message}`);

  const outcomes = input ? checkInput(workspace, input.file, input.bytes, passed) : await checkAll(workspace, found);
  const faults = [...projects.flatMap((project) => project.faults), ...(schema?.schema.faults ?? [])];
  const reports = merged(outcomes, unreported(faults.map(describeFault)));

  const { format = "text" } = args.options;
  if (format === "text") print(asText(reports, outcomes.filter(({ trouble }) => !trouble).length, painter()));
  else print(format === "json" ? asJson(reports) : format === "github" ? asGithub(reports) : asSarif(reports));

  const troubles = outcomes.flatMap(({ trouble }) => trouble ?? []);
  for (const message of [...passed.map(whyPassed), ...troubles]) complain(message);
  const errors = reports.filter(({ severity }) => severity === "error");
  const unchecked = troubles.length > 0 || passed.some(({ why }) => why !== "ignored");
  return unchecked || errors.some(({ rule }) => rule === "setup") ? 2 : errors.length > 0 ? 1 : 0;
}

function checkInput(workspace: Workspace, file: string, bytes: Uint8Array, passed: Passed[]): Outcome[] {
  const setup = workspace.setup({ file });
  if (setup) return [finish(checkFile(setup, bytes))];
  passed.push({ path: file, why: workspace.project(dirname(file)).ignores(file) ? "ignored" : "unknown" });
  return [];
}

/** All reports in order. A config or schema that is also checked as a document has each fault once, as `setup`. */
function merged(outcomes: readonly Outcome[], faults: readonly Report[]): Report[] {
  const key = ({ file, range, message }: Report) => `${file} ${range.start.line} ${range.start.character} ${message}`;
  const setup = new Map(
    [...faults, ...outcomes.flatMap((outcome) => outcome.setup)].map((fault) => [key(fault), fault]),
  );
  const own = outcomes
    .flatMap((outcome) => outcome.reports)
    .filter((found) => setup.size === 0 || !setup.has(key(found)));
  return [...own, ...setup.values()].sort(
    (a, b) =>
      compareText(a.file, b.file) ||
      a.range.start.line - b.range.start.line ||
      a.range.start.character - b.range.start.character ||
      compareText(a.rule, b.rule) ||
      compareText(a.message, b.message),
  );
}
