import { resolve } from "node:path";
import { describeFault } from "../checker/diagnostic.ts";
import { runExamples } from "../checker/examples.ts";
import { closest, code, counted, didYouMean } from "../support/wording.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { openWorkspace } from "./inputs.ts";
import { report } from "./report.ts";
import { painter, print, unpainted } from "./terminal.ts";
import { framed } from "./text-output.ts";

export async function explainRules(args: Arguments): Promise<number> {
  const { rules, faulty } = chosenRules(args);
  const { explain } = await import("./explain.ts");
  const format = args.options.format === "json" ? "json" : "text";
  const compiled = rules.map(({ rule }) => rule);
  print(`${explain(compiled, { format, tables: "tables" in args.options }).trimEnd()}\n`);
  return faulty ? 2 : 0;
}

export function test(args: Arguments): number {
  const { project, rules, faulty } = chosenRules(args);
  const results = rules.flatMap(({ configured, rule }) => runExamples(configured, rule, project));
  const reports = results.map(({ rule, place, outcome, message }) => {
    const diagnostic = describeFault({ place, severity: "error", message });
    return { ...report({ ...diagnostic, rule }, ""), outcome };
  });
  const failures = reports.filter(({ outcome }) => outcome !== "passed");

  if (args.options.format === "json") {
    const rows = reports.map(({ rule, outcome, message, file, range }) => ({ rule, outcome, message, file, range }));
    print(`${JSON.stringify(rows)}\n`);
  } else {
    const paint = painter();
    print(failures.map((failure) => framed({ ...failure, message: `${failure.outcome}: ${failure.message}` }, paint)));
    const tested = new Set(results.map(({ rule }) => rule)).size;
    const verdict = failures.length === 0 ? paint("green", "none failed") : paint("red", `${failures.length} failed`);
    print(`Ran ${counted(results.length, "example")} of ${counted(tested, "rule")}: ${verdict}.\n`);
    if (tested < rules.length) print(`Without examples: ${counted(rules.length - tested, "rule")}.\n`);
  }
  return faulty ? 2 : failures.length > 0 ? 1 : 0;
}

/** The rules that a call names, or all that are on. The config's faults go to standard error. */
function chosenRules(args: Arguments) {
  const project = openWorkspace(args).project(resolve());
  const { config } = project;
  if (config.file === undefined) {
    throw new UsageError(
      "There is no hedgerow.yaml in this folder or above it. Run `hedgerow init`, or give `--config`.",
    );
  }
  const named = args.positionals.map((id) => {
    const rule = config.rules.get(id);
    if (rule || config.faults.length > 0) return rule ?? [];
    throw new UsageError(`There is no rule ${code(id)}.${didYouMean(closest(id, config.rules.keys()))}`);
  });
  const chosen = named.length > 0 ? named.flat() : [...config.rules.values()].filter(({ off }) => !off);
  const rules = chosen.flatMap((configured) => {
    const rule = project.rules.compile(configured);
    return rule ? { configured, rule } : [];
  });
  for (const fault of project.faults) process.stderr.write(framed(report(describeFault(fault), ""), unpainted));
  return { project, rules, faulty: project.faults.some(({ severity }) => severity === "error") };
}
