import { dirname, join, resolve } from "node:path";
import { Checker } from "../checker/checker.ts";
import { finish } from "../support/job.ts";
import { code, counted, list } from "../support/wording.ts";
import { CONFIG_NAME } from "../workspace/config.ts";
import { fetchSchemas } from "../workspace/fetch.ts";
import { readText } from "../workspace/files.ts";
import { writeStarterConfig } from "../workspace/init.ts";
import { findDocuments } from "../workspace/walk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { givenPaths, openWorkspace, whyPassed } from "./inputs.ts";
import { shownPath } from "./report.ts";
import { complain, print, printable } from "./terminal.ts";

export function init({ positionals }: Arguments): number {
  if (positionals.length > 1) throw new UsageError("`init` takes one folder at most.");
  const starter = writeStarterConfig(resolve(positionals[0] ?? "."));
  const name = shownPath(starter.file);
  if (!starter.created) throw new UsageError(`${code(name, 200)} was not written: ${starter.reason}.`);
  const packs = starter.packs.length > 0 ? `, which extends ${list(starter.packs, "and")}` : "";
  print(`Wrote ${printable(name)}${packs}. Run \`hedgerow check\` next.\n`);
  return 0;
}

export async function fetchAll(args: Arguments): Promise<number> {
  const workspace = openWorkspace(args);
  const { found, passed, folders } = findDocuments(workspace, givenPaths(args));
  for (const path of passed) complain(whyPassed(path));
  const configs = folders.map((folder) => workspace.project(folder).config.file ?? join(folder, CONFIG_NAME));
  const tried = new Set<string>();
  let [saved, failed] = [0, 0];

  for (const file of new Set([...configs, ...found.map(({ file }) => file)])) {
    // What a DTD's modules ask for can depend on the document, so look again after each download.
    for (;;) {
      const key = (url: string) => `${workspace.project(dirname(file)).config.file} ${url}`;
      const urls = wantedBy(workspace, file).filter((url) => !tried.has(key(url)));
      if (urls.length === 0) break;
      const fetched = await fetchSchemas(workspace, file, urls);
      for (const url of [...urls, ...fetched.failures.map(({ url }) => url)]) tried.add(key(url));
      for (const { url, file } of fetched.saved) print(`${printable(url)} → ${printable(shownPath(file))}\n`);
      for (const { message } of fetched.failures) complain(message);
      saved += fetched.saved.length;
      failed += fetched.failures.length;
    }
  }
  const summary = `Downloaded ${counted(saved, "file")}${failed > 0 ? `; ${failed} failed` : ""}.`;
  print(`${saved + failed === 0 ? "There is nothing to download." : summary}\n`);
  return failed > 0 || passed.some(({ why }) => why !== "ignored") ? 2 : 0;
}

/** The URLs that a file's findings ask for. */
function wantedBy(workspace: Workspace, file: string): string[] {
  const setup = workspace.setup({ file });
  const read = setup && readText(file, setup.format);
  if (!setup || !read || "reason" in read) return [];
  const checker = finish(Checker.open(read.text, setup, false));
  const diagnostics = [...checker.diagnostics(Number.POSITIVE_INFINITY).diagnostics, ...checker.setupDiagnostics()];
  return [...new Set(diagnostics.flatMap(({ fetch }) => fetch ?? []))];
}
