import type { Offset, Span } from "../../document/span.ts";
import type { Fault } from "../../document/tree.ts";
import { code } from "../../support/wording.ts";
import { decoded, isSpace, lowerCased } from "./text.ts";

const SLASH = 47;
const EQUALS = 61;

export interface Attribute extends Span {
  readonly name: string;
  readonly nameTo: Offset;
  /** Where the value starts, its quote included; `from` if there is none. */
  readonly valueFrom: Offset;
  readonly value: string;
  /** Whether a quoted value is followed by something other than a space or the tag's end. */
  readonly crowded: boolean;
}

export interface Tag extends Span {
  readonly name: string;
  readonly head: Span;
  readonly attributes: readonly Attribute[];
  readonly selfClosing: boolean;
}

/** Takes apart the start or end tag that the grammar found from `from` to `to`, or that the text's end cuts short. */
export function readTag(text: string, from: Offset, to: Offset, closed: boolean): Tag {
  const end = closed ? to - 1 : to;
  const nameFrom = from + (text.charCodeAt(from + 1) === SLASH ? 2 : 1);
  let at = nameFrom;
  while (at < end && !isSeparator(text.charCodeAt(at))) at++;
  const head = { from: nameFrom, to: at };
  const attributes: Attribute[] = [];
  let selfClosing = false;
  while (at < end) {
    const unit = text.charCodeAt(at);
    selfClosing = unit === SLASH;
    if (isSeparator(unit)) at++;
    else at = attributes[attributes.push(readAttribute(text, at, end)) - 1].to;
  }
  return { from, to, name: lowerCased(text.slice(head.from, head.to)), head, attributes, selfClosing };
}

function isSeparator(unit: number): boolean {
  return unit === SLASH || isSpace(unit);
}

function readAttribute(text: string, from: Offset, end: Offset): Attribute {
  let at = from + 1;
  while (at < end && !isSeparator(text.charCodeAt(at)) && text.charCodeAt(at) !== EQUALS) at++;
  const nameTo = at;
  const name = lowerCased(text.slice(from, nameTo));
  while (at < end && isSpace(text.charCodeAt(at))) at++;
  if (at === end || text.charCodeAt(at) !== EQUALS) {
    return { from, to: nameTo, name, nameTo, valueFrom: from, value: "", crowded: false };
  }
  do at++;
  while (at < end && isSpace(text.charCodeAt(at)));
  const valueFrom = at;
  if (text[at] !== '"' && text[at] !== "'") {
    while (at < end && !isSpace(text.charCodeAt(at))) at++;
    const value = decoded(text.slice(valueFrom, at), "attribute");
    return { from, to: at, name, nameTo, valueFrom, value, crowded: false };
  }
  const quote = text.indexOf(text[at], at + 1);
  const to = quote < 0 ? end : quote + 1;
  const value = decoded(text.slice(valueFrom + 1, quote < 0 ? end : quote), "attribute");
  return { from, to, name, nameTo, valueFrom, value, crowded: to < end && !isSeparator(text.charCodeAt(to)) };
}

/**
 * The fault of a tag that lacks a closing quote or its `>`. Such a tag seldom runs to the end of the text: more often
 * it takes the quote or the `>` of a later tag, which leaves quotes or a `<` in its names.
 */
export function faultOfTag(text: string, tag: Tag, closed: boolean): Fault | undefined {
  const { attributes, head } = tag;
  const garbled = !closed || attributes.some(({ name, crowded }) => crowded || /["']/.test(name));
  const intruder = /<(?![%?])/;
  if (!intruder.test(tag.name)) {
    const suspect = attributes.find((it) => intruder.test(it.name) || (garbled && lacksQuote(text, it)));
    if (!suspect && closed) return undefined;
    if (suspect && !intruder.test(suspect.name)) {
      const quote = code(text[suspect.valueFrom]);
      const message = `The value of ${code(suspect.name)} is not closed. Add ${quote} where it ends.`;
      return { rule: "syntax", message, from: suspect.from, to: suspect.valueFrom + 1, seenAt: tag.to };
    }
  }
  const opener = text.slice(tag.from, head.from) + tag.name.split("<", 1)[0];
  const message = `The tag ${code(opener)} is not closed. Add \`>\` where it ends, or write \`&lt;\` for a plain \`<\`.`;
  return { rule: "syntax", message, from: tag.from, to: tag.from + opener.length, seenAt: tag.to };
}

/** Whether a quoted value has no end, or seems to end on the opening quote of another. */
function lacksQuote(text: string, { valueFrom, to }: Attribute): boolean {
  const written = text.slice(valueFrom, to);
  if (written[0] !== '"' && written[0] !== "'") return false;
  if (written.length === 1 || written.at(-1) !== written[0]) return true;
  return !/\{[{%]|<[%?]/.test(written) && />|\s[\w:-]+=.$/.test(written);
}
