import type { Span } from "../../document/span.ts";

const SPACE = /[\p{Zs}\t\n\f\r]/u;
const PUNCTUATION = /[\p{P}\p{S}]/u;

/** A run of `*` or `_`. Closers are taken from its start and openers from its end; what is left is text. */
export interface Run extends Span {
  readonly type: "run";
  readonly mark: string;
  readonly canOpen: boolean;
  readonly canClose: boolean;
  /** The widths of the emphases that it ends and starts, each from the inside out. */
  readonly closes: number[];
  readonly opens: number[];
  left: number;
}

export function readRun(text: string, from: number): Run {
  const mark = text[from];
  let to = from + 1;
  while (text[to] === mark) to++;
  const isPair = from > 1 && (text.codePointAt(from - 2) ?? 0) > 0xffff;
  const before = from === 0 ? " " : text.slice(from - (isPair ? 2 : 1), from);
  const after = String.fromCodePoint(text.codePointAt(to) ?? 32);
  const left = flanks(after, before);
  const right = flanks(before, after);
  const canOpen = left && (mark === "*" || !right || PUNCTUATION.test(before));
  const canClose = right && (mark === "*" || !left || PUNCTUATION.test(after));
  return { type: "run", from, to, mark, canOpen, canClose, closes: [], opens: [], left: to - from };
}

function flanks(inner: string, outer: string): boolean {
  return !SPACE.test(inner) && (!PUNCTUATION.test(inner) || SPACE.test(outer) || PUNCTUATION.test(outer));
}

/** Pairs up runs that are in the order of the text. */
export function matchRuns(runs: readonly Run[]): void {
  const openers: Run[] = [];
  // For each class of closer, the offset in front of which no opener fits it. This keeps the search linear.
  const floors = new Array<number>(12).fill(0);
  for (const run of runs) {
    const floor = (run.mark === "*" ? 6 : 0) + (run.canOpen ? 3 : 0) + ((run.to - run.from) % 3);
    while (run.canClose && run.left > 0) {
      let index = openers.length - 1;
      while (index >= 0 && openers[index].from >= floors[floor] && !fits(openers[index], run)) index--;
      if (index < 0 || openers[index].from < floors[floor]) {
        floors[floor] = run.from;
        break;
      }
      const opener = openers[index];
      const width = Math.min(2, opener.left, run.left);
      opener.opens.push(width);
      run.closes.push(width);
      opener.left -= width;
      run.left -= width;
      openers.length = opener.left > 0 ? index + 1 : index;
    }
    if (run.canOpen && run.left > 0) openers.push(run);
  }
}

function fits(opener: Run, closer: Run): boolean {
  if (opener.mark !== closer.mark) return false;
  const length = closer.to - closer.from;
  return !(opener.canClose || closer.canOpen) || length % 3 === 0 || (opener.to - opener.from + length) % 3 !== 0;
}
