import type { Level } from "./level.ts";
import type { Outcome, State, Summary, Visitor } from "./walker.ts";

/** A node, with the arguments that it is closed with. */
type Fault = Readonly<Parameters<Visitor>>;

/** An item's faults in document order: those that start before its hole and, in a second list, those after it. */
type Parts = readonly (readonly Fault[])[];

/** The steps of a `Run`, which documents them. */
interface Steps {
  enter(height: number, item: number, state: State): State;
  cross(height: number, item: number, state: State, inner: State, below: Summary): Outcome;
  siblings(height: number, first: number, state: State): Outcome;
  members(height: number, cluster: number, first: number, state: State, inner: State, below: Summary): Outcome;
}

/** A cluster, with the arguments that it is crossed with. */
interface Crossing {
  readonly height: number;
  readonly cluster: number;
  readonly state: State;
  readonly inner: State;
  readonly below: Summary;
  readonly parts: Fault[][];
}

/** Enough for the findings that an editor shows. */
const FIRST_ROOM = 1024;

/** Lists the first faults of a run. Each cluster that has some remembers its first ones until an edit touches it. */
export class FaultFinder {
  /** By height and cluster. */
  private known: Map<number, Crossing>[] = [];
  /** The faults that a list may hold. It grows when a visitor wants more. */
  private room = FIRST_ROOM;

  constructor(
    private readonly levels: readonly Level[],
    private readonly steps: Steps,
  ) {}

  forget(height: number, cluster: number): void {
    this.known[height]?.delete(cluster);
  }

  clear(): void {
    this.known = [];
  }

  visit(start: State, visit: Visitor): void {
    for (let next = 0; ; this.room *= 8, this.clear()) {
      const faults: Fault[] = [];
      this.amongSiblings(0, this.levels[0].root, start, faults);
      for (; next < faults.length; next++) if (!visit(...faults[next])) return;
      if (faults.length < this.room) return;
    }
  }

  /** Adds the faults of an item and its later siblings, with all that is below them. */
  private amongSiblings(from: number, first: number, start: State, faults: Fault[]): void {
    const { levels, steps } = this;
    let state = start;
    for (let height = from, item = first; item !== 0 && faults.length < this.room; item = levels[height].right[item]) {
      while (height + 1 < levels.length && levels[height].slot[item] === 0) item = levels[height++].owner[item];
      const child = levels[height].left[item];
      const entered = height === 0 || child !== 0 ? steps.enter(height, item, state) : 0;
      const inside = steps.siblings(height, child, entered);
      const outcome = steps.cross(height, item, state, inside.state, inside.summary);
      const [before, after] = outcome.fault ? this.partsOf(height, item, state, inside.state, inside.summary) : [];
      this.append(faults, before);
      if (inside.fault) this.amongSiblings(height, child, entered, faults);
      this.append(faults, after);
      state = outcome.state;
    }
  }

  /** The faults of an item that has some. */
  private partsOf(height: number, item: number, state: State, inner: State, below: Summary): Parts {
    if (height === 0) return [[[item, state, inner, below]]];
    this.known[height] ??= new Map();
    const known = this.known[height].get(item);
    if (known?.state === state && known.inner === inner && known.below === below) return known.parts;
    const crossing = { height, cluster: item, state, inner, below, parts: [[]] };
    this.amongMembers(crossing, 0, state);
    this.known[height].set(item, crossing);
    return crossing.parts;
  }

  /** Adds the faults of member `first` and its later siblings in a cluster, and returns the index after them. */
  private amongMembers(crossing: Crossing, first: number, start: State): number {
    const { height, cluster, inner, below, parts } = crossing;
    const { steps } = this;
    const { members, k, shape, hole, spine } = this.levels[height];
    for (let index = first, state = start; ; ) {
      const item = members[cluster * k + index];
      const isAtHole = hole[cluster] === 2 * index;
      const hasChildren = (shape[cluster] & (1 << (2 * index))) !== 0;
      const entered = !isAtHole && (hasChildren || height === 1) ? steps.enter(height - 1, item, state) : 0;
      let inside = isAtHole ? { state: inner, summary: below } : { state: entered, summary: 0 };
      if (hasChildren && !isAtHole) inside = steps.members(height, cluster, index + 1, entered, inner, below);
      const outcome = steps.cross(height - 1, item, state, inside.state, inside.summary);
      // A member above the hole may add to the second list, though the first is full.
      const hasRoom = parts[parts.length - 1].length < this.room || (spine[cluster] & (1 << index)) !== 0;
      const wanted = outcome.fault && hasRoom;
      const [before, after] = wanted ? this.partsOf(height - 1, item, state, inside.state, inside.summary) : [];

      this.append(parts[parts.length - 1], before);
      if (isAtHole) parts.push([]);
      const next = hasChildren && !isAtHole ? this.amongMembers(crossing, index + 1, entered) : index + 1;
      this.append(parts[parts.length - 1], after);

      const rightPlace = 2 * index + 1;
      if (hole[cluster] === rightPlace) parts.push([]);
      if (!(shape[cluster] & (1 << rightPlace))) return next;
      [index, state] = [next, outcome.state];
    }
  }

  private append(faults: Fault[], more: readonly Fault[] = []): void {
    for (let at = 0; at < more.length && faults.length < this.room; at++) faults.push(more[at]);
  }
}
