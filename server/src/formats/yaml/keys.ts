import type { Offset } from "../../document/span.ts";
import { matchAt } from "../recovery.ts";
import {
  afterBlanks,
  COLON,
  COMMA,
  charAt,
  endsLine,
  HASH,
  isCloser,
  isIndicator,
  isOpener,
  isProperty,
  isQuote,
  plainEnd,
  quotedEnd,
  STAR,
  startsPlain,
  wordEnd,
} from "./characters.ts";

/** The specification's bound on a key without a `?`. */
export const LONGEST_IMPLICIT_KEY = 1024;

/** Looks ahead on a line for the `:` that makes a key of what starts at a place. */
export class KeyFinder {
  /** The next closing bracket with a `:` after it. Most texts have none, and then no bracket is ever matched here. */
  private candidate: Offset = -1;
  /** The ends of the bracketed collections that open in front of `matchedTo` and close on their line. */
  private readonly ends = new Map<Offset, Offset>();
  private matchedTo: Offset = 0;

  constructor(private readonly text: string) {}

  /** The offset of the `:` after the key at `from`, or -1 if no key starts there. */
  colonAfter(from: Offset, inFlow: boolean): Offset {
    const { text } = this;
    let at = from;
    while (isProperty(charAt(text, at))) at = afterBlanks(text, wordEnd(text, at));
    const char = charAt(text, at);
    if (isQuote(char)) at = quotedEnd(text, at);
    else if (isOpener(char)) at = this.collectionEnd(at);
    else if (char === STAR) at = wordEnd(text, at);
    else if (startsPlain(text, at, inFlow)) at = plainEnd(text, at, inFlow);
    if (at < 0) return -1;
    at = afterBlanks(text, at);
    const mayTouch = inFlow && (isQuote(char) || isOpener(char));
    return (mayTouch ? charAt(text, at) === COLON : isIndicator(text, at, COLON, inFlow)) ? at : -1;
  }

  private collectionEnd(from: Offset): Offset {
    if (this.candidate < from) this.candidate = matchAt(/[\]}][ \t]*:/g, this.text, from)?.index ?? Infinity;
    if (this.candidate - from > LONGEST_IMPLICIT_KEY) return -1;
    if (from >= this.matchedTo) this.matchBrackets(from);
    return this.ends.get(from) ?? -1;
  }

  private matchBrackets(from: Offset): void {
    const { text } = this;
    const open: Offset[] = [];
    this.ends.clear();
    let at = from;
    let isAfterJson = false;
    do {
      const char = charAt(text, at);
      let end = at + 1;
      if (endsLine(char) || char === HASH) break;
      if (isOpener(char)) open.push(at);
      else if (isCloser(char)) {
        const start = open.pop() ?? from;
        if (charAt(text, afterBlanks(text, end)) === COLON) this.ends.set(start, end);
      } else if (isQuote(char)) end = quotedEnd(text, at);
      else if (isProperty(char) || char === STAR) end = wordEnd(text, at);
      else if (char !== COMMA && !(isAfterJson && char === COLON) && startsPlain(text, at, true)) {
        end = plainEnd(text, at, true);
      }
      if (end < 0) break;
      isAfterJson = isQuote(char) || isCloser(char);
      at = afterBlanks(text, end);
    } while (open.length > 0);
    this.matchedTo = at;
  }
}
