import { resolve } from "node:path";
import { Checker } from "../checker/checker.ts";
import type { CheckOptions, Finding } from "../library.ts";
import { finish } from "../support/job.ts";
import { code } from "../support/wording.ts";
import { CONFIG_NAME } from "../workspace/config.ts";
import { Workspace } from "../workspace/workspace.ts";

export function checkText(text: string, options: CheckOptions): Finding[] {
  if (typeof text !== "string") throw new TypeError("Give the text to check as a string.");
  if (typeof options?.file !== "string") throw new TypeError("Give the option `file`, whose name tells the format.");
  const { file: given, configFile, configText } = options;
  const file = resolve(given);
  const config = configFile === undefined && configText === undefined ? undefined : resolve(configFile ?? CONFIG_NAME);
  const workspace = new Workspace({ roots: [resolve()], config });
  if (config !== undefined && configText !== undefined) workspace.overlay(config, configText);

  const setup = workspace.setup({ file });
  if (!setup) {
    if (workspace.project(resolve(file, "..")).ignores(file)) return [];
    throw new Error(`The format of ${code(given, 200)} is unknown. Use a known extension, or add it to \`formats\`.`);
  }
  // Reading a file as UTF-8 keeps its byte-order mark, which the command line drops.
  const checker = finish(Checker.open(text.replace(/^\ufeff/, ""), setup, false));
  const found = [...checker.setupDiagnostics(), ...checker.diagnostics(Number.POSITIVE_INFINITY).diagnostics];
  return found.map(({ file, rule, severity, message, range }) => ({ file, rule, severity, message, range }));
}
