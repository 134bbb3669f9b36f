import { readFileSync, realpathSync, statSync } from "node:fs";
import type { FormatName } from "../formats/format.ts";
import { type Decoded, decode } from "./decoding.ts";
import { isInside } from "./paths.ts";

/** The most bytes of a file, and the most characters of a text, that are checked. */
export const MAX_FILE_SIZE = 200_000_000;

/** Why a file has no text. `reason` completes the sentence "It cannot be read: …". */
export interface Unread {
  readonly cause: "missing" | "unreadable" | "large";
  readonly reason: string;
}

/** Reads and decodes a regular file. A pipe or a device is never opened, since that may not return. */
export function readText(file: string, format: FormatName | undefined): Decoded | Unread {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) {
      return { cause: "unreadable", reason: stats.isDirectory() ? "it is a folder" : "it is not a regular file" };
    }
    if (stats.size > MAX_FILE_SIZE) return { cause: "large", reason: `it is larger than ${MAX_FILE_SIZE / 1e6} MB` };
    return decode(readFileSync(file), format);
  } catch (error) {
    return unread(error);
  }
}

export function unread(error: unknown): Unread {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") return { cause: "missing", reason: "it does not exist" };
  if (code === "EACCES" || code === "EPERM") return { cause: "unreadable", reason: "permission is denied" };
  if (code === "ELOOP") return { cause: "unreadable", reason: "its symbolic links form a loop" };
  return { cause: "unreadable", reason: `the system reports ${code ?? "an error"}` };
}

/** The path with its symbolic links followed; the path itself where it leads nowhere. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Paths, missing ones too, each with the version that was seen. */
export type Dependencies = Map<string, number>;

/** Remembers what was read and what was computed from it, until a file that it depends on changes. */
export class Files {
  private readonly versions = new Map<string, number>();
  private readonly memos = new Map<string, { value: unknown; dependencies: Dependencies }>();
  private readonly overlays = new Map<string, string>();
  private recording: Dependencies = new Map();
  private retired = false;

  /** The result of `compute`, which runs again only after a change of a file that it read. */
  memo<Value>(key: string, compute: () => Value): Value {
    let memo = this.memos.get(key);
    if (!memo) {
      const dependencies: Dependencies = new Map();
      memo = { value: this.record(dependencies, compute), dependencies };
      this.memos.set(key, memo);
    }
    for (const [path, version] of memo.dependencies) this.recording.set(path, version);
    return memo.value as Value;
  }

  /** Runs `compute`, and adds what it reads to `dependencies`. */
  record<Value>(dependencies: Dependencies, compute: () => Value): Value {
    const outer = this.recording;
    this.recording = dependencies;
    try {
      return compute();
    } finally {
      this.recording = outer;
    }
  }

  read(file: string, format: FormatName | undefined): Decoded | Unread {
    return this.memo(`text ${format} ${file}`, () => {
      this.depend(file);
      const text = this.overlays.get(file);
      return text === undefined ? readText(file, format) : { text, encoding: "utf-8", marked: false };
    });
  }

  exists(file: string): boolean {
    return this.memo(`exists ${file}`, () => {
      this.depend(file);
      try {
        return this.overlays.has(file) || statSync(file, { throwIfNoEntry: false }) !== undefined;
      } catch {
        return false;
      }
    });
  }

  real(path: string): string {
    return this.memo(`real ${path}`, () => realPath(path));
  }

  /** As `real`, for a file that is about to be read: a change at either end of a link counts. */
  target(file: string): string {
    return this.memo(`target ${file}`, () => {
      const target = realPath(file);
      this.depend(file);
      this.depend(target);
      return target;
    });
  }

  overlay(file: string, text: string): void {
    this.overlays.set(file, text);
    this.invalidate(file);
  }

  /** Forgets what depends on a file, or on anything below a folder. */
  invalidate(path: string): void {
    const changed = [...this.versions].filter(([known]) => isInside(path, known));
    if (changed.length === 0) return;
    for (const [known, version] of changed) this.versions.set(known, version + 1);
    for (const [key, memo] of this.memos) if (this.outdated(memo.dependencies)) this.memos.delete(key);
  }

  /** Makes every result outdated for good, once another `Files` has taken over. */
  retire(): void {
    this.retired = true;
  }

  outdated(dependencies: Dependencies): boolean {
    if (this.retired) return true;
    for (const [path, version] of dependencies) if (this.versions.get(path) !== version) return true;
    return false;
  }

  private depend(path: string): void {
    const version = this.versions.get(path) ?? 0;
    this.versions.set(path, version);
    this.recording.set(path, version);
  }
}
