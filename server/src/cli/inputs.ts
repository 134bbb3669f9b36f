import { resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { code } from "../support/wording.ts";
import { readText } from "../workspace/files.ts";
import type { Passed } from "../workspace/walk.ts";
import { Workspace } from "../workspace/workspace.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { cannotRead } from "./check-file.ts";
import { shownPath } from "./report.ts";

/** The workspace of the working folder, with the call's `--config` and `--schema`. */
export function openWorkspace({ options }: Arguments): Workspace {
  const config = options.config && resolve(options.config);
  const read = config ? readText(config, "yaml") : undefined;
  if (config && read && "reason" in read) throw new UsageError(`The config ${cannotRead(config, read.reason)}`);
  return new Workspace({ roots: [resolve()], config, schema: options.schema });
}

/** The absolute paths that a call names; by default, the working folder. */
export function givenPaths({ positionals }: Arguments): string[] {
  if (positionals.includes("")) throw new UsageError("A path is empty. For the working folder, write `.` or nothing.");
  return positionals.length > 0 ? positionals.map((path) => resolve(path)) : [resolve()];
}

/** Standard input and the file that it stands for, if the call asks for it. */
export async function standardInput({ options, positionals }: Arguments) {
  const name = options["stdin-filename"];
  if (name === undefined) {
    if (!positionals.includes("-")) return undefined;
    throw new UsageError(
      "Standard input needs a name, which tells its format and its config. Add `--stdin-filename NAME`.",
    );
  }
  if (positionals.some((path) => path !== "-"))
    throw new UsageError("`--stdin-filename` does not go with paths. Give one or the other.");
  return { file: resolve(name), bytes: await buffer(process.stdin) };
}

export function whyPassed({ path, why }: Passed): string {
  const name = code(shownPath(path), 200);
  if (why === "ignored") return `${name} is not checked, as the config's \`ignore\` lists it.`;
  if (why === "unknown") return `${name} has no known format. Give it one under \`formats\` in hedgerow.yaml.`;
  return cannotRead(path, why.reason);
}
