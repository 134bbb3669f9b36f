// CommonMark's first phase, with GFM's tables: each line continues some of the open blocks, and may start new ones.
import { Kind } from "../../document/forest.ts";
import type { Offset } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import { headOfText } from "../html/text.ts";
import { conflictMarker, MOST_DEPTH, tooDeep } from "../recovery.ts";
import { Block, BlockFlag, TERMINATOR } from "./blocks.ts";
import { htmlCondition } from "./html-blocks.ts";
import {
  FencedCode,
  HtmlBlock,
  IndentedCode,
  LeafWriter,
  type ParagraphLine,
  type Verbatim,
  writeDefinitions,
  writeParagraph,
  writeUnderlinedHeading,
} from "./leaves.ts";
import { CODE_INDENT, type Line } from "./line.ts";
import { scan } from "./links.ts";
import { alignmentsOf } from "./table.ts";

const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)])(?=[ \t\r\n])/y;
const UNDERLINE = /(?:=+|-+)[ \t]*[\r\n]/y;
/** What a paragraph's line starts with if, on its own, it could be another block. */
const AMBIGUOUS = /[\d<*+=|:-]/;

interface Container {
  readonly kind: number;
  readonly node: NodeId;
  readonly context: string;
  /** The end of the last line that holds a marker of its own. */
  end: Offset;
}

export class BlockParser {
  private readonly writer: LeafWriter;
  private readonly containers: Container[];
  /** The depths of the quotes among the containers. */
  private readonly quotes: number[] = [];
  private paragraph: ParagraphLine[] | undefined;
  private verbatim: Verbatim | undefined;
  /** How many containers the line continues or has started. */
  private matched = 1;
  /** The flags of a block that starts at the cursor. */
  private flags = 0;
  private hasTab: boolean | undefined;

  /** The tree's open node is the document. */
  constructor(
    private readonly line: Line,
    private readonly tree: Tree,
  ) {
    this.writer = new LeafWriter(line.text, tree);
    this.containers = [{ kind: Kind.Document, node: tree.current, context: "", end: 0 }];
  }

  /** Takes the line that the cursor is on. */
  advance(): void {
    const { line } = this;
    if (line.text.startsWith(TERMINATOR, line.from) && this.terminate()) return;
    this.flags = 0;
    this.hasTab = undefined;
    this.continueContainers();
    if (this.verbatim && this.continued && this.offer(this.verbatim)) return;
    while (!line.blank && line.indent < CODE_INDENT) {
      if (this.startLeaf()) return;
      if (!this.startQuote() && !this.startItem()) break;
      if (this.containers.length > MOST_DEPTH + 1) {
        this.tree.faults.push(tooDeep(line.at - 1, line.at));
        return;
      }
      // A tab's width depends on all that is in front of it on the line.
      this.hasTab ??= line.text.slice(line.from, line.to).includes("\t");
      if (this.hasTab) this.flags = BlockFlag.Fragile;
    }
    if (line.blank) this.closeFrom(this.matched);
    else this.addText();
  }

  /** Ends the open leaf, and the containers from this depth on. The document's depth is 0. */
  closeFrom(depth: number): void {
    const { containers, tree } = this;
    if (this.paragraph) writeParagraph(this.writer, this.paragraph);
    this.verbatim?.write(this.writer);
    this.paragraph = this.verbatim = undefined;
    while (containers.length > depth) {
      if (this.innermost.kind === Block.Quote) this.quotes.pop();
      tree.close(this.innermost.end);
      containers.pop();
    }
    this.matched = containers.length;
  }

  private get innermost(): Container {
    return this.containers[this.containers.length - 1];
  }

  private get continued(): boolean {
    return this.matched === this.containers.length;
  }

  private terminate(): boolean {
    const { line, tree } = this;
    const depth = Number(line.text.slice(line.from + TERMINATOR.length, line.to));
    if (!(depth >= 1 && depth <= this.containers.length)) return false;
    this.closeFrom(depth);
    tree.end[tree.lastChild[tree.current]] = this.innermost.end = line.to;
    return true;
  }

  private continueContainers(): void {
    const { line, containers, quotes } = this;
    let depth = 1;
    for (let quote = 0; depth < containers.length; depth++) {
      // An empty line continues every list and item up to the next quote.
      if (line.at === line.to) depth = Math.min(quotes[quote] ?? containers.length, containers.length - 1);
      const container = containers[depth];
      if (container.kind === Block.Quote) {
        if (line.indent >= CODE_INDENT || line.first !== ">") break;
        line.skipMarker(1);
        line.skipIndent(1);
        container.end = line.to;
        quote++;
      } else if (container.kind === Block.Item) {
        const width = Number(container.context);
        if (line.blank ? this.isEmpty(container) : line.indent < width) break;
        line.skipIndent(line.blank ? line.indent : width);
      } else if (container.kind === Block.Table && line.blank) break;
    }
    this.matched = depth;
  }

  private isEmpty({ node }: Container): boolean {
    return this.tree.childCount[node] === 0 && !this.paragraph && !this.verbatim;
  }

  private offer(verbatim: Verbatim): boolean {
    const answer = verbatim.take(this.line);
    if (answer !== "taken") this.closeFrom(this.matched);
    return answer !== "refused";
  }

  /** Ends what the line does not continue, and what cannot hold the block that starts. */
  private makeRoom(): void {
    const { kind } = this.containers[this.matched - 1];
    this.closeFrom(kind === Block.List || kind === Block.Table ? this.matched - 1 : this.matched);
  }

  private open(kind: number, name: string, from: Offset, headTo: Offset, context: string, flags = this.flags): NodeId {
    const { tree } = this;
    const node = tree.open(kind, tree.names.intern(name, ""), from, from, headTo);
    tree.context[node] = tree.names.intern(context);
    tree.flags[node] = flags;
    if (kind === Block.Quote) this.quotes.push(this.containers.length);
    this.matched = this.containers.push({ kind, node, context, end: this.line.to });
    return node;
  }

  private startLeaf(): boolean {
    const { line, flags } = this;
    const { type, first } = line;
    if (type === "text") return false;
    if (type === "heading" && first === "#") {
      this.makeRoom();
      this.writer.addHeading(line, flags);
    } else if (type === "fence" && (first === "`" || first === "~")) {
      this.makeRoom();
      this.verbatim = new FencedCode(line, flags);
    } else if (first === "<") {
      const condition = htmlCondition(line);
      if (!condition || (condition.weak && this.paragraph)) return false;
      this.makeRoom();
      this.verbatim = new HtmlBlock(condition, flags);
      this.offer(this.verbatim);
    } else if (!this.underline()) {
      if (!line.isRule) return false;
      this.makeRoom();
      this.writer.add(Block.Rule, "hr", { from: line.content, to: line.to }, flags);
    }
    return true;
  }

  private underline(): boolean {
    const { line } = this;
    if (!this.paragraph || !this.continued || scan(UNDERLINE, line.text, line.content) < 0) return false;
    this.paragraph = writeDefinitions(this.writer, this.paragraph);
    if (this.paragraph.length === 0) return false;
    writeUnderlinedHeading(this.writer, this.paragraph, line.first === "=" ? "h1" : "h2", line.to);
    this.paragraph = undefined;
    return true;
  }

  private startQuote(): boolean {
    const { line } = this;
    if (line.first !== ">") return false;
    this.makeRoom();
    this.open(Block.Quote, "blockquote", line.content, line.content + 1, "");
    line.skipMarker(1);
    line.skipIndent(1);
    return true;
  }

  private startItem(): boolean {
    const { line, tree } = this;
    const { text, content: from, indent } = line;
    const to = scan(LIST_MARKER, text, from);
    if (to < 0) return false;
    const number = to - from > 1 ? String(Number(text.slice(from, to - 1))) : "";
    const interrupts = this.paragraph && this.continued;
    if (interrupts && ((number !== "" && number !== "1") || /^[ \t]*$/.test(text.slice(to, line.to)))) return false;

    const list = this.containers[this.matched - 1];
    if (list.kind === Block.List && list.context === text[to - 1]) this.closeFrom(this.matched);
    else {
      this.makeRoom();
      tree.values.set(this.open(Block.List, number === "" ? "ul" : "ol", from, to, text[to - 1]), number);
    }
    line.skipMarker(to - from);
    const padded = !line.blank && line.indent <= CODE_INDENT;
    const padding = padded ? line.indent : 1;
    const width = String(indent + to - from + padding);
    const item = this.open(Block.Item, "li", from, to, width, this.flags | (line.blank ? BlockFlag.Bare : 0));
    tree.valueFrom[item] = (padded ? line.content : to) - from;
    line.skipIndent(padding);
    return true;
  }

  private addText(): void {
    const { line, paragraph } = this;
    const { content: from, to } = line;
    const conflict = line.first === "<" && conflictMarker(line.text, from);
    if (conflict) this.tree.notes.push({ ...conflict, type: "finding", severity: "warning" });
    if (paragraph) {
      const plain = this.continued && line.indent < CODE_INDENT;
      if (plain && this.startTable(paragraph)) return;
      paragraph.push({ from, to, flags: plain && !AMBIGUOUS.test(line.first) ? 0 : BlockFlag.Fragile });
    } else if (line.indent >= CODE_INDENT) {
      this.makeRoom();
      this.verbatim = new IndentedCode(line, this.flags);
      this.offer(this.verbatim);
    } else if (this.continued && this.innermost.kind === Block.Table) {
      this.writer.add(Block.Row, "tr", { from, to }, 0, line.contentText);
    } else {
      this.makeRoom();
      const couldUnderline = line.type === "rule" || line.type === "delimiter_row";
      this.paragraph = [{ from, to, flags: couldUnderline ? BlockFlag.Fragile : this.flags }];
    }
  }

  private startTable(paragraph: ParagraphLine[]): boolean {
    const { line } = this;
    const header = paragraph.at(-1);
    if (line.type !== "delimiter_row" || !header) return false;
    const row = line.text.slice(header.from, header.to);
    const alignments = alignmentsOf(row, line.contentText)?.join();
    if (alignments === undefined) return false;
    paragraph.pop();
    this.closeFrom(this.matched);
    const head = headOfText(line.text, header.from, header.to);
    this.tree.values.set(this.open(Block.Table, "table", header.from, head.to, alignments, header.flags), alignments);
    this.writer.add(Block.HeaderRow, "thead", header, BlockFlag.Fragile, row);
    return true;
  }
}
