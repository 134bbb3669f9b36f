import type { Element, ForestAlgebra } from "../algebra/algebra.ts";
import { memoised } from "../algebra/memoised.ts";
import { PairTable } from "../algebra/pair-table.ts";
import { Rows } from "../algebra/rows.ts";
import { grown } from "../support/arrays.ts";

/** The most labelled clusters that are tabulated for one algebra. Builds may take half, so that edits find room. */
const MOST_CLUSTERS = 4096;
/** The most relabel edges that are kept for one algebra. A full table starts afresh. */
const MOST_EDGES = 16_384;

/** What is stored for a cluster: a vertex of Γ_k, from 0, or past the budget the complement (`~`) of its value. */
export type Cell = number;

/** Where a labelled cluster's member values start in its row, after its `shape` and its `hole` as `Level` has them. */
export const MEMBERS = 2;
const MOST_MEMBERS = 16;

const tabulations = new WeakMap<ForestAlgebra, Tabulation>();

/**
 * The graph Γ_k of section 4 of the paper, filled on demand: a vertex is a cluster's shape with a value on each member,
 * and an edge changes one member's value. All the levels and documents that use one algebra share it.
 */
export class Tabulation {
  readonly algebra: ForestAlgebra;
  /** The labelled cluster that `cell` reads. */
  readonly row = new Int32Array(MEMBERS + MOST_MEMBERS);
  private readonly vertices = new Rows();
  private values = new Int32Array(16);
  /** From a vertex with a member's slot, and that member's new value, to a vertex. */
  private edges = new PairTable();
  private readonly stack = new Int32Array(MOST_MEMBERS);

  static of(algebra: ForestAlgebra): Tabulation {
    const tabulation = tabulations.get(algebra) ?? new Tabulation(algebra);
    tabulations.set(algebra, tabulation);
    return tabulation;
  }

  private constructor(algebra: ForestAlgebra) {
    this.algebra = memoised(algebra);
  }

  value(cell: Cell): Element {
    return cell < 0 ? ~cell : this.values[cell];
  }

  /** Whether the budget is spent, so that a cluster which is not tabulated is hardly worth looking up. */
  get full(): boolean {
    return this.vertices.size >= MOST_CLUSTERS;
  }

  /** The cell of the cluster of `size` members that is in `row`. */
  cell(size: number, building: boolean): Cell {
    const { vertices, row } = this;
    const known = vertices.find(row, MEMBERS + size);
    if (known >= 0) return known;
    const value = this.evaluate(size);
    if (vertices.size >= (building ? MOST_CLUSTERS / 2 : MOST_CLUSTERS)) return ~value;
    const vertex = vertices.intern(row, MEMBERS + size);
    this.values = grown(this.values, vertex + 1);
    this.values[vertex] = value;
    return vertex;
  }

  /** The vertex that giving `value` to the member in `slot` leads to, or −1 if that edge is not filled in. */
  follow(vertex: Cell, slot: number, value: Element): Cell {
    return this.edges.get(vertex * MOST_MEMBERS + slot, value);
  }

  /** The cell that an edge leads to, worked out and, if it is a vertex, filled in. */
  fill(vertex: Cell, size: number, slot: number, value: Element): Cell {
    for (let index = 0; index < MEMBERS + size; index++) this.row[index] = this.vertices.at(vertex, index);
    this.row[MEMBERS + slot] = value;
    const target = this.cell(size, false);
    if (target < 0) return target;
    if (this.edges.size >= MOST_EDGES) this.edges = new PairTable();
    return this.edges.set(vertex * MOST_MEMBERS + slot, value, target);
  }

  /** The value of the cluster of `size` members that is in `row`, worked out directly. */
  evaluate(size: number): Element {
    const { algebra, row, stack } = this;
    const shape = row[0];
    const hole = row[1];
    // Going backwards, `last` is the value of the next member with all that follows it, and `stack` holds older ones.
    let last = 0;
    let depth = 0;
    for (let slot = size - 1; slot >= 0; slot--) {
      const links = shape >> (2 * slot);
      let value = row[MEMBERS + slot];
      if (links & 1) value = algebra.plug(value, last);
      if (links & 2) value = algebra.concat(value, links & 1 ? stack[--depth] : last);
      else if (hole === 2 * slot + 1) value = algebra.concat(value, algebra.hole);
      if ((links & 3) === 0) stack[depth++] = last;
      last = value;
    }
    return last;
  }
}
