/** The square array starts with this many rows, as a power of two, and may grow to the other. */
const LEAST_BITS = 4;
const MOST_BITS = 9;
/** The square array grows only if at least one of this many of its entries would then be in use. */
const SPARSEST = 64;

/**
 * A map from pairs of integers to integers, none of them negative: the memo of a binary operation.
 * Small pairs are kept in a square array, and the rest in a hash table.
 */
export class PairTable {
  /** The number of pairs. */
  size = 0;
  /** The square array has 2^bits rows. A pair's value is at `left << bits | right`, or −1. */
  private bits = LEAST_BITS;
  private square = new Int32Array(1 << (2 * LEAST_BITS)).fill(-1);
  /** Open addressing, three entries a slot: left, right, and the value plus one (0 in a free slot). */
  private slots = new Int32Array(3 * 16);
  private mask = 15;
  private hashed = 0;

  /** The value of a pair, or −1. */
  get(left: number, right: number): number {
    const { bits } = this;
    if ((left | right) >> bits === 0) return this.square[(left << bits) | right];
    return this.slots[this.find(left, right) + 2] - 1;
  }

  /** Sets the value of a pair, and returns it. */
  set(left: number, right: number, value: number): number {
    if (this.get(left, right) < 0) this.size++;
    if (this.hashed * 2 > this.mask) this.grow();
    this.write(left, right, value);
    return value;
  }

  /** Where the pair is in `slots`, or would go. */
  private find(left: number, right: number): number {
    const { slots, mask } = this;
    const hash = Math.imul(Math.imul(left, 0x9e3779b1) ^ right, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * 3;
      if (slots[at + 2] === 0 || (slots[at] === left && slots[at + 1] === right)) return at;
    }
  }

  private write(left: number, right: number, value: number): void {
    if ((left | right) >> this.bits === 0) {
      this.square[(left << this.bits) | right] = value;
      return;
    }
    const at = this.find(left, right);
    if (this.slots[at + 2] === 0) this.hashed++;
    this.slots[at] = left;
    this.slots[at + 1] = right;
    this.slots[at + 2] = value + 1;
  }

  private grow(): void {
    const old = this.slots;
    this.widen();
    this.slots = new Int32Array(old.length * 2);
    this.mask = this.mask * 2 + 1;
    this.hashed = 0;
    for (let at = 0; at < old.length; at += 3) if (old[at + 2] !== 0) this.write(old[at], old[at + 1], old[at + 2] - 1);
  }

  /** Enlarges the square array as far as the pairs that would fall in it warrant. */
  private widen(): void {
    const { slots, square, bits: narrow } = this;
    for (let bits = MOST_BITS; bits > narrow; bits--) {
      let gained = 0;
      for (let at = 0; at < slots.length; at += 3) {
        const largest = slots[at] | slots[at + 1];
        if (slots[at + 2] !== 0 && largest >> (bits - 1) === 1) gained++;
      }
      if (gained * SPARSEST < 1 << (2 * bits)) continue;
      this.bits = bits;
      this.square = new Int32Array(1 << (2 * bits)).fill(-1);
      for (let left = 0; left < 1 << narrow; left++) {
        this.square.set(square.subarray(left << narrow, (left + 1) << narrow), left << bits);
      }
      return;
    }
  }
}
