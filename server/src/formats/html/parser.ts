import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import type { Offset, Span } from "../../document/span.ts";
import { type Fault, isDirective, type Note, type Tree } from "../../document/tree.ts";
import type { Job } from "../../support/job.ts";
import { code } from "../../support/wording.ts";
import { addFault, CHARACTERS_A_SLICE, conflictMarker, MOST_DEPTH, tooDeep } from "../recovery.ts";
import { Grammar, Tokens } from "../tree-sitter/index.ts";
import { Trait, traitsOf } from "./elements.ts";
import { endElement, startElement, startText } from "./nesting.ts";
import { type Element, OpenElements } from "./open-elements.ts";
import { faultOfTag, readTag, type Tag } from "./tag.ts";
import { decoded, endOfRawText, headOfText, isSpace } from "./text.ts";

const grammar = new Grammar("html");
const MOST_WARNINGS = 100_000;

/** The flag of an element that ends with its own end tag, or needs none. Any other goes on if text is added. */
export const CLOSED = 1;

/** This ends the context of an element that its name alone does not describe. */
export const IRREGULAR = ">";

/** All that the nesting of an element's content can learn about it. For most, that is the name. */
export function contextOf({ name, vocabulary, traits, lingering }: Element): string {
  const context = vocabulary === "html" ? name : `${vocabulary} ${name}`;
  return lingering || traits !== traitsOf(name, vocabulary) ? `${context} ${lingering}${IRREGULAR}` : context;
}

/** Reads an HTML document or fragment into an empty tree. */
export function parseHtml(text: string, tree: Tree): Job {
  return new Parser(text.replaceAll("\0", "\ufffd"), tree).parse();
}

class Parser {
  private readonly open = new OpenElements((element, at, byEndTag) => this.close(element, at, byEndTag));
  private readonly warnings: Note[] = [];
  /** The end of what has become nodes. */
  private at: Offset;
  private stopped = false;

  constructor(
    private readonly text: string,
    private readonly tree: Tree,
  ) {
    this.at = text.startsWith("\ufeff") ? 1 : 0;
  }

  *parse(): Job {
    const { text, tree } = this;
    const tokens = new Tokens(grammar, text);
    tree.open(Kind.Document, NO_NAME, 0, 0, 0);
    for (let pause = CHARACTERS_A_SLICE; !this.stopped && tokens.next(); ) {
      if (tokens.from >= this.at) this.markup(tokens);
      // Raw text looked like the start of a token, so the lexer is out of step.
      else if (tokens.to > this.at) tokens.jump(this.at);
      if (tokens.to < pause) continue;
      pause = tokens.to + CHARACTERS_A_SLICE;
      yield tokens.to / text.length;
    }
    if (tokens.failure) this.fail(tokens.failure);
    if (!this.stopped) this.characters(text.length);
    this.open.closeBefore(1, text.length);
    tree.close(text.length);
    // Behind a fault the nesting is a guess, and so are the warnings about it.
    if (tree.faults.length === 0) for (const warning of this.warnings) tree.notes.push(warning);
  }

  private markup({ symbol, from, to }: Tokens): void {
    const type = grammar.type(symbol);
    if (type === "less_than") {
      this.fail(conflictMarker(this.text, from));
      return;
    }
    const { text } = this;
    this.characters(from);
    this.at = to;
    if (type === "start_tag") this.startTag(this.tag(from, to, true));
    else if (type === "end_tag") this.endTag(this.tag(from, to, true));
    else if (type === "unclosed_tag") this.tag(from, to, false);
    else if (type === "comment") this.comment(from, to);
    else if (type === "unclosed_comment") this.unclosed("This comment", "-->", { from, to: from + 4 });
    else if (this.open.current.vocabulary !== "html" && text.startsWith("<![CDATA[", from)) this.cdata(from);
    else if (type === "unclosed_declaration") this.unclosed("This markup", ">", { from, to: from + 2 });
  }

  private tag(from: Offset, to: Offset, closed: boolean): Tag {
    const tag = readTag(this.text, from, to, closed);
    this.fail(faultOfTag(this.text, tag, closed));
    return tag;
  }

  private startTag(tag: Tag): void {
    const { tree, open } = this;
    const element = startElement(open, tag);
    tree.open(Kind.Element, tree.names.intern(element.name, ""), tag.from, tag.head.from, tag.head.to);
    open.push(element);
    if (open.depth > MOST_DEPTH) this.fail(tooDeep(tag.head.from, tag.head.to));
    this.attributes(tag);
    if (element.traits & Trait.Void || (tag.selfClosing && element.vocabulary !== "html")) {
      open.closeWith(open.depth, tag);
      return;
    }
    if (element.traits & Trait.DropsNewline) {
      if (this.text[this.at] === "\r") this.at++;
      if (this.text[this.at] === "\n") this.at++;
    }
    if (element.traits & Trait.RawText) this.rawText(element);
  }

  private attributes({ attributes }: Tag): void {
    const { tree } = this;
    const seen = attributes.length > 1 ? new Set<string>() : undefined;
    let templated: boolean | undefined;
    for (const { name, from, nameTo, valueFrom, to, value } of attributes) {
      if (seen?.has(name)) {
        // A template's `{% if %}` is a run of names, which may repeat.
        const message = `This tag already has ${code(name)}, and browsers ignore this one. Remove it or merge the two.`;
        templated ??= attributes.some((it) => /[{<]/.test(it.name));
        if (!templated) this.warn(message, { from, to: nameTo });
        continue;
      }
      seen?.add(name);
      tree.values.set(tree.open(Kind.Attribute, tree.names.intern(name, ""), from, from, nameTo, valueFrom), value);
      tree.close(to);
    }
  }

  private rawText({ name, traits, head }: Element): void {
    const end = endOfRawText(this.text, this.at, name);
    if (end < 0 && !(traits & Trait.OptionalEnd)) this.unclosed(code(`<${name}>`), `</${name}>`, head);
    this.addText(this.at, end < 0 ? this.text.length : end, traits & Trait.Escapable ? "text" : "raw");
  }

  private endTag(tag: Tag): void {
    const mistake = endElement(this.open, tag);
    if (!mistake) return;
    const end = code(`</${tag.name}>`);
    const start = code(`<${tag.name}>`);
    if (mistake === "misnested") {
      this.warn(`${end} comes while an element inside ${start} is still open. End that one first.`, tag.head);
    } else if (mistake === "other heading") {
      this.warn(`${end} ends a heading of another level. Use the same level in both tags.`, tag.head);
    } else if (traitsOf(tag.name) & Trait.Void) {
      this.warn(`${start} has no end tag. Remove ${end}.`, tag.head);
    } else if (tag.name === "p") {
      const cause = "a block such as `<ul>` or `<div>` ends the paragraph in front of it";
      this.warn(`No paragraph is open here: ${cause}. Remove ${end}, or move it in front of the block.`, tag.head);
    } else {
      this.warn(`${end} has no open ${start} to end. Remove it, or close the elements inside first.`, tag.head);
      this.tree.runaway = true;
    }
  }

  private close(element: Element, at: Offset, byEndTag: boolean): void {
    const { tree } = this;
    const { name, traits, lingering } = element;
    tree.context[tree.current] = tree.names.intern(contextOf(element), "");
    tree.flags[tree.current] = byEndTag ? CLOSED : 0;
    tree.close(at);
    if (byEndTag || lingering || traits & (Trait.OptionalEnd | Trait.RawText)) return;
    const cause = element.selfClosing ? ": in HTML, `/>` does not end it" : "";
    this.warn(`${code(`<${name}>`)} is not closed${cause}. Add ${code(`</${name}>`)} where it ends.`, element.head);
    tree.runaway = true;
  }

  private characters(to: Offset): void {
    let first = this.at;
    while (first < to && isSpace(this.text.charCodeAt(first))) first++;
    if (first < to) startText(this.open, this.at);
    this.addText(this.at, to, "text");
  }

  private addText(from: Offset, to: Offset, place: "text" | "raw"): void {
    this.at = to;
    if (from >= to) return;
    const { tree, text } = this;
    const head = headOfText(text, from, to);
    tree.values.set(tree.open(Kind.Text, NO_NAME, from, head.from, head.to), decoded(text.slice(from, to), place));
    tree.close(to);
  }

  private cdata(from: Offset): void {
    const content = from + "<![CDATA[".length;
    const end = this.text.indexOf("]]>", content);
    if (end < 0) this.unclosed("This CDATA section", "]]>", { from, to: content });
    this.addText(content, end < 0 ? this.text.length : end, "raw");
    if (end >= 0) this.at = end + 3;
  }

  private comment(from: Offset, to: Offset): void {
    const text = this.text.slice(from + 4, to - 3);
    if (isDirective(text)) this.tree.notes.push({ type: "comment", text, from, to });
  }

  private unclosed(what: string, closer: string, { from, to }: Span): void {
    const message = `${what} is not closed, so it takes the rest of the file. Add ${code(closer)} where it ends.`;
    this.fail({ rule: "syntax", message, from, to, seenAt: this.text.length });
  }

  private fail(fault: Fault | undefined): void {
    if (fault && !this.stopped) this.stopped = !addFault(this.tree, fault);
  }

  private warn(message: string, { from, to }: Span): void {
    if (this.stopped) return;
    if (this.warnings.length === MOST_WARNINGS) {
      const most = MOST_WARNINGS.toLocaleString("en");
      this.fail({
        rule: "limit",
        message: `After ${most} misplaced tags, the rest of the file is not read.`,
        from,
        to,
      });
    }
    this.warnings.push({ type: "finding", rule: "syntax", severity: "warning", message, from, to });
  }
}
