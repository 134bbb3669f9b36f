import { dirname, resolve } from "node:path";
import picomatch from "picomatch";
import { slashed, spelling } from "./paths.ts";

/** A list of globs, relative to `folder`. One that starts with `!` takes files out again. */
export interface GlobList {
  readonly folder: string;
  readonly globs: readonly string[];
}

interface Entry<Value> {
  readonly rank: number;
  readonly value: Value;
  readonly excluded?: GlobIndex<true>;
}

/**
 * Finds the glob lists that match a file. A name without wildcards is looked up, not matched, so that thousands of
 * them cost no more than one; it also covers all that lies below it.
 */
export class GlobIndex<Value> {
  private readonly literals = new Map<string, Entry<Value>[]>();
  /** By folder, then by glob. */
  private readonly patterns = new Map<
    string,
    Map<string, { test: (path: string) => boolean; entries: Entry<Value>[] }>
  >();
  private size = 0;

  add({ folder, globs }: GlobList, value: Value): this {
    const negated = globs.filter(isNegated).map((glob) => glob.slice(1));
    const excluded = negated.length > 0 ? new GlobIndex<true>().add({ folder, globs: negated }, true) : undefined;
    const entry = { rank: this.size++, value, excluded };
    for (const written of negated.length === globs.length && excluded ? ["**"] : globs) {
      if (isNegated(written)) continue;
      const glob = written.normalize().replace(/^(\.\/)+/, "");
      // Even a glob may be meant as it stands, as `[id].json` is.
      const path = spelling(resolve(folder, glob));
      if (!this.literals.get(path)?.push(entry)) this.literals.set(path, [entry]);
      if (isWildcard(glob)) this.pattern(folder, glob.replace(/^\//, "").replace(/\/$/, "/**")).entries.push(entry);
    }
    return this;
  }

  /** The values whose lists match, in the order in which they were added. */
  matches(file: string): Value[] {
    const found = new Set<Entry<Value>>();
    for (let path = spelling(file); path !== dirname(path); path = dirname(path)) {
      for (const entry of this.literals.get(path) ?? []) found.add(entry);
    }
    for (const [folder, patterns] of this.patterns) {
      const written = slashed(folder, file).normalize();
      // `INDEX.HTML` is an HTML file, so `*.html` means it too.
      const spellings = [...new Set([written, written.replace(/\.\w+$/, (extension) => extension.toLowerCase())])];
      for (const [glob, { test, entries }] of patterns) {
        // With `--config`, documents may lie outside the config's folder, and "anywhere" covers them too.
        if (!spellings.some((path) => test(glob.startsWith("**") ? path.replace(/^(\.\.\/)+/, "") : path))) continue;
        for (const entry of entries) found.add(entry);
      }
    }
    return [...found]
      .filter((entry) => !entry.excluded?.has(file))
      .sort((a, b) => a.rank - b.rank)
      .map((entry) => entry.value);
  }

  has(file: string): boolean {
    return this.matches(file).length > 0;
  }

  private pattern(folder: string, glob: string) {
    const patterns = this.patterns.get(folder) ?? new Map();
    this.patterns.set(folder, patterns);
    if (!patterns.has(glob)) patterns.set(glob, { test: picomatch(glob, { dot: true, windows: false }), entries: [] });
    return patterns.get(glob);
  }
}

/** A longer glob is no file name, and the glob library refuses far longer ones. */
const MAX_GLOB_LENGTH = 4096;

/** Why a config cannot have this glob. */
export function globFault(glob: string): string | undefined {
  if (glob === "" || glob === "!") return "This glob is empty. Write one such as `**/*.xml`.";
  if (glob.length > MAX_GLOB_LENGTH)
    return `A glob may have ${MAX_GLOB_LENGTH} characters at most. Split it into a list.`;
  // In front of a bracket, a backslash is the escape that it is meant to be.
  return /\\[^()[\]{}!]/.test(glob) ? "A glob has `/` between folders, on Windows too. Replace each `\\`." : undefined;
}

export function isWildcard(glob: string): boolean {
  return /[*?[{(]/.test(glob);
}

export function isNegated(glob: string): boolean {
  return glob.startsWith("!") && !glob.startsWith("!(");
}
