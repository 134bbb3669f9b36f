import type { Offset } from "../../document/span.ts";
import { grown } from "../../support/arrays.ts";
import type { Instance } from "./instance.ts";
import { ERROR, type Language } from "./language.ts";

export const SyntaxFlag = {
  Named: 1,
  /** One of the grammar's `extras`, such as a comment. */
  Extra: 2,
  /** An empty token that error recovery made up. */
  Missing: 4,
  /** It is, or holds, an `ERROR` or a missing token, perhaps a hidden one. */
  HasError: 8,
} as const;

/**
 * A syntax tree, copied out of tree-sitter: the nodes that its cursor would visit, numbered in document order from
 * the root, 0. The children of `node` are `for (let child = node + 1; child < after[node]; child = after[child])`.
 */
export class Syntax {
  readonly symbol: Uint16Array;
  /** The field that a node has in its parent, or 0. */
  readonly field: Uint8Array;
  readonly flags: Uint8Array;
  /** Offsets into the whole text, also where only a part of it was parsed. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** The first node past a node's descendants: its next sibling, if it has one. */
  readonly after: Int32Array;
  /** -1 for the root. */
  readonly parent: Int32Array;

  constructor(readonly count: number) {
    const buffer = new ArrayBuffer(20 * count);
    this.start = new Int32Array(buffer, 0, count);
    this.end = new Int32Array(buffer, 4 * count, count);
    this.after = new Int32Array(buffer, 8 * count, count);
    this.parent = new Int32Array(buffer, 12 * count, count);
    this.symbol = new Uint16Array(buffer, 16 * count, count);
    this.field = new Uint8Array(buffer, 18 * count, count);
    this.flags = new Uint8Array(buffer, 19 * count, count);
  }

  get hasError(): boolean {
    return (this.flags[0] & SyntaxFlag.HasError) !== 0;
  }
}

// A `Subtree` is two words. If the first is odd it is a small leaf: that word holds its flags and, in its second
// byte, its symbol; the top two bytes of the other are its padding and its size. Otherwise the first word is the
// address of a `SubtreeHeapData`, whose children lie just in front of it, and whose fields are, in words:
const PADDING = 1;
const SIZE = 4;
const ERROR_COST = 8;
const CHILD_COUNT = 9;
const SYMBOL = 10;
const BITS = 11;
const VISIBLE_DESCENDANTS = 14;
const PRODUCTION = 16;
// A heap node's bits. A small leaf has the first three one place higher, and its own for "missing".
const VISIBLE = 1;
const EXTRA = 4;
const MISSING = 512;
const SMALL_MISSING = 32;

const FRAME = 6;
let frames = new Int32Array(64 * FRAME);

/** Copies the `TSTree` at `tree`, whose text starts at `origin`, straight from the runtime's structs. */
export function copySyntax({ words, halves }: Instance, language: Language, tree: number, origin: Offset): Syntax {
  const root = words[tree >> 2];
  const hasChildren = (root & 1) === 0 && words[(root >> 2) + CHILD_COUNT] > 0;
  const syntax = new Syntax(1 + (hasChildren ? words[(root >> 2) + VISIBLE_DESCENDANTS] : 0));
  const { symbol: symbols, field: fields, flags, start, end, after, parent: parents } = syntax;
  const { publicSymbol, named } = language;
  let count = 0;
  let byte = 2 * origin;
  let top = 0;
  // The list of children being read. These six are pushed on `frames` for each list above it.
  let slot = tree >> 2;
  let lastSlot = slot + 2;
  let production = 0;
  let index = 0;
  let inheritedField = 0;
  let parent = -1;
  for (;;) {
    if (slot === lastSlot) {
      if (top === 0) return syntax;
      after[parent] = count;
      top -= FRAME;
      slot = frames[top];
      lastSlot = frames[top + 1];
      production = frames[top + 2];
      index = frames[top + 3];
      inheritedField = frames[top + 4];
      parent = frames[top + 5];
      continue;
    }
    const head = words[slot];
    const data = head >> 2;
    const small = (head & 1) !== 0;
    const bits = small ? ((head >> 1) & 7) | (head & SMALL_MISSING ? MISSING : 0) : words[data + BITS];
    const padding = small ? (words[slot + 1] >> 16) & 255 : words[data + PADDING];
    const size = small ? words[slot + 1] >>> 24 : words[data + SIZE];
    const children = small ? 0 : words[data + CHILD_COUNT];
    slot += 2;

    let alias = 0;
    let field = 0;
    if ((bits & EXTRA) === 0) {
      if (production !== 0) {
        alias = language.alias(halves, production, index);
        field = language.field(halves, production, index);
      }
      field ||= inheritedField;
      index++;
    }
    const shown = alias !== 0 || (bits & VISIBLE) !== 0 || count === 0;
    if (shown) {
      const symbol = alias || (small ? (head >> 8) & 255 : words[data + SYMBOL] & 0xffff);
      let flag = symbol === ERROR ? SyntaxFlag.Named | SyntaxFlag.HasError : named[symbol];
      if (bits & EXTRA) flag |= SyntaxFlag.Extra;
      if (bits & MISSING) flag |= SyntaxFlag.Missing | SyntaxFlag.HasError;
      if (!small && words[data + ERROR_COST] !== 0) flag |= SyntaxFlag.HasError;
      symbols[count] = symbol === ERROR ? ERROR : publicSymbol[symbol];
      fields[count] = field;
      flags[count] = flag;
      start[count] = (byte + padding) >> 1;
      end[count] = (byte + padding + size) >> 1;
      parents[count] = parent;
      after[count] = count + 1;
      count++;
    }
    if (children === 0) {
      byte += padding + size;
      continue;
    }
    if (top === frames.length - (frames.length % FRAME)) frames = grown(frames, top + FRAME);
    frames[top] = slot;
    frames[top + 1] = lastSlot;
    frames[top + 2] = production;
    frames[top + 3] = index;
    frames[top + 4] = inheritedField;
    frames[top + 5] = parent;
    top += FRAME;
    slot = data - 2 * children;
    lastSlot = data;
    production = words[data + PRODUCTION] >>> 16;
    index = 0;
    inheritedField = shown ? 0 : field;
    if (shown) parent = count - 1;
  }
}
