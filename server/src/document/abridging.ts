// A window keeps the nodes next to an edit. One of them may be huge, as an image in base64 or a script is, and is then
// read without its middle: its two ends decide how it meets its neighbours.
import { NONE, type NodeId } from "../engine/shape.ts";
import type { PlacedForest } from "./placed.ts";
import type { Reader } from "./reader.ts";
import { type Span, touch } from "./span.ts";

/** A shorter leaf is read whole. */
const LONG_LEAF = 4096;
/** About this much is kept of each end. */
const END = 256;

/** The text to read in place of a long leaf that the damage leaves alone. Undefined for any other node. */
export function abridged(
  source: PlacedForest,
  reader: Reader,
  node: NodeId,
  damage: readonly Span[],
  margin: number,
): string | undefined {
  if (node === NONE || source.forest.firstChild[node] !== NONE) return undefined;
  const { from, to } = source.span(node, "whole");
  if (to - from < LONG_LEAF + margin || reader.mayAbridge?.(source, node) === false) return undefined;
  // The indentation in front of a leaf, and the blank lines behind it, can change its value.
  const indentation = /[ \t>]*$/.exec(source.slice(from - END, from))?.[0].length ?? 0;
  const blank = /^[\s>]*/.exec(source.slice(to, to + END))?.[0].length ?? 0;
  if (damage.some((span) => touch(span, { from: from - indentation, to: to + blank }))) return undefined;
  // The two ends are joined between words, or inside one, so that no escape or delimiter is cut.
  const head = /^.*(?<![\\&%<][\w#]*)[\p{L}\p{N}]/su.exec(source.slice(from, from + END));
  const tail = /(?<=.{16})(?<![\\&%<][\w#]*)[\p{L}\p{N}].*$/su.exec(source.slice(to - END, to));
  return head && tail ? head[0] + tail[0] : undefined;
}
