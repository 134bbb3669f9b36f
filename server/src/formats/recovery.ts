// What the parsers share in dealing with broken text.
import type { Offset } from "../document/span.ts";
import type { Fault, Tree } from "../document/tree.ts";
import type { NodeId } from "../engine/shape.ts";
import { code } from "../support/wording.ts";

/** A parser stops reading at this many faults. */
export const MOST_FAULTS = 100;
/** It also stops after this many repairs that it did not report, as they followed from a fault. */
export const MOST_QUIET_REPAIRS = 1000;
export const MOST_DEPTH = 100_000;
/** A parser yields each time it has read this many characters. */
export const CHARACTERS_A_SLICE = 32_768;

/** Adds a fault, and says whether the parser may go on. */
export function addFault(tree: Tree, fault: Fault): boolean {
  if (tree.faults.length >= MOST_FAULTS) return false;
  const last = tree.faults.length === MOST_FAULTS - 1;
  const message = `${fault.message} After ${MOST_FAULTS} syntax errors, the rest of the file is not read.`;
  tree.faults.push(last ? { ...fault, message } : fault);
  return !last && fault.rule === "syntax";
}

export function tooDeep(from: Offset, to: Offset): Fault {
  const message = `This is nested more than ${MOST_DEPTH.toLocaleString("en")} levels deep, so the rest of the file is not read.`;
  return { rule: "limit", message, from, to };
}

/** A character as a message names it: by its code if it cannot be seen. */
export function characterAt(text: string, at: Offset): string {
  const point = text.codePointAt(at);
  if (point === undefined) return "the end of the text";
  const character = String.fromCodePoint(point);
  if (character === " ") return "a space";
  if (character === "\n" || character === "\r") return "a line break";
  return /[\p{C}\p{Z}]/u.test(character) ? `U+${point.toString(16).toUpperCase().padStart(4, "0")}` : code(character);
}

/** The match of a sticky or global pattern from `at` on. */
export function matchAt(pattern: RegExp, text: string, at: Offset): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Where the match of a sticky pattern at `at` ends, or `at` without one. */
export function skip(pattern: RegExp, text: string, at: Offset): Offset {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

const CONFLICT_MARKER = /(?<=^|[\r\n])(?:<{7}|={7}|>{7}|\|{7})(?: [^\r\n]*)?(?![^\r\n])/y;

/** The fault of a merge-conflict marker at `at`, if there is one. It spans the marker's line. */
export function conflictMarker(text: string, at: Offset): Fault | undefined {
  const to = skip(CONFLICT_MARKER, text, at);
  const message = "This is a merge-conflict marker. Resolve the conflict and remove the markers.";
  return to === at ? undefined : { rule: "syntax", message, from: at, to };
}

/** Indentation is looked for only this far back, so that a file on one line costs little. */
const LONGEST_INDENTED_LINE = 200;

/**
 * The node that most likely lacks its closing token, when `open` is found not to be closed. A descendant that lacks
 * one takes its parent's, and so on upwards; it shows by a closing token that is indented less than its opening line.
 * `closer` gives the start of a node's closing token, or undefined for a node that cannot be the one.
 */
export function likelyUnclosed(
  text: string,
  tree: Tree,
  open: NodeId,
  closer: (node: NodeId) => Offset | undefined,
): NodeId {
  let found = open;
  for (let node = open + 1; node < tree.bound && (found === open || tree.start[node] < tree.end[found]); node++) {
    const end = closer(node);
    if (end === undefined) continue;
    const closerLine = lineStart(text, end);
    const openerLine = lineStart(text, tree.start[node]);
    if (closerLine === undefined || openerLine === undefined) continue;
    const indent = indentation(text, closerLine);
    if (closerLine + indent === end && indent < indentation(text, openerLine)) found = node;
  }
  return found;
}

function lineStart(text: string, at: Offset): Offset | undefined {
  for (let start = at; start > at - LONGEST_INDENTED_LINE; start--) {
    if (start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r") return start;
  }
  return undefined;
}

function indentation(text: string, line: Offset): number {
  return skip(/[ \t]*/y, text, line) - line;
}
