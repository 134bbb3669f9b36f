import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { readText, realPath, type Unread, unread } from "./files.ts";
import { GlobIndex, globFault, isWildcard } from "./globs.ts";
import { isInside, slashed } from "./paths.ts";
import type { Workspace } from "./workspace.ts";

export interface Found {
  readonly file: string;
  /** In bytes. */
  readonly size: number;
}

/** A path that gives no document: it cannot be read, is ignored, or has no known format. */
export interface Passed {
  readonly path: string;
  readonly why: Unread | "ignored" | "unknown";
}

/** Folders that hold nobody's own documents. One is entered only where it is asked for by name. */
const SKIPPED_FOLDERS = new Set([".git", ".hg", ".svn", ".jj", ".hedgerow", "node_modules"]);

type Gitignores = readonly { readonly folder: string; readonly patterns: Ignore }[];

/**
 * The documents at these absolute paths, each once. A folder's walk honours `.gitignore` and `ignore`.
 * A path may be a glob, since not every shell expands one.
 */
export function findDocuments(workspace: Workspace, paths: readonly string[]) {
  const found = new Map<string, Found>();
  const passed: Passed[] = [];
  const folders: string[] = [];
  const attempt = (path: string, action: () => void) => {
    try {
      action();
    } catch (error) {
      passed.push({ path, why: unread(error) });
    }
  };

  const walk = (top: string, folder: string, outer: Gitignores, wanted?: (file: string) => boolean) => {
    const project = workspace.project(folder);
    const gitignores = [...readGitignore(folder), ...outer];
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      // Windows lists a folder that is synced with a cloud as a link.
      const kind = (entry.isSymbolicLink() && lstatSync(path, { throwIfNoEntry: false })) || entry;
      if (kind.isDirectory()) {
        if (SKIPPED_FOLDERS.has(entry.name) || project.ignoresFolder(path) || isGitignored(gitignores, path, "/"))
          continue;
        attempt(path, () => walk(top, path, gitignores, wanted));
      } else if (project.format(path) && !project.ignores(path) && !isGitignored(gitignores, path, "")) {
        if (wanted?.(path) === false) continue;
        // A link must not bring a file from elsewhere into a report.
        const target = kind.isSymbolicLink() ? realPath(path) : undefined;
        if (target && ![top, ...workspace.options.roots].some((root) => isInside(realPath(root), target))) continue;
        attempt(path, () => {
          const stats = statSync(path, { throwIfNoEntry: false });
          if (stats?.isFile()) found.set(path, { file: path, size: stats.size });
        });
      }
    }
  };

  /** Tells whether it matched a file. */
  const expand = (glob: string): boolean => {
    let folder = dirname(glob);
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    const pattern = slashed(folder, glob);
    if (!isWildcard(pattern) || globFault(pattern)) return false;
    const index = new GlobIndex<true>().add({ folder, globs: [pattern] }, true);
    let matched = false;
    walk(folder, folder, gitignoresAbove(folder), (file) => {
      const matches = index.has(file);
      matched ||= matches;
      return matches;
    });
    return matched;
  };

  for (const path of paths) {
    attempt(path, () => {
      if (!existsSync(path) && expand(path)) return;
      const stats = statSync(path);
      const project = workspace.project(stats.isDirectory() ? path : dirname(path));
      if (stats.isDirectory()) {
        folders.push(path);
        walk(path, path, gitignoresAbove(path));
      } else if (project.ignores(path)) passed.push({ path, why: "ignored" });
      else if (!project.format(path)) passed.push({ path, why: "unknown" });
      else found.set(path, { file: path, size: stats.size });
    });
  }
  return { found: [...found.values()], passed, folders };
}

function readGitignore(folder: string): Gitignores {
  const file = join(folder, ".gitignore");
  const read = existsSync(file) ? readText(file, undefined) : undefined;
  return read && "text" in read ? [{ folder, patterns: ignore({ ignorecase: false }).add(read.text) }] : [];
}

/** Those of the repository's folders above, innermost first. A folder that is asked for by name is not ignored. */
function gitignoresAbove(start: string): Gitignores {
  const gitignores: Gitignores[number][] = [];
  let folder = start;
  while (!existsSync(join(folder, ".git"))) {
    if (dirname(folder) === folder) return [];
    folder = dirname(folder);
    gitignores.push(...readGitignore(folder));
  }
  return gitignores.filter((gitignore) => !isGitignored([gitignore], start, "/"));
}

/** The innermost `.gitignore` that speaks of a path decides. */
function isGitignored(gitignores: Gitignores, path: string, suffix: "" | "/"): boolean {
  for (const { folder, patterns } of gitignores) {
    const relative = slashed(folder, path) + suffix;
    if (!ignore.isPathValid(relative)) continue;
    const { ignored, unignored } = patterns.test(relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}
