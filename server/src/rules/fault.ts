import type { Place } from "../checker/check.ts";
import type { Span } from "../document/span.ts";
import type { Written } from "./definition.ts";

/** A mistake in one string of a rule. Its span counts from the start of that string. */
export class Mistake extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

/** Where a span of a config's string stands in the file, past quotes, escapes and folded lines. */
export function placeIn({ text, place }: Written, span: Span): Place {
  const starts = align(text, place.resource.text.slice(place.from, place.to));
  if (!starts || text === "") return place;
  const from = Math.min(span.from, text.trimEnd().length - 1);
  const to = Math.min(Math.max(span.to, from + 1), text.length);
  if (from < 0) return place;
  return { resource: place.resource, from: place.from + starts[from].from, to: place.from + starts[to - 1].to };
}

const ESCAPE = /\\(?:x.{2}|u.{4}|U.{8}|.)/sy;
const CONTINUATION = /\\\r?\n\s*/y;

/** For each code unit of `text`, the part of `raw` that spells it. Undefined where `raw` does not, as for an alias. */
function align(text: string, raw: string): Span[] | undefined {
  const opening = /^(?:[&!]\S*\s+)*(?:["']|[|>].*)?/.exec(raw)?.[0] ?? "";
  const quote = /^[^|>]*(["'])$/.exec(opening)?.[1];
  const spans: Span[] = [];
  let at = opening.length;
  const lengthAt = (pattern: RegExp): number => {
    pattern.lastIndex = at;
    return quote === '"' ? (pattern.exec(raw)?.[0].length ?? 0) : 0;
  };
  while (spans.length < text.length) {
    const unit = text[spans.length];
    const blank = /\s/.test(unit);
    while (!blank && /\s/.test(raw[at] ?? "")) at++;
    at += lengthAt(CONTINUATION);
    let length = lengthAt(ESCAPE);
    if (length === 10 && /[\ud800-\udbff]/.test(unit)) spans.push({ from: at, to: at + length });
    if (length === 0 && blank) length = /\s/.test(raw[at] ?? "") ? 1 : 0;
    else if (length === 0 && raw[at] !== unit) return undefined;
    else if (length === 0) length = quote === "'" && unit === "'" ? 2 : 1;
    spans.push({ from: at, to: at + length });
    at += length;
  }
  return spans;
}
