import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import type { Offset } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { closest, code } from "../support/wording.ts";

export const NEXT = "hedgerow-disable-next";
export const FILE = "hedgerow-disable-file";

/** What a comment asks for, or what is wrong with it. Undefined for a comment that is only prose. */
export function readDirective(text: string): { fileWide: boolean; ids: Set<string> } | { fault: string } | undefined {
  if (!text.trimStart().startsWith("hedgerow-")) return undefined;
  // XML allows no `--` in a comment, so a single `-` starts the reason too.
  const [directive, ...ids] = text
    .replace(/\s--?(\s.*)?$/s, "")
    .split(/[\s,]+/)
    .filter(Boolean);
  if (directive !== NEXT && directive !== FILE) {
    const meant = /^hedgerow-(dis|ignore|enable)/.test(directive) || closest(directive, [NEXT, FILE]);
    return meant ? { fault: `${code(directive)} is not known. Write \`${NEXT}\` or \`${FILE}\`.` } : undefined;
  }
  if (ids.length === 0) return { fault: `\`${directive}\` needs the id of a rule. Add one or more after it.` };
  return { fileWide: directive === FILE, ids: new Set(ids) };
}

/** The source node that a comment which ends at `offset` speaks of, or NONE. */
export function nextNode({ source }: Document, offset: Offset): NodeId {
  const { forest } = source;
  let node = source.nodeAfter(offset);
  while (node !== NONE && forest.kind[node] === Kind.Text && !/\S/.test(forest.value(node)))
    node = forest.following(node);
  if (node === NONE) return NONE;
  // A top value without brackets starts where its first member does, and the comment means that member.
  const first = forest.firstChild[node];
  return forest.parent[node] === NONE && first !== NONE && source.start(first) === source.start(node) ? first : node;
}
