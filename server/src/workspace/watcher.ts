import { type Stats, statSync } from "node:fs";
import { stat } from "node:fs/promises";

const POLL_MS = 300;

/**
 * Reports changes to a few files, which need not exist. It polls, because that works alike in every editor, on every
 * file system, outside the workspace, and for a file whose folder is yet to be made.
 *
 * Node's `watchFile` takes its first look in the background, and so misses a change that comes just after the call.
 */
export class Watcher {
  private readonly stamps = new Map<string, string>();

  constructor(private readonly changed: (path: string) => void) {
    this.pollLater();
  }

  /** Every change after this call is reported. */
  add(paths: Iterable<string>): void {
    for (const path of paths) if (!this.stamps.has(path)) this.stamps.set(path, stampNow(path));
  }

  /** Stops watching every other path, and returns those. */
  keep(paths: ReadonlySet<string>): string[] {
    const dropped = [...this.stamps.keys()].filter((path) => !paths.has(path));
    for (const path of dropped) this.stamps.delete(path);
    return dropped;
  }

  private pollLater(): void {
    setTimeout(async () => {
      await Promise.all([...this.stamps.keys()].map((path) => this.poll(path)));
      this.pollLater();
    }, POLL_MS).unref();
  }

  private async poll(path: string): Promise<void> {
    const stamp = stampOf(await stat(path).catch(() => undefined));
    if ((this.stamps.get(path) ?? stamp) === stamp) return;
    this.stamps.set(path, stamp);
    this.changed(path);
  }
}

function stampNow(path: string): string {
  try {
    return stampOf(statSync(path));
  } catch {
    return stampOf(undefined);
  }
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "missing";
}
