import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { shipped } from "../../server/src/support/package.ts";

/** Starts the built command. */
export function start(cwd: string, args: readonly string[], env: Record<string, string> = {}) {
  const environment = { ...process.env, NO_COLOR: "", FORCE_COLOR: "", ...env };
  return spawn(process.execPath, [shipped("dist", "hedgerow.js"), ...args], { cwd, env: environment });
}

/** Runs the built command to its end. `line` is split at its spaces. */
export async function hedgerow(cwd: string, line: string, { input = "", env = {} } = {}) {
  const child = start(cwd, line.split(" ").filter(Boolean), env);
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, status };
}

/** The exit status of a `check`, and the file and rule of each finding. */
export async function findings(cwd: string, line = "", options = {}) {
  const { stdout, status } = await hedgerow(cwd, `check ${line} --format json`, options);
  return { status, found: JSON.parse(stdout).map(({ file, rule }) => `${file} ${rule}`) };
}
