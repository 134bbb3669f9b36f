import { type Stats, unwatchFile, watchFile } from "node:fs";

const POLL_MS = 300;

/**
 * Reports changes to a few files, which need not exist. It polls, because that works alike in every editor, on every
 * file system, outside the workspace, and for a file whose folder is yet to be made.
 */
export class Watcher {
  private readonly listeners = new Map<string, (now: Stats, before: Stats) => void>();

  constructor(private readonly changed: (path: string) => void) {}

  add(paths: Iterable<string>): void {
    for (const path of paths) {
      if (this.listeners.has(path)) continue;
      // Node also calls this once for a file that is missing from the start.
      const listener = (now: Stats, before: Stats): void => {
        if (now.mtimeMs !== 0 || before.mtimeMs !== 0) this.changed(path);
      };
      this.listeners.set(path, listener);
      watchFile(path, { interval: POLL_MS, persistent: false }, listener);
    }
  }

  /** Stops watching every other path, and returns those. */
  keep(paths: ReadonlySet<string>): string[] {
    const dropped = [...this.listeners].filter(([path]) => !paths.has(path));
    for (const [path, listener] of dropped) {
      unwatchFile(path, listener);
      this.listeners.delete(path);
    }
    return dropped.map(([path]) => path);
  }
}
