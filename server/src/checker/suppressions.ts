import type { Document } from "../document/document.ts";
import type { Offset, Span } from "../document/span.ts";
import type { Note } from "../document/tree.ts";
import { type Change, NONE, type NodeId } from "../engine/shape.ts";
import { closest, code, didYouMean } from "../support/wording.ts";
import type { Finding } from "./check.ts";
import type { Remark } from "./diagnostic.ts";
import { nextNode, readDirective } from "./suppression-comment.ts";

/** One rule id of one comment. */
interface Suppression {
  /** The comment's index among the document's notes. */
  readonly comment: number;
  /** The nearest earlier one of its id that reaches past this comment. */
  readonly outer?: Suppression;
  /** The last pass in which it hid a finding. */
  usedIn: number;
}

/** The comments for the next node that name one rule. */
interface Local {
  /** In the order of the text. */
  readonly suppressions: Suppression[];
  /** By node: what hid its finding, and the source node that showed it then. */
  readonly hidden: Map<NodeId, { readonly by: Suppression; readonly origin: NodeId }>;
}

/**
 * The suppression comments of a document, and which of them hide something. It lasts while every comment keeps its text
 * and its next node. So long, a finding inside such a node stays hidden, and nobody needs to ask where it is.
 */
export class Suppressions {
  private notes: readonly Note[];
  /** By comment for the next node: that source node, or NONE. */
  private readonly targets = new Map<number, NodeId>();
  private readonly local = new Map<string, Local>();
  private readonly fileWide = new Map<string, Suppression[]>();
  private readonly malformed = new Map<number, string>();
  /** The comments in front of edits, whose next node may be another one by now. */
  private readonly touched = new Set<number>();
  private readonly nextComments: number[] = [];
  private pass = 0;
  /** The forest follows broken text only once that is mended. Until then, where its nodes are is a guess. */
  private broken: boolean;
  /** Whether something is remembered that rests on such a guess. */
  private guessed: boolean;

  constructor(private readonly document: Document) {
    this.notes = document.notes;
    this.guessed = this.broken = isBroken(document);
    for (const [comment, note] of this.notes.entries()) {
      const directive = note.type === "comment" ? readDirective(note.text) : undefined;
      if (!directive) continue;
      if ("fault" in directive) this.malformed.set(comment, directive.fault);
      else if (directive.fileWide) for (const id of directive.ids) this.addFileWide(id, comment);
      else {
        this.nextComments.push(comment);
        this.targets.set(comment, nextNode(document, note.to));
        for (const id of directive.ids) this.addLocal(id, comment);
      }
    }
  }

  /** Takes note of an edit that starts at `offset`, before the document does. */
  touch(offset: Offset): void {
    const comment = lastWhere(this.nextComments, (comment) => this.notes[comment].to <= offset);
    if (comment !== undefined) this.touched.add(comment);
  }

  /** The suppressions after a change of the forest: these, if they still hold. */
  after({ removed, relabelled }: Change): Suppressions {
    const { document, targets, touched } = this;
    this.broken = isBroken(document);
    if (!this.adopt(document.notes) || (this.guessed && !this.broken)) return new Suppressions(document);
    for (const comment of touched) {
      if (nextNode(document, this.notes[comment].to) !== targets.get(comment)) return new Suppressions(document);
    }
    if (!this.broken) touched.clear();
    for (const { hidden } of this.local.values()) {
      for (const node of removed) hidden.delete(node);
      for (const node of relabelled) hidden.delete(node);
    }
    return this;
  }

  /** Whether a rule is suppressed in the whole file. */
  mutes(id: string): boolean {
    return this.fileWide.has(id);
  }

  /** Starts a pass through all the findings. The nearest comment that hides one counts as used. */
  restart(): void {
    this.pass++;
  }

  hidesRemark({ rule, from }: Remark): boolean {
    return this.use(this.fileWide.get(rule)?.[0] ?? this.innermost(rule, from));
  }

  hides({ rule, node, onValue }: Finding): boolean {
    const hidden = this.local.get(rule)?.hidden;
    if (!hidden || this.mutes(rule)) return this.use(this.fileWide.get(rule)?.[0]);
    const { document } = this;
    const origin = document.origin(node);
    const known = hidden.get(node);
    if (known?.origin === origin) return this.use(known.by);
    const by = this.innermost(rule, document.span(node, onValue ? "value" : "head").from);
    if (by && this.holds(by, origin)) {
      hidden.set(node, { by, origin });
      this.guessed ||= this.broken;
    }
    return this.use(by);
  }

  /** The comments that are malformed and, if the pass saw every finding, those that hid none. */
  warnings(complete: boolean, knownIds: readonly string[]): Remark[] {
    const warnings = [...this.malformed].map(([comment, message]) => warning(this.notes[comment], message));
    const addUnused = (id: string, suppressions: readonly Suppression[], where: string): void => {
      const unused = suppressions.filter(({ usedIn }) => usedIn !== this.pass);
      if (unused.length === 0) return;
      const message = knownIds.includes(id)
        ? `There is no ${code(id)} finding ${where} for this comment to suppress. Remove it.`
        : `There is no rule ${code(id)} to suppress.${didYouMean(closest(id, knownIds)) || " Correct the id, or remove it."}`;
      for (const { comment } of unused) warnings.push(warning(this.notes[comment], message));
    };
    if (!complete) return warnings;
    for (const [id, suppressions] of this.fileWide) addUnused(id, suppressions, "in this file");
    for (const [id, { suppressions }] of this.local) addUnused(id, suppressions, "on the next node");
    return warnings;
  }

  private addFileWide(id: string, comment: number): void {
    const suppression = { comment, usedIn: 0 };
    if (!this.fileWide.get(id)?.push(suppression)) this.fileWide.set(id, [suppression]);
  }

  private addLocal(id: string, comment: number): void {
    const local: Local = this.local.get(id) ?? { suppressions: [], hidden: new Map() };
    local.suppressions.push({ comment, outer: this.innermost(id, this.notes[comment].to), usedIn: 0 });
    this.local.set(id, local);
  }

  /** Takes notes that were read again in place of the old ones, unless a comment came, went or says something else. */
  private adopt(notes: readonly Note[]): boolean {
    if (notes === this.notes) return true;
    if (notes.length !== this.notes.length) return false;
    const textOf = (note: Note) => (note.type === "comment" ? note.text : undefined);
    for (let index = 0; index < notes.length; index++) {
      if (notes[index] === this.notes[index]) continue;
      if (textOf(notes[index]) !== textOf(this.notes[index])) return false;
      if (this.targets.has(index)) this.touched.add(index);
    }
    this.notes = notes;
    return true;
  }

  private innermost(id: string, offset: Offset): Suppression | undefined {
    const suppressions = this.local.get(id)?.suppressions ?? [];
    let found = lastWhere(suppressions, ({ comment }) => this.notes[comment].to <= offset);
    for (; found; found = found.outer) {
      const target = this.targets.get(found.comment) ?? NONE;
      if (target !== NONE && offset < this.document.source.end(target)) break;
    }
    return found;
  }

  /** Whether a source node lies in a comment's next node. One around it may have its head there, but only for now. */
  private holds({ comment }: Suppression, node: NodeId): boolean {
    const { source } = this.document;
    const target = this.targets.get(comment) ?? NONE;
    if (node === NONE || node === source.forest.parent[target]) return false;
    return source.start(node) >= source.start(target) && source.end(node) <= source.end(target);
  }

  private use(suppression: Suppression | undefined): boolean {
    if (suppression) suppression.usedIn = this.pass;
    return suppression !== undefined;
  }
}

function isBroken(document: Document): boolean {
  return !document.settled || document.faults().some(({ rule }) => rule !== "duplicate-key");
}

/** The last item that passes a test, in a list where those that pass come first. */
function lastWhere<Item>(items: readonly Item[], test: (item: Item) => boolean): Item | undefined {
  let [count, beyond] = [0, items.length];
  while (count < beyond) {
    const middle = (count + beyond) >>> 1;
    if (test(items[middle])) count = middle + 1;
    else beyond = middle;
  }
  return items[count - 1];
}

function warning({ from, to }: Span, message: string): Remark {
  return { from, to, rule: "setup", severity: "warning", message };
}
