import { grown } from "../support/arrays.ts";

/**
 * For each cluster of one level, the last few answers of a function of `keys` integers that gives `answers` integers.
 * An entry is its keys, then its answers; a cluster's entries stand together, the newest first.
 */
export class ClusterMemo {
  entries = new Int32Array(0);
  private filled = new Uint8Array(0);
  private readonly width: number;

  constructor(
    private readonly keys: 1 | 3,
    answers: number,
    private readonly ways: number,
  ) {
    this.width = keys + answers;
  }

  reserve(clusters: number): void {
    this.filled = grown(this.filled, clusters);
    this.entries = grown(this.entries, clusters * this.ways * this.width);
  }

  /** Where the answers for these keys start in `entries`, or −1. */
  find(cluster: number, a: number, b = 0, c = 0): number {
    const { entries, width } = this;
    let at = cluster * this.ways * width;
    for (const end = at + this.filled[cluster] * width; at < end; at += width) {
      if (entries[at] === a && (this.keys === 1 || (entries[at + 1] === b && entries[at + 2] === c))) {
        return at + this.keys;
      }
    }
    return -1;
  }

  /** Makes an entry for these keys, in place of the oldest if need be, and returns where its answers go. */
  add(cluster: number, a: number, b = 0, c = 0): number {
    const { entries, width } = this;
    const at = cluster * this.ways * width;
    const kept = Math.min(this.filled[cluster], this.ways - 1);
    for (let from = at + kept * width - 1; from >= at; from--) entries[from + width] = entries[from];
    this.filled[cluster] = kept + 1;
    entries[at] = a;
    if (this.keys === 3) {
      entries[at + 1] = b;
      entries[at + 2] = c;
    }
    return at + this.keys;
  }

  forget(cluster: number): void {
    this.filled[cluster] = 0;
  }

  clear(): void {
    this.filled.fill(0);
  }
}
