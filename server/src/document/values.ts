import { grown, resized } from "../support/arrays.ts";

/** Below this length, a loop beats a call into Buffer. */
const SHORT = 24;

/** One string for each index, held as UTF-16 in a single typed array. */
export class Values {
  private starts = new Int32Array(16);
  private lengths = new Int32Array(16);
  private units = new Uint16Array(64);
  private bytes = Buffer.from(this.units.buffer);
  private used = 0;
  private garbage = 0;

  length(index: number): number {
    return this.lengths[index] ?? 0;
  }

  get(index: number): string {
    const length = this.length(index);
    if (length === 0) return "";
    const start = this.starts[index];
    if (length > 8) return this.bytes.toString("utf16le", 2 * start, 2 * (start + length));
    let text = "";
    for (let at = 0; at < length; at++) text += String.fromCharCode(this.units[start + at]);
    return text;
  }

  /** Stores `text`, or its part from `from` to `to`. */
  set(index: number, text: string, from = 0, to = text.length): void {
    const start = this.allocate(index, to - from);
    if (to - from > SHORT) this.bytes.write(text.slice(from, to), 2 * start, "utf16le");
    else for (let at = from; at < to; at++) this.units[start + at - from] = text.charCodeAt(at);
  }

  copy(index: number, other: Values, otherIndex: number): void {
    const length = other.length(otherIndex);
    const start = this.allocate(index, length);
    const from = other.starts[otherIndex];
    if (length > SHORT) this.units.set(other.units.subarray(from, from + length), start);
    else for (let at = 0; at < length; at++) this.units[start + at] = other.units[from + at];
  }

  equals(index: number, other: Values, otherIndex: number): boolean {
    const length = this.length(index);
    if (length !== other.length(otherIndex)) return false;
    const start = this.starts[index];
    const from = other.starts[otherIndex];
    for (let at = 0; at < length; at++) if (this.units[start + at] !== other.units[from + at]) return false;
    return true;
  }

  /** Frees an index's string. */
  clear(index: number): void {
    if (index >= this.lengths.length) return;
    this.garbage += this.lengths[index];
    this.lengths[index] = 0;
  }

  private allocate(index: number, length: number): number {
    this.clear(index);
    if (length === 0) return 0;
    if (index >= this.starts.length) {
      this.starts = grown(this.starts, index + 1);
      this.lengths = resized(this.lengths, this.starts.length);
    }
    if (this.used + length > this.units.length) {
      if (this.garbage > (this.used + this.starts.length) / 4) this.compact();
      this.units = grown(this.units, this.used + length);
      this.bytes = Buffer.from(this.units.buffer);
    }
    this.starts[index] = this.used;
    this.lengths[index] = length;
    this.used += length;
    return this.used - length;
  }

  private compact(): void {
    const old = this.units;
    this.units = new Uint16Array(old.length);
    this.used = this.garbage = 0;
    for (let index = 0; index < this.starts.length; index++) {
      const from = this.starts[index];
      this.starts[index] = this.used;
      for (let at = 0; at < this.lengths[index]; at++) this.units[this.used++] = old[from + at];
    }
  }
}
