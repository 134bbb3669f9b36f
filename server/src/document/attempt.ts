import type { Job } from "../support/job.ts";
import { shownAt } from "./damage.ts";
import type { PlacedForest } from "./placed.ts";
import type { Reader } from "./reader.ts";
import { type Span, touch } from "./span.ts";
import { type Fault, Tree } from "./tree.ts";
import { type Alignment, Window } from "./window.ts";
import { planWindow, WHOLE } from "./window-plan.ts";

/** A window that was read. Nothing in the document has changed yet. */
export interface Attempt {
  readonly window: Window;
  readonly tree: Tree;
  /** The damage that the window covers. */
  readonly damage: readonly Span[];
  /** Set where the window has no fault and lines up, and always for the whole text. */
  readonly alignment: Alignment | undefined;
  /** In the document's offsets. */
  readonly faults: Fault[];
  /** Whether the faults show that the whole document is ill-formed. */
  readonly proven: boolean;
}

/** The widest margin that a keystroke tries around text with a fault. Settling tries the rest. */
const WIDEST_MARGIN = 1024;
/** A text up to this length is read whole, at once, rather than left in doubt. */
export const SMALL_TEXT = 32_768;

/** Reads windows of a document. */
export class WindowReader {
  /** Characters given to the parser. */
  reparsed = 0;

  constructor(
    private readonly source: PlacedForest,
    private readonly reader: Reader,
  ) {}

  *whole(damage: readonly Span[]): Job<Attempt> {
    return yield* this.read(new Window(this.source, WHOLE), damage);
  }

  /** Widens a window around `wanted`, and any of the `other` damage that it meets, until it lines up or has a fault. */
  *around(wanted: readonly Span[], other: readonly Span[] = []): Job<Attempt> {
    const { length } = this.source.text;
    let damage = wanted;
    let abridging = true;
    for (let margin = 0; 4 * margin < length; ) {
      const window = new Window(this.source, planWindow(this.source, this.reader, damage, margin, abridging));
      const { spans } = window;
      const met = other.filter((span) => !damage.includes(span) && spans.some((held) => touch(held, span)));
      if (met.length > 0) {
        damage = [...damage, ...met].sort((a, b) => a.from - b.from);
        continue;
      }
      const attempt = yield* this.read(window, damage);
      if (!window.abridgesWell(attempt.tree, damage[0].from)) {
        abridging = false;
        continue;
      }
      if (attempt.alignment || attempt.proven) return attempt;
      const unfinished = attempt.faults.length > 0 || attempt.tree.runaway;
      if (unfinished && margin >= WIDEST_MARGIN && length > SMALL_TEXT) return attempt;
      margin = Math.max(128, 8 * margin);
    }
    return yield* this.whole([...wanted, ...other].sort((a, b) => a.from - b.from));
  }

  private *read(window: Window, damage: readonly Span[]): Job<Attempt> {
    const tree = new Tree(this.source.forest.names);
    this.reparsed += window.text.length;
    yield* this.reader.parse(window.text, tree);
    const faults = tree.faults.map((fault): Fault => {
      const place = window.isReal(fault.from) ? window.spanToDocument(fault) : shownAt(damage[0]);
      return { ...fault, ...place, related: fault.related && window.spanToDocument(fault.related) };
    });
    const clean = faults.length === 0;
    const alignment = clean || window.isWhole ? window.align(tree) : undefined;
    return { window, tree, damage, alignment, faults, proven: !clean && window.proves(tree, damage[0]?.from ?? 0) };
  }
}
