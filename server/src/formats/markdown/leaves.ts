import type { Offset, Span } from "../../document/span.ts";
import { isDirective, type Tree } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import { headOfText } from "../html/text.ts";
import { Block, BlockFlag } from "./blocks.ts";
import { commentsOf, type HtmlCondition, isOnlyComments } from "./html-blocks.ts";
import { inlineComments } from "./inline-parser.ts";
import { CODE_INDENT, isBlank, type Line } from "./line.ts";
import { readDefinition, scan, unescaped } from "./links.ts";

const HASHES = /#+/y;
const FENCE = /`+|~+/y;
const SPACES = /[ \t]*/y;
const MARKUP = /[\r\n\\&`*_[\]!<|=]/g;
/** A block is rendered at once, with an object for each inline. This bounds the time and the memory. */
const MOST_MARKUP = 250_000;

/** Adds finished leaf blocks to a tree. */
export class LeafWriter {
  constructor(
    readonly text: string,
    readonly tree: Tree,
  ) {}

  add(kind: number, name: string, { from, to }: Span, flags: number, value = "", valueFrom = from): void {
    const { tree } = this;
    const head = headOfText(this.text, from, to);
    const node = tree.open(kind, tree.names.intern(name, ""), from, head.from, head.to, valueFrom);
    tree.values.set(node, value);
    tree.flags[node] = flags;
    tree.close(to);
    if (kind === Block.Code || kind === Block.Definition) return;
    if (value.length > MOST_MARKUP && hasTooMuchMarkup(value)) {
      tree.flags[node] |= BlockFlag.Plain;
      const message = `This block has more than ${MOST_MARKUP.toLocaleString("en")} markup characters and line breaks, so it is checked as plain text. Split it with blank lines.`;
      tree.notes.push({ type: "finding", rule: "limit", severity: "error", message, ...head });
    } else if (value.includes("<!--")) this.directives(node, value);
  }

  /** The text of some lines' content, at its own length: what lies between them is white space. */
  joined(lines: readonly Span[]): string {
    const { text } = this;
    let joined = text.slice(lines[0].from, lines[0].to);
    for (let index = 1; index < lines.length; index++) {
      const { from, to } = lines[index];
      joined += text.slice(lines[index - 1].to, from).replaceAll(">", " ") + text.slice(from, to);
    }
    return joined;
  }

  addHeading({ content: from, to }: Line, flags: number): void {
    const { text } = this;
    const hashesTo = scan(HASHES, text, from);
    const valueFrom = scan(SPACES, text, hashesTo);
    let end = to;
    while (end > valueFrom && isBlank(text.charCodeAt(end - 1))) end--;
    let closer = end;
    while (closer > valueFrom && text[closer - 1] === "#") closer--;
    if (isBlank(text.charCodeAt(closer - 1))) end = closer;
    const bare = hashesTo === to ? BlockFlag.Bare : 0;
    this.add(Block.Heading, `h${hashesTo - from}`, { from, to }, flags | bare, text.slice(valueFrom, end), valueFrom);
  }

  private directives(node: NodeId, value: string): void {
    const { tree } = this;
    const base = tree.start[node] + tree.valueFrom[node];
    for (const { from, to } of tree.kind[node] === Block.Html ? commentsOf(value) : inlineComments(value)) {
      const text = value.slice(from + 4, to - 3);
      if (isDirective(text)) tree.notes.push({ type: "comment", text, from: base + from, to: base + to });
    }
  }
}

function hasTooMuchMarkup(value: string): boolean {
  let at = 0;
  for (let count = 0; count <= MOST_MARKUP && at >= 0; count++) at = scan(MARKUP, value, at);
  return at >= 0;
}

/** An open leaf block whose lines are not Markdown. */
export interface Verbatim {
  /** Offers a line whose containers all go on. It is "last" if it is taken and ends the block. */
  take(line: Line): "taken" | "last" | "refused";
  write(writer: LeafWriter): void;
}

export class FencedCode implements Verbatim {
  private readonly span: Span;
  private readonly fence: string;
  private readonly indent: number;
  private value: string;
  private closed = false;

  constructor(
    line: Line,
    private readonly flags: number,
  ) {
    const info = scan(FENCE, line.text, line.content);
    this.span = { from: line.content, to: line.to };
    this.fence = line.text.slice(line.content, info);
    this.indent = line.indent;
    this.value = `${unescaped(line.text.slice(info, line.to)).trim().split(/\s/, 1)[0]}\n`;
  }

  take(line: Line): "taken" | "last" {
    const { text, content } = line;
    this.span.to = line.to;
    if (line.type === "fence" && line.indent < CODE_INDENT && text.startsWith(this.fence, content)) {
      this.closed = scan(SPACES, text, scan(FENCE, text, content)) === line.to;
      if (this.closed) return "last";
    }
    line.skipIndent(this.indent);
    this.value += `${line.rest}\n`;
    return "taken";
  }

  write(writer: LeafWriter): void {
    // A fence that opens another block inside this one shows that this one's end is missing, too.
    if (!this.closed || this.value.includes(`\n${this.fence}`)) writer.tree.runaway = true;
    writer.add(Block.Code, "pre", this.span, this.flags | (this.closed ? 0 : BlockFlag.Unclosed), this.value);
  }
}

export class IndentedCode implements Verbatim {
  private readonly span: Span;
  private value = "\n";
  /** Blank lines belong to the block only if more code follows. */
  private blanks = "";

  constructor(
    line: Line,
    private readonly flags: number,
  ) {
    this.span = { from: line.content, to: line.to };
  }

  take(line: Line): "taken" | "refused" {
    if (!line.blank && line.indent < CODE_INDENT) return "refused";
    line.skipIndent(CODE_INDENT);
    this.blanks += `${line.rest}\n`;
    if (line.blank) return "taken";
    this.value += this.blanks;
    this.blanks = "";
    this.span.to = line.to;
    return "taken";
  }

  write(writer: LeafWriter): void {
    writer.add(Block.Code, "pre", this.span, this.flags | BlockFlag.Weak, this.value);
  }
}

export class HtmlBlock implements Verbatim {
  private readonly lines: Span[] = [];
  private closed = false;

  constructor(
    private readonly condition: HtmlCondition,
    private readonly flags: number,
  ) {}

  take(line: Line): "taken" | "last" | "refused" {
    const { end } = this.condition;
    if (line.blank && !end) return "refused";
    this.lines.push({ from: line.content, to: line.to });
    this.closed = end?.test(line.contentText) ?? false;
    return this.closed ? "last" : "taken";
  }

  write(writer: LeafWriter): void {
    const { lines, condition } = this;
    const value = writer.joined(lines);
    let { flags } = this;
    if (condition.weak) flags |= BlockFlag.Weak;
    if (isOnlyComments(value)) flags |= BlockFlag.Hidden;
    if (condition.end && !this.closed) {
      flags |= BlockFlag.Unclosed;
      writer.tree.runaway = true;
    }
    writer.add(Block.Html, "raw-html", { from: lines[0].from, to: lines[lines.length - 1].to }, flags, value);
  }
}

/** A line of a paragraph, with the flags of a block that starts on it. */
export interface ParagraphLine extends Span {
  readonly flags: number;
}

/** Writes the definitions that a paragraph starts with, and returns its other lines. */
export function writeDefinitions(writer: LeafWriter, lines: ParagraphLine[]): ParagraphLine[] {
  if (lines.length === 0 || writer.text[lines[0].from] !== "[") return lines;
  const joined = writer.joined(lines);
  const base = lines[0].from;
  let index = 0;
  while (index < lines.length) {
    const { from, flags } = lines[index];
    const definition = readDefinition(joined, from - base);
    if (!definition) break;
    const to = base + definition.to;
    writer.add(Block.Definition, "", { from, to }, flags | BlockFlag.Hidden, joined.slice(from - base, definition.to));
    while (index < lines.length && lines[index].from < to) index++;
  }
  return lines.slice(index);
}

export function writeParagraph(writer: LeafWriter, all: ParagraphLine[]): void {
  const lines = writeDefinitions(writer, all);
  if (lines.length === 0) return;
  const span = { from: lines[0].from, to: lines[lines.length - 1].to };
  writer.add(Block.Paragraph, "p", span, lines[0].flags, writer.joined(lines));
}

export function writeUnderlinedHeading(writer: LeafWriter, lines: ParagraphLine[], name: string, to: Offset): void {
  const { from, flags } = lines[0];
  writer.add(Block.Heading, name, { from, to }, flags | BlockFlag.Weak, writer.joined(lines));
}
