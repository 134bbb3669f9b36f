/** Pairs of integers below this are kept in a square array, and the rest in a hash table. */
const DENSE = 32;

/** A map from pairs of integers to integers, none of them negative: the memo of a binary operation. */
export class PairTable {
  /** The number of pairs. */
  size = 0;
  private readonly dense = new Int32Array(DENSE * DENSE).fill(-1);
  /** Open addressing, three entries a slot: left, right, and the value plus one (0 in a free slot). */
  private slots = new Int32Array(3 * 16);
  private mask = 15;
  private hashed = 0;

  /** The value of a pair, or −1. */
  get(left: number, right: number): number {
    if ((left | right) < DENSE) return this.dense[left * DENSE + right];
    return this.slots[this.find(left, right) + 2] - 1;
  }

  /** Sets the value of a pair, and returns it. */
  set(left: number, right: number, value: number): number {
    if ((left | right) < DENSE) {
      if (this.dense[left * DENSE + right] < 0) this.size++;
      this.dense[left * DENSE + right] = value;
      return value;
    }
    if (this.hashed * 2 > this.mask) this.grow();
    const at = this.find(left, right);
    if (this.slots[at + 2] === 0) {
      this.size++;
      this.hashed++;
    }
    this.write(at, left, right, value + 1);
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

  private write(at: number, left: number, right: number, stored: number): void {
    this.slots[at] = left;
    this.slots[at + 1] = right;
    this.slots[at + 2] = stored;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    this.mask = this.mask * 2 + 1;
    for (let at = 0; at < old.length; at += 3) {
      if (old[at + 2] !== 0) this.write(this.find(old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
    }
  }
}
