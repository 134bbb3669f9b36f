// Turns a leaf block into the nodes that rules see.
import { Kind } from "../../document/forest.ts";
import { Names } from "../../document/names.ts";
import type { Span } from "../../document/span.ts";
import { type SourceForest, Tree } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import { finish } from "../../support/job.ts";
import { parseHtml } from "../html/parser.ts";
import { decoded } from "../html/text.ts";
import { Block, BlockFlag } from "./blocks.ts";
import type { Run } from "./emphasis.ts";
import { type Bracket, type Inline, type Lookup, parseInlines } from "./inline-parser.ts";
import { Sketch, WHOLE_BLOCK } from "./sketch.ts";
import { cellsOf } from "./table.ts";

/** The sketch of a leaf block, or of a container without its blocks. `alignments` are those of a row's table. */
export function render(forest: SourceForest, block: NodeId, lookup: Lookup, alignments: readonly string[]): Sketch {
  const sketch = new Sketch();
  const value = forest.value(block);
  const whole = { from: 0, to: value.length };
  sketch.open(forest.nameOf(block), WHOLE_BLOCK);
  if (forest.flags[block] & BlockFlag.Plain) {
    sketch.text(value, whole);
    return sketch;
  }
  switch (forest.kind[block]) {
    case Block.Paragraph:
    case Block.Heading:
      new InlineWriter(sketch, 0, false).write(parseInlines(value, lookup));
      break;
    case Block.HeaderRow:
      sketch.open("tr", WHOLE_BLOCK);
      writeCells(sketch, value, "th", lookup, alignments);
      break;
    case Block.Row:
      writeCells(sketch, value, "td", lookup, alignments);
      break;
    case Block.Code:
      writeCode(sketch, value);
      break;
    case Block.Html:
      writeHtml(sketch, value, 0);
      break;
    case Block.FrontMatter:
      sketch.text(decoded(value, "raw"), whole);
      break;
    case Block.List:
      if (value !== "" && value !== "1") sketch.attribute("start", value, WHOLE_BLOCK);
  }
  return sketch;
}

function writeCode(sketch: Sketch, value: string): void {
  const newline = value.indexOf("\n");
  sketch.open("code", WHOLE_BLOCK);
  if (newline > 0) sketch.attribute("class", `language-${value.slice(0, newline)}`, WHOLE_BLOCK);
  sketch.text(value.slice(newline + 1), WHOLE_BLOCK);
}

function writeCells(sketch: Sketch, row: string, name: string, lookup: Lookup, alignments: readonly string[]): void {
  for (const [column, { from, to }] of cellsOf(row).entries()) {
    const span = from < to ? { from, to } : { from: from - 1, to: to + 1 };
    sketch.open(name, span);
    if (alignments[column]) sketch.attribute("align", alignments[column], span);
    new InlineWriter(sketch, from, true).write(parseInlines(row.slice(from, to), lookup));
    sketch.close();
  }
}

/** Reads raw HTML as a fragment of its own. */
function writeHtml(sketch: Sketch, html: string, base: number): void {
  const tree = new Tree(new Names());
  finish(parseHtml(html, tree));
  const document = 1;
  let open = document;
  for (let node = document + 1; node <= tree.bound; node++) {
    const parent = node < tree.bound ? tree.parent[node] : document;
    for (; open !== parent; open = tree.parent[open]) sketch.close();
    if (node === tree.bound) break;
    const span = { from: base + tree.start[node], to: base + tree.end[node] };
    if (tree.kind[node] === Kind.Text) sketch.text(tree.value(node), span);
    else if (tree.kind[node] === Kind.Attribute) sketch.attribute(tree.nameOf(node), tree.value(node), span, true);
    else {
      sketch.open(tree.nameOf(node), span, true);
      open = node;
    }
  }
}

class InlineWriter {
  /** The inlines' offsets count from `base`. In a table's cell, even code has its pipes escaped. */
  constructor(
    private readonly sketch: Sketch,
    private readonly base: number,
    private readonly inCell: boolean,
  ) {}

  write(inlines: readonly Inline[]): void {
    const { sketch } = this;
    for (let index = 0; index < inlines.length; index++) {
      const inline = inlines[index];
      const span = this.span(inline.from, inline.to);
      if (inline.type === "run") this.run(inline);
      else if (inline.type === "bracket") index = this.bracket(inline, inlines, index);
      else if (inline.type === "text") sketch.text(inline.value, span);
      else if (inline.type === "link-end") sketch.close();
      else if (inline.type === "break") this.element("br", "", span);
      else if (inline.type === "code") {
        this.element("code", this.inCell ? inline.value.replaceAll("\\|", "|") : inline.value, span);
      } else if (inline.type === "autolink" || inline.type === "email") {
        this.element("a", inline.value, span, inline.type === "email" ? `mailto:${inline.value}` : inline.value);
      } else if (inline.type === "html" && inline.value[1] !== "/") {
        sketch.open("raw-html", span);
        writeHtml(sketch, inline.value, span.from);
        sketch.close();
      }
    }
  }

  private span(from: number, to: number): Span {
    return { from: this.base + from, to: this.base + to };
  }

  private element(name: string, text: string, span: Span, href?: string): void {
    this.sketch.open(name, span);
    if (href !== undefined) this.sketch.attribute("href", href, span);
    this.sketch.text(text, span);
    this.sketch.close();
  }

  private run({ from, to, mark, closes, opens, left }: Run): void {
    const { sketch } = this;
    let at = from;
    for (const width of closes) {
      at += width;
      sketch.close(this.base + at);
    }
    sketch.text(mark.repeat(left), this.span(at, at + left));
    at += left;
    for (const width of opens.toReversed()) {
      sketch.open(width === 2 ? "strong" : "em", this.span(at, to));
      at += width;
    }
  }

  /** Writes a bracket as text, or starts its link, or writes its whole image. Returns the last index it used. */
  private bracket({ from, to, image, link }: Bracket, inlines: readonly Inline[], index: number): number {
    const { sketch } = this;
    if (!link) {
      sketch.text(image ? "![" : "[", this.span(from, to));
      return index;
    }
    const span = this.span(from, link.to);
    sketch.open(image ? "img" : "a", span);
    sketch.attribute(image ? "src" : "href", link.target.href, this.span(link.href.from, link.href.to));
    let last = index;
    if (image) {
      let alt = "";
      while (inlines[++last].to < link.to) alt += plainText(inlines[last]);
      sketch.attribute("alt", alt, this.span(from, inlines[last].from + 1));
    }
    if (link.target.title) sketch.attribute("title", link.target.title, span);
    if (image) sketch.close();
    return last;
  }
}

function plainText(inline: Inline): string {
  if (inline.type === "run") return inline.mark.repeat(inline.left);
  if (inline.type !== "bracket") return inline.value;
  if (inline.link) return "";
  return inline.image ? "![" : "[";
}
