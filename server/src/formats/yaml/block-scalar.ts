import { matchAt } from "../recovery.ts";
import {
  afterBlanks,
  afterBreak,
  afterSpaces,
  BAR,
  BOM,
  charAt,
  endsLine,
  HASH,
  isBlank,
  isDocumentMarker,
  lineEnd,
  TAB,
} from "./characters.ts";
import type { Scanner } from "./scanner.ts";

/** A `|` or `>`, with its indicators. */
const HEADER = /[|>](?:[1-9][-+]?|[-+][1-9]?)?/y;

/** Reads a literal or folded scalar, up to the end of the last line that adds to its value. */
export function readBlockScalar(scanner: Scanner, parentIndent: number): string {
  const { text } = scanner;
  const isLiteral = scanner.char === BAR;
  const header = readHeader(scanner);
  const stated = Number(/\d/.exec(header)?.[0] ?? 0);
  const indent = stated ? Math.max(parentIndent, 0) + stated : detectIndent(scanner, parentIndent);
  const keeps = header.includes("+");

  let value = "";
  let blankLines = 0;
  let previous: "none" | "text" | "indented" = "none";
  for (let start = afterBreak(text, scanner.at); start < text.length; ) {
    const token = afterSpaces(text, start);
    const end = lineEnd(text, token);
    if (token === end && token - start <= indent) {
      blankLines++;
      if (keeps) scanner.at = end;
    } else if (token - start < indent || isDocumentMarker(text, charAt(text, start) === BOM ? start + 1 : start)) {
      if (charAt(text, token) === TAB && endsLine(charAt(text, afterBlanks(text, token)))) {
        scanner.fault(
          token,
          token + 1,
          "A tab cannot indent a line of a block scalar. Use spaces, or leave the line empty.",
        );
      }
      break;
    } else {
      const line = isLiteral || isBlank(text.charCodeAt(start + indent)) ? "indented" : "text";
      if (previous === "text" && line === "text") value += "\n".repeat(blankLines) || " ";
      else value += "\n".repeat(previous === "none" ? blankLines : blankLines + 1);
      value += text.slice(start + indent, end);
      previous = line;
      blankLines = 0;
      scanner.at = end;
    }
    start = afterBreak(text, end);
  }
  if (previous !== "none" && !header.includes("-")) value += "\n";
  return keeps ? value + "\n".repeat(blankLines) : value;
}

function readHeader(scanner: Scanner): string {
  const header = matchAt(HEADER, scanner.text, scanner.at)?.[0] ?? "";
  scanner.at = afterBlanks(scanner.text, scanner.at + header.length);
  if (scanner.char === HASH) scanner.comment();
  else if (!endsLine(scanner.char)) {
    scanner.faultOnLine(
      `The text of a block scalar starts on the line after its \`${header}\`. Move it there, or put quotes around the whole value.`,
    );
    scanner.skipLine();
  }
  return header;
}

/** The indentation of the scalar's first line of text; infinite if it has none. */
function detectIndent(scanner: Scanner, parentIndent: number): number {
  const { text } = scanner;
  let widest = { from: 0, to: 0 };
  for (let start = afterBreak(text, scanner.at); start < text.length; ) {
    const token = afterSpaces(text, start);
    const indent = token - start;
    if (!endsLine(charAt(text, token))) {
      if (indent <= parentIndent || isDocumentMarker(text, start)) break;
      if (widest.to - widest.from > indent) {
        const message = "This blank line has more spaces than the block scalar's first line of text. Remove them.";
        scanner.fault(widest.from, widest.to, message, token + 1);
      }
      return indent;
    }
    if (indent > widest.to - widest.from) widest = { from: start, to: token };
    start = afterBreak(text, token);
  }
  return Infinity;
}
