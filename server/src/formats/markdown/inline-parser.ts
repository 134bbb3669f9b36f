// CommonMark's second phase: a block's text becomes a flat list of inlines, in which links and emphases are paired.
import type { Span } from "../../document/span.ts";
import { matchRuns, type Run, readRun } from "./emphasis.ts";
import { labelKey, readInlineTarget, scan, scanEscape, scanLabel, type Target, unescaped, unfolded } from "./links.ts";

/** A `[` or `![`. It is text unless it has a link. */
export interface Bracket extends Span {
  readonly type: "bracket";
  readonly image: boolean;
  /** How many unpaired runs are in front of it. */
  readonly runs: number;
  link?: { readonly target: Target; readonly href: Span; readonly to: number };
}

interface Atom extends Span {
  readonly type: "text" | "code" | "break" | "autolink" | "email" | "html" | "comment" | "link-end";
  readonly value: string;
}

export type Inline = Atom | Bracket | Run;

/** Finds a definition by the key of its label. */
export type Lookup = (key: string) => Target | undefined;

const PLAIN = /[^\r\n\\&`*_[\]!<]*/y;
const LINE_BREAK = /(?:\r\n?|\n)[ \t]*/y;
const BACKTICKS = /`+/g;
const AUTOLINK = /<[a-zA-Z][a-zA-Z\d.+-]{1,31}:[!-;=?-~\x80-\uffff]*>/y;
const DOMAIN_PART = "[a-zA-Z\\d](?:[a-zA-Z\\d-]{0,61}[a-zA-Z\\d])?";
const EMAIL = new RegExp(`<[\\w.!#$%&'*+/=?^\`{|}~-]+@${DOMAIN_PART}(?:\\.${DOMAIN_PART}){0,127}>`, "y");
const ATTRIBUTE = /[ \t\r\n]+[a-zA-Z_:][\w.:-]*(?:[ \t\r\n]*=[ \t\r\n]*(?:[^ \t\r\n"'=<>`]+|'[^']*'|"[^"]*"))?/y;
const TAG_NAME = /<[a-zA-Z][a-zA-Z\d-]*/y;
const TAG_END = /[ \t\r\n]*\/?>/y;
const END_TAG = /<\/[a-zA-Z][a-zA-Z\d-]*[ \t\r\n]*>/y;
const ENCLOSED: [opener: RegExp, closer: string][] = [
  [/<!(?=--)/y, "-->"],
  [/<\?/y, "?>"],
  [/<!\[CDATA\[/y, "]]>"],
  [/<![a-zA-Z]/y, ">"],
];

export function parseInlines(text: string, lookup: Lookup): Inline[] {
  return new InlineParser(text, lookup).parse();
}

/** The HTML comments in a block's text, with their delimiters. */
export function inlineComments(text: string): Span[] {
  return parseInlines(text, () => undefined).filter(({ type }) => type === "comment");
}

class InlineParser {
  private readonly inlines: Inline[] = [];
  private readonly runs: Run[] = [];
  private readonly brackets: Bracket[] = [];
  /** A link cannot hold another, so no `[` in front of this offset starts one. */
  private lastLink = 0;
  // What is known to be absent from the rest of the text, so that no search runs to its end twice.
  private lastBackticks: Map<number, number> | undefined;
  private missingClosers: string[] = [];

  constructor(
    private readonly text: string,
    private readonly lookup: Lookup,
  ) {}

  parse(): Inline[] {
    const { text } = this;
    let end = text.length;
    while (text[end - 1] === " " || text[end - 1] === "\t") end--;
    for (let at = 0; at < end; ) at = this.next(at, end);
    matchRuns(this.runs);
    return this.inlines;
  }

  /** Each of these methods reads what starts at `from`, and returns its end. */
  private next(from: number, end: number): number {
    const { text } = this;
    switch (text[from]) {
      case "\\":
      case "&":
        return this.escape(from);
      case "`":
        return this.code(from);
      case "*":
      case "_":
        return this.run(from);
      case "!":
        return text[from + 1] === "[" ? this.bracket(from, true) : this.literal(from, from + 1);
      case "[":
        return this.bracket(from, false);
      case "]":
        return this.link(from);
      case "<":
        return this.angle(from);
      default:
        return this.plain(from, Math.min(end, scan(PLAIN, text, from)));
    }
  }

  private add(type: Atom["type"], from: number, to: number, value: string): number {
    this.inlines.push({ type, from, to, value });
    return to;
  }

  private literal(from: number, to: number): number {
    return this.add("text", from, to, this.text.slice(from, to));
  }

  private plain(from: number, to: number): number {
    const { text } = this;
    const next = scan(LINE_BREAK, text, to);
    if (next < 0) return this.literal(from, to);
    let end = to;
    while (end > from && text[end - 1] === " ") end--;
    if (to - end < 2) return this.add("text", from, next, `${text.slice(from, end)}\n`);
    this.literal(from, end);
    this.add("break", end, to, "\n");
    return next;
  }

  private escape(from: number): number {
    const { text } = this;
    const to = scanEscape(text, from);
    if (to >= 0) return this.add("text", from, to, unescaped(text.slice(from, to)));
    const next = text[from] === "\\" ? scan(LINE_BREAK, text, from + 1) : -1;
    if (next < 0) return this.literal(from, from + 1);
    this.add("break", from, from + 1, "\n");
    return next;
  }

  private code(from: number): number {
    const { text } = this;
    const content = scan(BACKTICKS, text, from);
    const length = content - from;
    if (this.lastBackticks && (this.lastBackticks.get(length) ?? 0) < content) return this.literal(from, content);
    for (let closer = BACKTICKS.exec(text); closer; closer = BACKTICKS.exec(text)) {
      if (closer[0].length !== length) continue;
      const value = unfolded(text.slice(content, closer.index), " ");
      const padded = value.startsWith(" ") && value.endsWith(" ") && /[^ ]/.test(value);
      return this.add("code", from, closer.index + length, padded ? value.slice(1, -1) : value);
    }
    this.lastBackticks = new Map(Array.from(text.matchAll(BACKTICKS), (run) => [run[0].length, run.index]));
    return this.literal(from, content);
  }

  private run(from: number): number {
    const run = readRun(this.text, from);
    this.inlines.push(run);
    if (run.canOpen || run.canClose) this.runs.push(run);
    return run.to;
  }

  private bracket(from: number, image: boolean): number {
    const bracket: Bracket = { type: "bracket", from, to: from + (image ? 2 : 1), image, runs: this.runs.length };
    this.inlines.push(bracket);
    this.brackets.push(bracket);
    return bracket.to;
  }

  private link(from: number): number {
    const bracket = this.brackets.pop();
    if (!bracket || (!bracket.image && bracket.from < this.lastLink)) return this.literal(from, from + 1);
    const target = readInlineTarget(this.text, from + 1);
    if (!target) bracket.link = this.reference(bracket, from + 1);
    else {
      const href = target.hrefFrom < target.hrefTo ? { from: target.hrefFrom, to: target.hrefTo } : undefined;
      bracket.link = { target, href: href ?? { from: from + 1, to: target.to }, to: target.to };
    }
    if (!bracket.link) return this.literal(from, from + 1);
    matchRuns(this.runs.splice(bracket.runs));
    if (!bracket.image) this.lastLink = bracket.from;
    return this.add("link-end", from, bracket.link.to, "");
  }

  /** A full, collapsed or shortcut reference, whose link text ends at `after`. */
  private reference(bracket: Bracket, after: number): Bracket["link"] {
    const { text } = this;
    const to = Math.max(after, scanLabel(text, after));
    const href = to - after > 2 ? { from: after, to } : { from: bracket.to - 1, to: after };
    if (scanLabel(text, href.from) !== href.to) return undefined;
    const target = this.lookup(labelKey(text.slice(href.from + 1, href.to - 1)));
    return target && { target, href, to };
  }

  private angle(from: number): number {
    const { text } = this;
    let to = scan(AUTOLINK, text, from);
    if (to >= 0) return this.add("autolink", from, to, text.slice(from + 1, to - 1));
    to = scan(EMAIL, text, from);
    if (to >= 0) return this.add("email", from, to, text.slice(from + 1, to - 1));
    to = this.scanHtml(from);
    if (to < 0) return this.literal(from, from + 1);
    return this.add(text.startsWith("<!--", from) ? "comment" : "html", from, to, text.slice(from, to));
  }

  private scanHtml(from: number): number {
    const { text } = this;
    let at = scan(TAG_NAME, text, from);
    if (at >= 0) {
      for (let next = at; next >= 0; next = scan(ATTRIBUTE, text, at)) at = next;
      return scan(TAG_END, text, at);
    }
    for (const [opener, closer] of ENCLOSED) {
      at = scan(opener, text, from);
      if (at < 0 || this.missingClosers.includes(closer)) continue;
      const end = text.indexOf(closer, at);
      if (end >= 0) return end + closer.length;
      this.missingClosers.push(closer);
    }
    return scan(END_TAG, text, from);
  }
}
