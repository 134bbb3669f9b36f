import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import type { Tree } from "../../document/tree.ts";
import type { Job } from "../../support/job.ts";
import { Grammar, Syntax } from "../tree-sitter/index.ts";
import { BlockParser } from "./block-parser.ts";
import { readFrontMatter } from "./front-matter.ts";
import { Line, type LineType } from "./line.ts";

const grammar = new Grammar("markdown");
const PIECE = 16_384;
const LINE_ENDING = /\r\n?|\n/g;

/** Reads the blocks of a Markdown text into an empty tree. */
export function* parseMarkdown(written: string, tree: Tree): Job {
  const ended = written.endsWith("\n") || written.endsWith("\r");
  const text = written.replaceAll("\0", "\ufffd") + (ended ? "" : "\n");
  tree.open(Kind.Document, NO_NAME, 0, 0, 0);
  const line = new Line(text);
  const blocks = new BlockParser(line, tree);
  let at = readFrontMatter(text, text.startsWith("\ufeff") ? 1 : 0, tree);
  while (at < text.length && tree.faults.length === 0) {
    LINE_ENDING.lastIndex = at + PIECE;
    const lines = yield* grammar.parseInSlices(text, at, LINE_ENDING.test(text) ? LINE_ENDING.lastIndex : text.length);
    if (!(lines instanceof Syntax)) {
      tree.faults.push(lines);
      break;
    }
    for (let token = 1; token < lines.count && tree.faults.length === 0; token++) {
      const next = lines.end[token];
      const ending = next - at > 1 && text.startsWith("\r\n", next - 2) ? 2 : 1;
      line.start(grammar.type(lines.symbol[token]) as LineType, at, next - ending);
      blocks.advance();
      at = next;
    }
    if (at < text.length) yield at / text.length;
  }
  blocks.closeFrom(1);
  tree.close(written.length);
}
