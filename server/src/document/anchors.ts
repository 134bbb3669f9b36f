import { grown, resized } from "../support/arrays.ts";
import { type Offset, shifted, type TextEdit } from "./span.ts";
import { SumTree } from "./sum-tree.ts";

const BLOCK = 96;

/**
 * Offsets that follow edits. The text is cut into blocks, whose lengths a `SumTree` sums; each block has an unordered
 * list of anchors, counted from its start. An edit rewrites only the blocks that it overlaps. The last block is open
 * to the right. Anchors are the caller's integers, above 0.
 */
export class Anchors {
  private readonly blocks = new SumTree();
  /** By block. */
  private head = new Int32Array(16);
  private count = new Int32Array(16);
  /** By anchor. `block` is 0 for one that is not set. */
  private block = new Int32Array(0);
  private within = new Int32Array(0);
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  /** Where `append` stands. */
  private last = this.blocks.insertAfter(0, 0);
  private lastStart = 0;

  reserve(length: number): void {
    this.block = grown(this.block, length);
    this.within = resized(this.within, this.block.length);
    this.next = resized(this.next, this.block.length);
    this.previous = resized(this.previous, this.block.length);
  }

  /** A quick `set` for the first filling, in ascending order of offsets, after `reserve`. */
  append(anchor: number, offset: Offset): void {
    if (this.count[this.last] >= BLOCK / 2) {
      this.blocks.set(this.last, offset - this.lastStart);
      this.last = this.addBlock(this.last, 0);
      this.lastStart = offset;
    }
    this.link(anchor, this.last, offset - this.lastStart);
  }

  offset(anchor: number): Offset {
    return this.blocks.start(this.block[anchor]) + this.within[anchor];
  }

  set(anchor: number, offset: Offset): void {
    if (anchor >= this.block.length) this.reserve(anchor + 1);
    if (this.block[anchor] !== 0) {
      if (this.offset(anchor) === offset) return;
      this.delete(anchor);
    }
    const block = this.blocks.at(offset);
    this.link(anchor, block, offset - this.blocks.start(block));
    if (this.count[block] > BLOCK) this.split(block);
  }

  delete(anchor: number): void {
    const { blocks } = this;
    const block = this.block[anchor];
    this.unlink(anchor);
    const before = this.count[block] === 0 ? blocks.previous(block) : 0;
    if (before === 0) return;
    blocks.set(before, blocks.length[before] + blocks.length[block]);
    blocks.remove(block);
  }

  /** One of the last anchors before `offset`, or 0. */
  before(offset: Offset): number {
    for (let block = this.blocks.at(offset - 1); block !== 0; block = this.blocks.previous(block)) {
      const limit = offset - this.blocks.start(block);
      let best = 0;
      for (let anchor = this.head[block]; anchor !== 0; anchor = this.next[anchor]) {
        if (this.within[anchor] < limit && (best === 0 || this.within[anchor] > this.within[best])) best = anchor;
      }
      if (best !== 0) return best;
    }
    return 0;
  }

  shift(edit: TextEdit): void {
    const { blocks, within } = this;
    let block = blocks.at(edit.from);
    for (let start = blocks.start(block); block !== 0 && start <= edit.to; block = blocks.next(block)) {
      const newStart = shifted(start, edit);
      for (let anchor = this.head[block]; anchor !== 0; anchor = this.next[anchor]) {
        within[anchor] = shifted(start + within[anchor], edit) - newStart;
      }
      start += blocks.length[block];
      blocks.set(block, shifted(start, edit) - newStart);
    }
  }

  private split(block: number): void {
    const anchors: number[] = [];
    for (let anchor = this.head[block]; anchor !== 0; anchor = this.next[anchor]) anchors.push(anchor);
    const later = anchors.sort((a, b) => this.within[a] - this.within[b]).slice(anchors.length >> 1);
    const cut = this.within[later[0]];
    const added = this.addBlock(block, Math.max(0, this.blocks.length[block] - cut));
    this.blocks.set(block, cut);
    for (const anchor of later) {
      this.unlink(anchor);
      this.link(anchor, added, this.within[anchor] - cut);
    }
  }

  private addBlock(after: number, length: number): number {
    const block = this.blocks.insertAfter(after, length);
    this.head = grown(this.head, block + 1);
    this.count = grown(this.count, block + 1);
    return block;
  }

  private link(anchor: number, block: number, within: number): void {
    this.block[anchor] = block;
    this.within[anchor] = within;
    this.next[anchor] = this.head[block];
    this.previous[anchor] = 0;
    this.previous[this.head[block]] = anchor;
    this.head[block] = anchor;
    this.count[block]++;
  }

  private unlink(anchor: number): void {
    const block = this.block[anchor];
    if (this.head[block] === anchor) this.head[block] = this.next[anchor];
    else this.next[this.previous[anchor]] = this.next[anchor];
    this.previous[this.next[anchor]] = this.previous[anchor];
    this.count[block]--;
    this.block[anchor] = 0;
  }
}
