import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import type { Offset, Span } from "../document/span.ts";
import { NONE } from "../engine/shape.ts";
import { closest, code, didYouMean } from "../support/wording.ts";
import type { Remark } from "./diagnostic.ts";

export const NEXT = "hedgerow-disable-next";
export const FILE = "hedgerow-disable-file";

/** One rule id of one comment. */
interface Suppression {
  readonly comment: Span;
  /** The end of what it covers, which starts behind the comment; undefined for the whole file. */
  readonly until: Offset | undefined;
  /** The furthest that this one or an earlier one of its id reaches. */
  readonly reach: Offset;
  used: boolean;
}

/** The suppression comments of a document as it stands, and which of them have hidden something. */
export class Suppressions {
  /** By rule id, in the order of the text. */
  private readonly local = new Map<string, Suppression[]>();
  private readonly fileWide = new Map<string, Suppression[]>();
  private readonly malformed: Remark[] = [];

  constructor(document: Document) {
    for (const note of document.notes) {
      if (note.type !== "comment" || !note.text.trimStart().startsWith("hedgerow-")) continue;
      // XML allows no `--` in a comment, so a single `-` starts the reason too.
      const [directive, ...ids] = note.text
        .replace(/\s--?(\s.*)?$/s, "")
        .split(/[\s,]+/)
        .filter(Boolean);
      if (directive !== NEXT && directive !== FILE) {
        if (/^hedgerow-(dis|ignore|enable)/.test(directive) || closest(directive, [NEXT, FILE])) {
          this.malformed.push(warning(note, `${code(directive)} is not known. Write \`${NEXT}\` or \`${FILE}\`.`));
        }
      } else if (ids.length === 0) {
        this.malformed.push(warning(note, `\`${directive}\` needs the id of a rule. Add one or more after it.`));
      } else {
        const until = directive === NEXT ? endOfNextNode(document, note.to) : undefined;
        for (const id of new Set(ids)) this.add(id, note, until);
      }
    }
  }

  /** Whether a rule is suppressed in the whole file. */
  mutes(id: string): boolean {
    return this.fileWide.has(id);
  }

  /** Whether a comment hides this finding. The nearest one that does counts as used. */
  hides({ rule, from }: Remark): boolean {
    const suppression = this.fileWide.get(rule)?.[0] ?? innermost(this.local.get(rule), from);
    if (suppression) suppression.used = true;
    return suppression !== undefined;
  }

  /** The comments that are malformed and, once every finding has been through `hides`, those that hid none. */
  *warnings(complete: boolean, knownIds: () => string[]): Iterable<Remark> {
    yield* this.malformed;
    if (!complete) return;
    for (const [id, suppressions] of [...this.fileWide, ...this.local]) {
      for (const { comment, until, used } of suppressions) {
        if (used) continue;
        const known = knownIds();
        const where = until === undefined ? "in this file" : "on the next node";
        const message = known.includes(id)
          ? `There is no ${code(id)} finding ${where} for this comment to suppress. Remove it.`
          : `There is no rule ${code(id)} to suppress.${didYouMean(closest(id, known)) || " Correct the id, or remove it."}`;
        yield warning(comment, message);
      }
    }
  }

  private add(id: string, comment: Span, until: Offset | undefined): void {
    const byId = until === undefined ? this.fileWide : this.local;
    const earlier = byId.get(id) ?? [];
    earlier.push({ comment, until, reach: Math.max(until ?? 0, earlier.at(-1)?.reach ?? 0), used: false });
    byId.set(id, earlier);
  }
}

function innermost(suppressions: readonly Suppression[] | undefined, offset: Offset): Suppression | undefined {
  if (!suppressions) return undefined;
  let [count, beyond] = [0, suppressions.length];
  while (count < beyond) {
    const middle = (count + beyond) >>> 1;
    if (suppressions[middle].comment.to <= offset) count = middle + 1;
    else beyond = middle;
  }
  for (let at = count - 1; at >= 0 && offset < suppressions[at].reach; at--) {
    if (offset < (suppressions[at].until ?? 0)) return suppressions[at];
  }
  return undefined;
}

/** How far a comment that ends at `offset` reaches. */
export function endOfNextNode(document: Document, offset: Offset): Offset {
  const { source } = document;
  const { forest } = source;
  let node = source.nodeAfter(offset);
  while (node !== NONE && forest.kind[node] === Kind.Text && !/\S/.test(forest.value(node)))
    node = forest.following(node);
  if (node === NONE) return offset;
  // A top value without brackets starts where its first member does, and the comment means that member.
  const first = forest.firstChild[node];
  const bare = forest.parent[node] === NONE && first !== NONE && source.start(first) === source.start(node);
  return source.end(bare ? first : node);
}

function warning({ from, to }: Span, message: string): Remark {
  return { from, to, rule: "setup", severity: "warning", message };
}
