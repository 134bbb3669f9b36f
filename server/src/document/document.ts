import { type Change, NONE, type NodeId } from "../engine/shape.ts";
import type { Job } from "../support/job.ts";
import { type Attempt, SMALL_TEXT, WindowReader } from "./attempt.ts";
import { blame, type Damage, damageAt, damagedBy, isStale, narrowed, nearest } from "./damage.ts";
import type { Forest } from "./forest.ts";
import { Names } from "./names.ts";
import { PlacedForest } from "./placed.ts";
import type { Projection, ProjectionFault, Reader } from "./reader.ts";
import { reconcile } from "./reconcile.ts";
import { Rope } from "./rope.ts";
import { type Part, type Span, shifted, type TextEdit, touch } from "./span.ts";
import { type Fault, type Note, Tree } from "./tree.ts";
import type { Window } from "./window.ts";

interface DocumentFault extends Span {
  readonly rule: ProjectionFault["rule"];
  readonly message: string;
  readonly related?: Span;
}

/** With more broken places than this, a keystroke reads only its own, and settling reads them together. */
const MOST_READ_TOGETHER = 8;

/**
 * A text and its forest, kept in step at the cost of what changes.
 *
 * Text that does not parse stays as damage, and the nodes that stood there last stay too. So the forest is always that
 * of some well-formed text which differs from the real one only in the damage, and no false finding can appear.
 * The exception is a text that was ill-formed when read whole: its forest is `guessed` by the parser's recovery.
 */
export class Document {
  readonly text: Rope;
  /** What checks see. */
  readonly forest: Forest;
  /** In the order of the text, and without those that broken text has put out of date. Entries move with edits. */
  notes: readonly Note[];
  /** False while only a reading of the whole text can tell whether it is still ill-formed. */
  settled = true;

  private readonly windows: WindowReader;
  private allNotes: readonly Note[];
  private syntax: Fault[];
  private damage: Damage[];
  private guessed: boolean;
  private blurred: readonly Span[];
  /** Once asked for: the source nodes that are or hold what the projection cannot resolve, such as a broken alias. */
  private unresolved: Set<NodeId> | undefined;

  static *open(text: string, reader: Reader): Job<Document> {
    const tree = new Tree(new Names());
    yield* reader.parse(text, tree);
    const rope = new Rope(text);
    yield;
    const source = new PlacedForest(tree, rope);
    const projection = reader.project && (yield* reader.project(source));
    return new Document(source, projection, reader, tree);
  }

  private constructor(
    readonly source: PlacedForest,
    private readonly projection: Projection | undefined,
    reader: Reader,
    { faults, notes, blurred }: Tree,
  ) {
    this.text = source.text;
    this.forest = projection?.forest ?? source.forest;
    this.windows = new WindowReader(source, reader);
    this.notes = this.allNotes = inOrder(notes);
    this.syntax = faults;
    this.damage = damageAt(faults);
    this.guessed = faults.length > 0;
    this.blurred = blurred;
    source.forest.takeChange();
    this.forest.takeChange();
  }

  get stats(): { readonly reparsed: number } {
    return { reparsed: this.windows.reparsed };
  }

  /** Changes the text. The forest follows at the next `reparse`; a job that was under way must be dropped. */
  edit(wide: TextEdit): void {
    const edit = wide.text === "" || wide.from === wide.to ? wide : narrowed(wide, this.text.slice(wide.from, wide.to));
    if (edit.from === edit.to && edit.text === "") return;
    this.text.replace(edit.from, edit.to, edit.text);
    this.source.anchors.shift(edit);
    this.damage = damagedBy(this.damage, edit);
    for (const note of this.allNotes) shift(note, edit);
    for (const span of this.blurred) shift(span, edit);
    for (const fault of this.syntax) {
      shift(fault, edit);
      fault.related &&= { from: shifted(fault.related.from, edit), to: shifted(fault.related.to, edit) };
    }
  }

  /** Brings the forest up to date with the edits. It changes nothing before its last yield. */
  *reparse(): Job {
    const fresh = this.damage.filter((damage) => damage.fresh);
    if (fresh.length === 0) return;
    if (this.isBetterReadWhole(fresh)) return yield* this.readWhole();

    const { latest, overall } = yield* this.readAround(fresh);
    const unmended = this.damage.filter((damage) => !(isClean(latest) && latest.damage.includes(damage)));
    if (unmended.length === 0) {
      // A guessed forest may be wrong far from the damage.
      return this.guessed && !latest.window.isWhole ? yield* this.readWhole() : this.adopt(latest);
    }

    const syntax = overall ? blame(overall.faults, unmended) : this.syntaxAfter(latest);
    // Damage with no fault to show for it may wait for `settle` only if it is a runaway.
    if (syntax.length === 0 && !(overall ?? latest).tree.runaway) return yield* this.readWhole();
    if (isClean(latest)) this.commit(latest);
    this.syntax = syntax;
    this.damage = unmended.map(({ from, to }) => ({ from, to, fresh: false }));
    this.notes = this.allNotes.filter((note) => syntax.length === 0 || !isStale(note, unmended));
    this.settled = overall?.proven ?? false;
  }

  /** Reads the whole text, to learn whether broken places far apart have mended each other. */
  *settle(): Job {
    yield* this.reparse();
    if (this.settled) return;
    const whole = yield* this.windows.whole(this.damage);
    if (isClean(whole) || this.guessed) return this.adopt(whole);
    if (this.damage.length > 1 || this.syntax.length === 0) this.syntax = blame(whole.faults, this.damage);
    this.settled = true;
  }

  /** What has happened to `forest` since the last call. */
  takeChange(): Change {
    return this.forest.takeChange();
  }

  /** The source node that shows where a node of `forest` is. */
  origin(node: NodeId): NodeId {
    return this.projection ? this.projection.origin(node) : node;
  }

  span(node: NodeId, part: Part): Span {
    if (this.projection?.span) return this.projection.span(node, part);
    const origin = this.origin(node);
    return origin === NONE ? { from: 0, to: 0 } : this.source.span(origin, part);
  }

  /** Whether broken text makes a finding on this node doubtful. */
  doubts(node: NodeId): boolean {
    const origin = this.origin(node);
    this.unresolved ??= this.findUnresolved();
    return this.unresolved.has(origin) || this.doubtsSource(origin);
  }

  faults(): DocumentFault[] {
    const faults = this.syntax.map(({ rule, message, from, to, related }): DocumentFault => {
      const line = related && String(this.text.positionAt(related.from).line + 1);
      return { rule, message: line ? message.replaceAll("{line}", line) : message, from, to, related };
    });
    for (const { node, onValue, rule, message, related } of this.projection?.faults() ?? []) {
      if (rule !== "limit" && this.doubtsSource(node)) continue;
      const place = this.source.span(node, onValue ? "value" : "head");
      faults.push({ rule, message, ...place, related: related ? this.source.span(related, "head") : undefined });
    }
    return faults;
  }

  private findUnresolved(): Set<NodeId> {
    const nodes = new Set<NodeId>();
    for (const { rule, node } of this.projection?.faults() ?? []) {
      if (rule === "syntax") nodes.add(node).add(this.source.forest.parent[node]);
    }
    return nodes;
  }

  private doubtsSource(node: NodeId): boolean {
    if (this.damage.length === 0) return false;
    if (node === NONE) return true;
    const span = this.source.span(
      node,
      this.guessed || this.source.forest.firstChild[node] === NONE ? "whole" : "head",
    );
    return [this.damage, this.blurred].some((places) => places.some((place) => touch(place, span)));
  }

  private isBetterReadWhole(fresh: readonly Damage[]): boolean {
    const extent = fresh.reduce((sum, { from, to }) => sum + to - from, 0);
    return 2 * extent > this.text.length || (this.guessed && this.text.length <= SMALL_TEXT);
  }

  private *readWhole(): Job {
    this.adopt(yield* this.windows.whole(this.damage));
  }

  /**
   * Reads all the damage in one window, `overall`, since one place may mend another. If that is still broken, the
   * fresh damage is read by itself, so that a clean edit takes effect while another place is broken.
   */
  private *readAround(fresh: readonly Damage[]): Job<{ latest: Attempt; overall?: Attempt }> {
    const old = this.damage.filter((damage) => !damage.fresh);
    const overall = old.length <= MOST_READ_TOGETHER ? yield* this.windows.around(this.damage) : undefined;
    if (overall && (old.length === 0 || isClean(overall))) return { latest: overall, overall };
    return { latest: yield* this.windows.around(fresh, old), overall };
  }

  /** The faults of an attempt that covers part of the damage, and the earlier ones of the rest. */
  private syntaxAfter({ faults, damage }: Attempt): Fault[] {
    const elsewhere = this.syntax.filter((fault) => !damage.includes(nearest(this.damage, fault)));
    return [...elsewhere, ...blame(faults, damage)];
  }

  /** Takes an attempt that covers all the damage as the truth, with its faults if it has any. */
  private adopt(attempt: Attempt): void {
    this.commit(attempt);
    this.syntax = attempt.faults;
    this.damage = damageAt(attempt.faults);
    this.guessed = attempt.faults.length > 0;
    this.blurred = attempt.tree.blurred;
    this.settled = true;
  }

  private commit({ window, tree, alignment }: Attempt): void {
    if (!alignment) throw new Error("A window that does not line up was committed.");
    this.notes = this.allNotes = notesAfter(this.allNotes, window, tree);
    reconcile(this.source, window, tree, alignment);
    this.projection?.update(this.source.forest.takeChange());
    this.unresolved = undefined;
  }
}

function isClean(attempt: Attempt): boolean {
  return attempt.faults.length === 0 && attempt.alignment !== undefined;
}

/** A document's notes, with those in a window's real text replaced by its tree's. */
function notesAfter(notes: readonly Note[], window: Window, tree: Tree): readonly Note[] {
  if (window.isWhole) return inOrder(tree.notes);
  const { spans } = window;
  const isHeld = (note: Note): boolean =>
    spans.some(({ from, to }) => note.from >= from && (note.from < to || (note.from === to && note.to === to)));
  const kept = notes.filter((note) => !isHeld(note));
  const read = tree.notes.filter((note) => window.isReal(note.from));
  if (read.length === 0) return kept;
  return inOrder([...kept, ...read.map((note) => ({ ...note, ...window.spanToDocument(note) }))]);
}

function inOrder(notes: Note[]): Note[] {
  return notes.sort((a, b) => a.from - b.from);
}

function shift(span: Span, edit: TextEdit): void {
  span.from = shifted(span.from, edit);
  span.to = shifted(span.to, edit);
}
