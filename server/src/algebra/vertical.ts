import { type Budget, ROW_STEPS } from "./budget.ts";
import type { Horizontal } from "./horizontal.ts";
import { Rows } from "./rows.ts";
import { SmallestForests } from "./smallest.ts";
import type { Term } from "./term.ts";

/** One of the contexts that all others are products of: a node above the hole, or a tree beside it. */
export interface Generator {
  /** What it makes of each element of H. */
  readonly map: Int32Array;
  /** Its number of nodes. */
  readonly size: number;
  fill(inner: Term): Term;
}

/** A context as a generator around a smaller context. */
interface Product {
  readonly outer: Generator;
  readonly inner: number;
}

/**
 * V, the vertical monoid of a syntactic forest algebra. Its action on H is faithful, so a context is the map that it
 * makes on H. Contexts are numbered from 0, the hole, in the order of their smallest representatives.
 */
export class Vertical {
  readonly maps = new Rows();
  /** By context: the number of nodes of its smallest representative. */
  readonly sizes: number[] = [0];
  readonly forests: SmallestForests;
  readonly generators: readonly Generator[];
  private readonly products: Product[] = [];

  /** It holds only the hole until `explore` is run. */
  constructor(
    readonly horizontal: Horizontal,
    private readonly budget: Budget,
  ) {
    this.forests = new SmallestForests(horizontal, budget);
    this.generators = generators(horizontal, this.forests);
    this.maps.intern(Int32Array.from({ length: horizontal.size }, (_, forest) => forest));
  }

  /** Finds every context, smallest first, and yields each as it is found. */
  *explore(): Iterable<number> {
    const map = new Int32Array(this.horizontal.size);
    const waiting = new Map<number, Product[]>();
    this.enqueue(0, waiting);
    while (waiting.size > 0) {
      this.budget.spend(waiting.size);
      let size = Number.POSITIVE_INFINITY;
      for (const key of waiting.keys()) size = Math.min(size, key);
      const products = waiting.get(size) ?? [];
      waiting.delete(size);
      for (const product of products) {
        const inner = this.maps.row(product.inner);
        for (let forest = 0; forest < map.length; forest++) map[forest] = product.outer.map[inner[forest]];
        const context = this.maps.intern(map);
        if (context < this.sizes.length) continue;
        this.sizes.push(size);
        this.products[context] = product;
        this.enqueue(context, waiting);
        yield context;
      }
    }
  }

  /** A context's smallest representative, with `inner` in its hole. */
  fill(context: number, inner: Term): Term {
    const factors: Generator[] = [];
    for (let rest = context; rest !== 0; rest = this.products[rest].inner) factors.push(this.products[rest].outer);
    return factors.reduceRight((term, factor) => factor.fill(term), inner);
  }

  private enqueue(inner: number, waiting: Map<number, Product[]>): void {
    this.budget.spend(this.generators.length * (this.horizontal.size + 2 * ROW_STEPS));
    for (const outer of this.generators) {
      const size = this.sizes[inner] + outer.size;
      const products = waiting.get(size);
      if (products) products.push({ outer, inner });
      else waiting.set(size, [{ outer, inner }]);
    }
  }
}

/** The generators, smallest first, without the identity and with one for each map. */
function generators(horizontal: Horizontal, forests: SmallestForests): Generator[] {
  const all = horizontal.actions.map(
    (map, letters): Generator => ({
      map,
      size: forests.innerSize(letters),
      fill: (children) => [{ letter: forests.letters[letters], children }],
    }),
  );
  const identity = Int32Array.from({ length: horizontal.size }, (_, forest) => forest);
  for (const tree of forests.trees()) {
    const size = forests.sizes[tree];
    const before = identity.map((forest) => horizontal.concat(tree, forest));
    const after = identity.map((forest) => horizontal.concat(forest, tree));
    all.push({ map: before, size, fill: (inner) => [...forests.term(tree), ...inner] });
    all.push({ map: after, size, fill: (inner) => [...inner, ...forests.term(tree)] });
  }
  const seen = new Rows();
  seen.intern(identity);
  return all.sort((a, b) => a.size - b.size).filter(({ map }) => seen.size === seen.intern(map));
}
