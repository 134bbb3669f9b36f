import type { Offset } from "../../document/span.ts";
import type { Instance } from "./instance.ts";

/** The tokens of a parse, copied out of tree-sitter and numbered from 1. Our grammars are flat, so that is all of it. */
export class Syntax {
  /** One more than the last token's number. */
  count = 1;
  readonly symbol: Uint16Array;
  /** Offsets into the whole text, also where only a part of it was parsed. */
  readonly start: Int32Array;
  readonly end: Int32Array;

  constructor(capacity: number) {
    const buffer = new ArrayBuffer(10 * capacity);
    this.start = new Int32Array(buffer, 0, capacity);
    this.end = new Int32Array(buffer, 4 * capacity, capacity);
    this.symbol = new Uint16Array(buffer, 8 * capacity, capacity);
  }
}

// A `Subtree` is two words. If the first is odd it is a small leaf: that word holds its flags and, in its second
// byte, its symbol; the top two bytes of the other are its padding and its size. Otherwise the first word is the
// address of a `SubtreeHeapData`, whose children lie just in front of it, and whose fields are, in words:
const PADDING = 1;
const SIZE = 4;
const CHILD_COUNT = 9;
const SYMBOL = 10;
const FLAGS = 11;
const VISIBLE_DESCENDANTS = 14;
const VISIBLE = 1;
const SMALL_VISIBLE = 2;

/** Copies the leaves of the `TSTree` at `tree`, whose text starts at `origin`, straight from the runtime's structs. */
export function copySyntax({ words }: Instance, tree: number, origin: Offset): Syntax {
  const root = words[tree >> 2];
  if ((root & 1) !== 0 || words[(root >> 2) + CHILD_COUNT] === 0) return new Syntax(1);
  const syntax = new Syntax(1 + words[(root >> 2) + VISIBLE_DESCENDANTS]);
  const { symbol, start, end } = syntax;
  let count = 1;
  let byte = 2 * origin;
  // Where each list of subtrees that is still to be read starts and ends. Only error recovery makes one in another.
  const lists = [tree >> 2, (tree >> 2) + 2];
  while (lists.length > 0) {
    const last = lists.pop() as number;
    for (let slot = lists.pop() as number; slot < last; slot += 2) {
      const head = words[slot];
      const data = head >> 2;
      const small = (head & 1) !== 0;
      if (!small && words[data + CHILD_COUNT] > 0) {
        lists.push(slot + 2, last, data - 2 * words[data + CHILD_COUNT], data);
        break;
      }
      const from = byte + (small ? (words[slot + 1] >> 16) & 255 : words[data + PADDING]);
      byte = from + (small ? words[slot + 1] >>> 24 : words[data + SIZE]);
      if ((small ? head & SMALL_VISIBLE : words[data + FLAGS] & VISIBLE) === 0) continue;
      symbol[count] = small ? (head >> 8) & 255 : words[data + SYMBOL];
      start[count] = from >> 1;
      end[count++] = byte >> 1;
    }
  }
  syntax.count = count;
  return syntax;
}
