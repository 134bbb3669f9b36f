import type { Letter } from "./algebra.ts";
import { HOLE_TERM, type Term } from "./term.ts";
import type { Generator, Vertical } from "./vertical.ts";

/** How many offending contexts are tried in the search for small documents. */
const MOST_CANDIDATES = 8;

/** A breach of the ZG equation, v^(ω+1) w = w v^(ω+1). */
export interface Witness {
  /** A context that is its own (ω+1)-th power. */
  readonly v: Term;
  /** A context that does not commute with `v`. */
  readonly w: Term;
  /** Two forests that differ only in which of `v` and `w` is around the other. */
  readonly accepted: Term;
  readonly rejected: Term;
  /** The letter above the two forests. */
  readonly root: Letter;
}

/**
 * Whether a context breaks ZG. The elements v^(ω+1) are exactly the maps that permute their own image, and a map is
 * central if it commutes with the generators, so the equation need not be tried on all pairs.
 */
export function breaksZg(vertical: Vertical, context: number): boolean {
  const map = vertical.maps.row(context);
  return permutesItsImage(map) && !isCentral(vertical, map);
}

export function isCentral({ generators }: Vertical, map: Int32Array): boolean {
  for (const { map: other } of generators) {
    for (let forest = 0; forest < map.length; forest++) if (map[other[forest]] !== other[map[forest]]) return false;
  }
  return true;
}

function permutesItsImage(map: Int32Array): boolean {
  // 1 for an element of the image, and 2 for an image of one of those.
  const depth = new Uint8Array(map.length);
  for (const image of map) depth[image] = 1;
  for (const image of map) depth[map[image]] = 2;
  return !depth.includes(1);
}

/** The forests `outside(v(w(inside)))` and `outside(w(v(inside)))`, of which one is accepted under `root`. */
interface Breach {
  readonly v: number;
  readonly w: Generator;
  readonly inside: number;
  readonly outside: number;
  readonly root: Letter;
  readonly size: number;
}

/** A witness with small forests, or undefined if V, which has been explored to its end, is in ZG. */
export function findWitness(vertical: Vertical): Witness | undefined {
  let best: Breach | undefined;
  for (let v = 1, tried = 0; v < vertical.sizes.length && tried < MOST_CANDIDATES; v++) {
    if (!breaksZg(vertical, v)) continue;
    tried++;
    for (const w of vertical.generators) {
      for (let inside = 0; inside < w.map.length; inside++) {
        best = smallestBreach(vertical, v, w, inside, best?.size ?? Number.POSITIVE_INFINITY) ?? best;
      }
    }
  }
  return best && writeOut(vertical, best);
}

/** The smallest way to tell `v(w(inside))` from `w(v(inside))`, if it has fewer than `limit` nodes. */
function smallestBreach(
  vertical: Vertical,
  v: number,
  w: Generator,
  inside: number,
  limit: number,
): Breach | undefined {
  const { horizontal, maps, sizes } = vertical;
  const first = maps.at(v, w.map[inside]);
  const second = w.map[maps.at(v, inside)];
  if (first === second) return undefined;
  const core = sizes[v] + w.size + vertical.forests.sizes[inside];
  for (let outside = 0; outside < sizes.length && core + sizes[outside] < limit; outside++) {
    const root = horizontal.roots.find(
      (letter) =>
        horizontal.accepts(maps.at(outside, first), letter) !== horizontal.accepts(maps.at(outside, second), letter),
    );
    if (root !== undefined) return { v, w, inside, outside, root, size: core + sizes[outside] };
  }
  return undefined;
}

function writeOut(vertical: Vertical, { v, w, inside, outside, root }: Breach): Witness {
  const { horizontal, maps } = vertical;
  const inner = vertical.forests.term(inside);
  const first = vertical.fill(outside, vertical.fill(v, w.fill(inner)));
  const second = vertical.fill(outside, w.fill(vertical.fill(v, inner)));
  const firstAccepted = horizontal.accepts(maps.at(outside, maps.at(v, w.map[inside])), root);
  const [accepted, rejected] = firstAccepted ? [first, second] : [second, first];
  return { v: vertical.fill(v, HOLE_TERM), w: w.fill(HOLE_TERM), accepted, rejected, root };
}
