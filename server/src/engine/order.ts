import { resized } from "../support/arrays.ts";
import { NONE, type NodeId, type Shape } from "./shape.ts";

/** Stamps are integers from 0 to 2^BITS, which doubles hold exactly. */
const BITS = 52;
/** An aligned range of 2^i stamps counts as sparse while it holds at most GROWTH^i tokens. */
const GROWTH = 1.5;
const UNSTAMPED = -1;

/** A step of a depth-first walk: 2 × node enters a node, and 2 × node + 1 leaves it. */
type Token = number;
const FIRST: Token = 2 * NONE;
const LAST: Token = 2 * NONE + 1;

/**
 * Order and ancestor tests in constant time, by the paper's entry and exit timestamps. The stamps leave gaps for new
 * nodes. When a gap is full, the smallest sparse range around it is spread out again, in amortised O(log n) a node.
 */
export class Order {
  /** How many stamps updates have written. */
  work = 0;
  private stamps: Float64Array;

  constructor(private readonly shape: Shape) {
    this.stamps = new Float64Array(2 * shape.parent.length);
    this.stamps[LAST] = 2 ** BITS;
    this.spread(FIRST, 2 * shape.size, 0, 2 ** BITS);
    this.work = 0;
  }

  /** Negative where `a` comes before `b` in document order. */
  compare(a: NodeId, b: NodeId): number {
    return this.stamps[2 * a] - this.stamps[2 * b];
  }

  isAncestor(ancestor: NodeId, node: NodeId): boolean {
    const { stamps } = this;
    return stamps[2 * ancestor] < stamps[2 * node] && stamps[2 * node] < stamps[2 * ancestor + 1];
  }

  /** Stamps nodes that the shape has gained. Those that it has lost need nothing. */
  add(nodes: readonly NodeId[]): void {
    this.stamps = resized(this.stamps, 2 * this.shape.parent.length);
    for (const node of nodes) this.stamps.fill(UNSTAMPED, 2 * node, 2 * node + 2);
    for (const node of nodes) {
      if (this.stamps[2 * node] === UNSTAMPED) this.place(2 * node);
      if (this.stamps[2 * node + 1] === UNSTAMPED) this.place(2 * node + 1);
    }
  }

  /** Stamps the run of new tokens around `token`. `count` is the number of tokens strictly between `low` and `high`. */
  private place(token: Token): void {
    const { stamps } = this;
    let [low, high, count] = [this.previous(token), this.next(token), 1];
    for (; stamps[low] === UNSTAMPED; low = this.previous(low)) count++;
    for (; stamps[high] === UNSTAMPED; high = this.next(high)) count++;
    const anchor = stamps[low];
    let [start, width] = [anchor, stamps[high] - anchor];
    for (let bits = 1, fits = count < width; !fits; bits++) {
      width = 2 ** bits;
      start = anchor - (anchor % width);
      for (; low !== FIRST && (stamps[low] >= start || stamps[low] === UNSTAMPED); low = this.previous(low)) count++;
      for (; high !== LAST && stamps[high] < start + width; high = this.next(high)) count++;
      fits = count < GROWTH ** bits || bits === BITS;
    }
    this.spread(low, count, start, width);
  }

  /** Gives the `count` tokens after `low` evenly spaced stamps strictly between `start` and `start + width`. */
  private spread(low: Token, count: number, start: number, width: number): void {
    const gap = Math.floor(width / (count + 1));
    for (let index = 1, token = low; index <= count; index++) {
      token = this.next(token);
      this.stamps[token] = start + index * gap;
    }
    this.work += count;
  }

  private next(token: Token): Token {
    const { firstChild, nextSibling, parent } = this.shape;
    const node = token >> 1;
    if (token & 1) return nextSibling[node] === NONE ? 2 * parent[node] + 1 : 2 * nextSibling[node];
    return firstChild[node] === NONE ? token + 1 : 2 * firstChild[node];
  }

  private previous(token: Token): Token {
    const { lastChild, previousSibling, parent } = this.shape;
    const node = token >> 1;
    if (token & 1) return lastChild[node] === NONE ? token - 1 : 2 * lastChild[node] + 1;
    return previousSibling[node] === NONE ? 2 * parent[node] : 2 * previousSibling[node] + 1;
  }
}
