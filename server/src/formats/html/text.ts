import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import type { Offset, Span } from "../../document/span.ts";
import { matchAt } from "../recovery.ts";

const LONGEST_HEAD = 80;
const SCRIPT_MARKS = /<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi;
const endTags = new Map<string, RegExp>();

export function isSpace(unit: number): boolean {
  return unit === 32 || unit === 10 || unit === 9 || unit === 13 || unit === 12;
}

/** HTML folds the case of ASCII letters only. */
export function lowerCased(name: string): string {
  const lower = name.toLowerCase();
  return lower === name ? name : name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Text as a node holds it: with `\n` for each line ending and, unless it is `raw`, its references decoded. */
export function decoded(written: string, place: "text" | "attribute" | "raw"): string {
  const text = written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written;
  if (place === "raw" || !text.includes("&")) return text;
  return place === "text" ? decodeHTML(text) : decodeHTMLAttribute(text);
}

/** Where a finding on a run of text sits: on the start of its first line that is not blank. */
export function headOfText(text: string, from: Offset, to: Offset): Span {
  let start = from;
  while (start < to && isSpace(text.charCodeAt(start))) start++;
  if (start === to) return { from, to: from + 1 };
  let end = start;
  for (let at = start; at < to && at < start + LONGEST_HEAD; at++) {
    const unit = text.charCodeAt(at);
    if (unit === 10 || unit === 13) break;
    const isHighSurrogate = (unit & 0xfc00) === 0xd800;
    if (!isSpace(unit) && !isHighSurrogate) end = at + 1;
  }
  return { from: start, to: end };
}

/** Where the end tag of a raw text element starts, or -1. */
export function endOfRawText(text: string, from: Offset, name: string): Offset {
  if (name === "plaintext") return -1;
  if (name === "script") return endOfScript(text, from);
  const endTag = endTags.get(name) ?? new RegExp(`</${name}[\\t\\n\\f\\r />]`, "gi");
  endTags.set(name, endTag);
  return matchAt(endTag, text, from)?.index ?? -1;
}

/** Between `<!--` and `-->`, a `<script>` takes the next `</script>` for itself. */
function endOfScript(text: string, from: Offset): Offset {
  let state: "plain" | "escaped" | "nested" = "plain";
  SCRIPT_MARKS.lastIndex = from;
  for (let mark = SCRIPT_MARKS.exec(text); mark; mark = SCRIPT_MARKS.exec(text)) {
    if (mark[0] === "-->") state = "plain";
    else if (mark[0] === "<!") state = state === "plain" ? "escaped" : state;
    else if (mark[0][1] !== "/") state = state === "plain" ? "plain" : "nested";
    else if (state === "nested") state = "escaped";
    else return mark.index;
  }
  return -1;
}
