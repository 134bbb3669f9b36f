import { grown } from "../support/arrays.ts";

/** Interns rows of integers: equal rows get equal ids, counted from 0. */
export class Rows {
  /** The number of rows. */
  size = 0;
  /** All rows, end to end. Row `id` runs from `starts[id]` to `starts[id + 1]`. */
  private data = new Int32Array(64);
  private starts = new Int32Array(16);
  /** Open addressing, two entries a slot: the row's hash, and its id plus one (0 in a free slot). */
  private slots = new Int32Array(2 * 16);

  /** The id of the first `length` entries of `row`, which are copied if they are new. */
  intern(row: Int32Array, length = row.length): number {
    const hash = hashOf(row, length);
    const at = this.probe(hash, row, length);
    if (this.slots[at + 1] !== 0) return this.slots[at + 1] - 1;

    const id = this.size++;
    const start = this.starts[id];
    this.data = grown(this.data, start + length);
    this.starts = grown(this.starts, id + 2);
    for (let index = 0; index < length; index++) this.data[start + index] = row[index];
    this.starts[id + 1] = start + length;
    this.slots[at] = hash;
    this.slots[at + 1] = id + 1;
    if (this.size * 4 > this.slots.length) this.grow();
    return id;
  }

  /** The id of a row that was interned, or −1. */
  find(row: Int32Array, length = row.length): number {
    return this.slots[this.probe(hashOf(row, length), row, length) + 1] - 1;
  }

  /** A view of a row, for reading. */
  row(id: number): Int32Array {
    return this.data.subarray(this.starts[id], this.starts[id + 1]);
  }

  at(id: number, index: number): number {
    return this.data[this.starts[id] + index];
  }

  /** Where the row is in `slots`, or would go. */
  private probe(hash: number, row: Int32Array, length: number): number {
    const { slots, data, starts } = this;
    const mask = slots.length - 2;
    for (let at = (hash << 1) & mask; ; at = (at + 2) & mask) {
      const id = slots[at + 1] - 1;
      if (id < 0) return at;
      if (slots[at] !== hash || starts[id + 1] - starts[id] !== length) continue;
      const start = starts[id];
      let index = 0;
      while (index < length && data[start + index] === row[index]) index++;
      if (index === length) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & mask;
      while (slots[at + 1] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

function hashOf(row: Int32Array, length: number): number {
  let hash = length;
  for (let index = 0; index < length; index++) hash = Math.imul(((hash << 5) | (hash >>> 27)) ^ row[index], 0x9e3779b1);
  return hash ^ (hash >>> 16);
}
