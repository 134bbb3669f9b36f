import type { Span } from "../../document/span.ts";
import type { Line } from "./line.ts";
import { scan } from "./links.ts";

export interface HtmlCondition {
  /** What the block's last line holds. Without it, the block ends in front of a blank line. */
  readonly end?: RegExp;
  /** Whether it cannot interrupt a paragraph. */
  readonly weak?: boolean;
}

const BLOCK_TAGS = `address article aside base basefont blockquote body caption center col colgroup dd details dialog dir
  div dl dt fieldset figcaption figure footer form frame frameset h[1-6] head header hr html iframe legend li link main
  menu menuitem nav noframes ol optgroup option p param search section summary table tbody td tfoot th thead title tr
  track ul`;

const CONDITIONS: (HtmlCondition & { readonly start: RegExp })[] = [
  { start: /<(?:pre|script|style|textarea)[ \t\r\n>]/iy, end: /<\/(?:pre|script|style|textarea)>/i },
  { start: /<!--/y, end: /-->/ },
  { start: /<\?/y, end: /\?>/ },
  { start: /<![a-zA-Z]/y, end: />/ },
  { start: /<!\[CDATA\[/y, end: /\]\]>/ },
  { start: new RegExp(`</?(?:${BLOCK_TAGS.split(/\s+/).join("|")})(?:[ \\t\\r\\n>]|/>)`, "iy") },
];

/** The kind of HTML block that a line's content starts, if any. */
export function htmlCondition(line: Line): HtmlCondition | undefined {
  const condition = CONDITIONS.find(({ start }) => scan(start, line.text, line.content) >= 0);
  return condition ?? (line.type === "lone_tag" ? { weak: true } : undefined);
}

/** The closed comments in a block of HTML, with their delimiters. */
export function commentsOf(html: string): Span[] {
  const comments: Span[] = [];
  for (let from = html.indexOf("<!--"); from >= 0; ) {
    const end = html.indexOf("-->", from + 2);
    if (end < 0) break;
    comments.push({ from, to: end + 3 });
    from = html.indexOf("<!--", end + 3);
  }
  return comments;
}

export function isOnlyComments(html: string): boolean {
  let at = 0;
  for (const { from, to } of commentsOf(html)) {
    if (html.slice(at, from).trim() !== "") return false;
    at = to;
  }
  return html.slice(at).trim() === "";
}
