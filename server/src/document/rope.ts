import type { Offset, Position, Range, Span } from "./span.ts";
import { SumTree } from "./sum-tree.ts";

const CHUNK = 512;
const LF = 10;
const CR = 13;

/**
 * A text in chunks of bounded length. Lines end at LF, CRLF or CR, and no CRLF is split between two chunks.
 *
 * The ropes on npm that know lines keep a string a line and drop the line ends, which makes a minified file linear
 * to edit and loses the offsets of a CRLF file.
 */
export class Rope {
  private readonly tree = new SumTree();
  private readonly chunks: string[] = [""];
  /** By chunk, once asked for: the offsets in it at which a line starts, other than 0. */
  private readonly lineStarts = new Map<number, number[]>();

  constructor(text: string) {
    this.fill(this.tree.insertAfter(0, 0), text);
  }

  get length(): number {
    return this.tree.totalLength;
  }

  replace(from: Offset, to: Offset, text: string): void {
    const { tree, chunks } = this;
    // The chunks on both sides of the edit are taken too, in case it joins or parts a CR and an LF.
    const first = tree.at(Math.max(0, from - 1));
    const last = tree.at(to);
    let joined = chunks[first].slice(0, from - tree.start(first)) + text + chunks[last].slice(to - tree.start(last));
    let end = tree.next(last);
    if (end !== 0 && joined.length < CHUNK / 4) {
      joined += chunks[end];
      end = tree.next(end);
    }
    for (let chunk = tree.next(first); chunk !== end; chunk = tree.next(first)) {
      tree.remove(chunk);
      chunks[chunk] = "";
      this.lineStarts.delete(chunk);
    }
    this.fill(first, joined);
  }

  slice(from: Offset, to: Offset): string {
    let text = "";
    let chunk = this.tree.at(Math.max(0, from));
    for (let start = this.tree.start(chunk); chunk !== 0 && start < to; chunk = this.tree.next(chunk)) {
      text += this.chunks[chunk].slice(Math.max(0, from - start), to - start);
      start += this.tree.length[chunk];
    }
    return text;
  }

  toString(): string {
    return this.slice(0, this.length);
  }

  positionAt(offset: Offset): Position {
    const clamped = Math.max(0, Math.min(offset, this.length));
    const chunk = this.tree.at(clamped);
    const within = clamped - this.tree.start(chunk);
    const starts = this.lineStartsIn(chunk);
    let passed = 0;
    while (passed < starts.length && starts[passed] <= within) passed++;
    const line = this.tree.breaksBefore(chunk) + passed;
    return { line, character: passed === 0 ? clamped - this.lineStart(line) : within - starts[passed - 1] };
  }

  rangeOf({ from, to }: Span): Range {
    return { start: this.positionAt(from), end: this.positionAt(to) };
  }

  /** As in LSP, a column past its line's end means the line's end, and a line past the last means the text's. */
  offsetAt({ line, character }: Position): Offset {
    if (line < 0) return 0;
    if (line > this.tree.totalBreaks) return this.length;
    let end = this.length;
    if (line < this.tree.totalBreaks) {
      end = this.lineStart(line + 1);
      end -= this.slice(end - 2, end) === "\r\n" ? 2 : 1;
    }
    return Math.min(this.lineStart(line) + Math.max(0, character), end);
  }

  private lineStart(line: number): Offset {
    if (line === 0) return 0;
    const chunk = this.tree.atBreak(line - 1);
    return this.tree.start(chunk) + this.lineStartsIn(chunk)[line - 1 - this.tree.breaksBefore(chunk)];
  }

  private lineStartsIn(chunk: number): number[] {
    let starts = this.lineStarts.get(chunk);
    if (!starts) {
      const text = this.chunks[chunk];
      starts = [];
      for (let at = afterBreak(text, 0); at > 0; at = afterBreak(text, at)) starts.push(at);
      this.lineStarts.set(chunk, starts);
    }
    return starts;
  }

  /** Puts `text` in a chunk and, as far as it needs them, in new ones after it. */
  private fill(first: number, text: string): void {
    let chunk = first;
    let from = 0;
    do {
      let to = text.length - from < 2 * CHUNK ? text.length : from + CHUNK;
      if (text.charCodeAt(to - 1) === CR && text.charCodeAt(to) === LF) to++;
      const piece = text.slice(from, to);
      let breaks = 0;
      for (let at = afterBreak(piece, 0); at > 0; at = afterBreak(piece, at)) breaks++;
      if (from === 0) this.tree.set(chunk, piece.length, breaks);
      else chunk = this.tree.insertAfter(chunk, piece.length, breaks);
      this.chunks[chunk] = piece;
      this.lineStarts.delete(chunk);
      from = to;
    } while (from < text.length);
  }
}

/** The offset after the first line break at or past `from`, or 0 if there is none. */
function afterBreak(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > CR) continue;
    if (unit === LF) return at + 1;
    if (unit === CR) return text.charCodeAt(at + 1) === LF ? at + 2 : at + 1;
  }
  return 0;
}
