import { grown, resized } from "../support/arrays.ts";

/**
 * A sequence of pieces of a text, each with a length and a number of line breaks, in a treap that sums both.
 * A piece's id is stable and above 0; 0 is no piece. Every operation takes logarithmic expected time.
 */
export class SumTree {
  length = new Int32Array(16);
  private breaks = new Int32Array(16);
  private lengthSum = new Int32Array(16);
  private breakSum = new Int32Array(16);
  private left = new Int32Array(16);
  private right = new Int32Array(16);
  private up = new Int32Array(16);
  private root = 0;
  private bound = 1;
  private readonly free: number[] = [];
  /** The last piece whose start was asked for, or 0: an edit asks about the same one many times. */
  private recent = 0;
  private recentStart = 0;
  /** The line breaks before it, or -1 until they are asked for. */
  private recentBreaks = -1;

  get totalLength(): number {
    return this.lengthSum[this.root];
  }

  get totalBreaks(): number {
    return this.breakSum[this.root];
  }

  /** Adds a piece after `before`, which is 0 only for the very first piece. */
  insertAfter(before: number, length: number, breaks = 0): number {
    const piece = this.free.pop() ?? this.bound++;
    this.reserve();
    this.left[piece] = this.right[piece] = 0;
    const parent = this.right[before] === 0 ? before : this.extreme(this.right[before], this.left);
    this.up[piece] = parent;
    if (parent === 0) this.root = piece;
    else (parent === before ? this.right : this.left)[parent] = piece;
    this.set(piece, length, breaks);
    while (this.up[piece] !== 0 && priority(piece) > priority(this.up[piece])) this.lift(piece);
    return piece;
  }

  remove(piece: number): void {
    const { left, right } = this;
    this.set(piece, 0, 0);
    while (left[piece] !== 0 && right[piece] !== 0) {
      this.lift(priority(left[piece]) > priority(right[piece]) ? left[piece] : right[piece]);
    }
    this.replace(piece, left[piece] || right[piece]);
    this.free.push(piece);
  }

  set(piece: number, length: number, breaks = 0): void {
    this.recent = 0;
    this.length[piece] = length;
    this.breaks[piece] = breaks;
    for (let at = piece; at !== 0; at = this.up[at]) this.sum(at);
  }

  /** The total length of the pieces before this one. */
  start(piece: number): number {
    if (piece !== this.recent || piece === 0) {
      this.recent = piece;
      this.recentStart = this.prefix(piece, this.lengthSum);
      this.recentBreaks = -1;
    }
    return this.recentStart;
  }

  breaksBefore(piece: number): number {
    if (piece !== this.recent) return this.prefix(piece, this.breakSum);
    if (this.recentBreaks < 0) this.recentBreaks = this.prefix(piece, this.breakSum);
    return this.recentBreaks;
  }

  /** The last piece that starts at or before `offset`. */
  at(offset: number): number {
    const within = offset - this.recentStart;
    if (this.recent !== 0 && within >= 0 && within < this.length[this.recent]) return this.recent;
    return this.search(offset, this.length, this.lengthSum);
  }

  /** The piece that holds the line break with this zero-based number. */
  atBreak(index: number): number {
    return this.search(index, this.breaks, this.breakSum);
  }

  next(piece: number): number {
    return this.step(piece, this.right, this.left);
  }

  previous(piece: number): number {
    return this.step(piece, this.left, this.right);
  }

  private prefix(piece: number, sums: Int32Array): number {
    let total = sums[this.left[piece]];
    for (let at = piece, up = this.up[at]; up !== 0; at = up, up = this.up[at]) {
      if (this.right[up] === at) total += sums[up] - sums[at];
    }
    return total;
  }

  private search(target: number, weights: Int32Array, sums: Int32Array): number {
    let found = 0;
    for (let at = this.root, rest = target; at !== 0; ) {
      const before = sums[this.left[at]];
      if (rest < before) at = this.left[at];
      else {
        found = at;
        rest -= before + weights[at];
        at = this.right[at];
      }
    }
    return found;
  }

  private step(piece: number, forward: Int32Array, back: Int32Array): number {
    if (forward[piece] !== 0) return this.extreme(forward[piece], back);
    let at = piece;
    while (this.up[at] !== 0 && forward[this.up[at]] === at) at = this.up[at];
    return this.up[at];
  }

  private extreme(piece: number, side: Int32Array): number {
    let at = piece;
    while (side[at] !== 0) at = side[at];
    return at;
  }

  /** Rotates a piece above its parent. */
  private lift(piece: number): void {
    const parent = this.up[piece];
    const [near, far] = this.left[parent] === piece ? [this.left, this.right] : [this.right, this.left];
    this.replace(parent, piece);
    near[parent] = far[piece];
    if (near[parent] !== 0) this.up[near[parent]] = parent;
    far[piece] = parent;
    this.up[parent] = piece;
    this.sum(parent);
    this.sum(piece);
  }

  private replace(piece: number, heir: number): void {
    const parent = this.up[piece];
    if (heir !== 0) this.up[heir] = parent;
    if (parent === 0) this.root = heir;
    else (this.left[parent] === piece ? this.left : this.right)[parent] = heir;
  }

  private sum(piece: number): void {
    const left = this.left[piece];
    const right = this.right[piece];
    this.lengthSum[piece] = this.lengthSum[left] + this.length[piece] + this.lengthSum[right];
    this.breakSum[piece] = this.breakSum[left] + this.breaks[piece] + this.breakSum[right];
  }

  private reserve(): void {
    this.length = grown(this.length, this.bound);
    const capacity = this.length.length;
    this.breaks = resized(this.breaks, capacity);
    this.lengthSum = resized(this.lengthSum, capacity);
    this.breakSum = resized(this.breakSum, capacity);
    this.left = resized(this.left, capacity);
    this.right = resized(this.right, capacity);
    this.up = resized(this.up, capacity);
  }
}

/** A hash of the id serves as the treap's random priority. */
function priority(piece: number): number {
  const mixed = Math.imul(piece ^ (piece >>> 16), 0x85ebca6b);
  const remixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return remixed ^ (remixed >>> 16);
}
