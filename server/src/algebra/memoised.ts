import type { Element, ForestAlgebra, Letter } from "./algebra.ts";
import { PairTable } from "./pair-table.ts";

/** The most results kept for one operation. A full table starts afresh. */
const MOST_RESULTS = 1 << 18;

/** The same algebra, with operation tables that fill as they are used. */
export function memoised(algebra: ForestAlgebra): ForestAlgebra {
  return algebra instanceof Memoised ? algebra : new Memoised(algebra);
}

class Memoised implements ForestAlgebra {
  readonly empty: Element;
  readonly hole: Element;
  private readonly letters = new Map<Letter, Element>();
  private concats = new PairTable();
  private plugs = new PairTable();

  constructor(private readonly algebra: ForestAlgebra) {
    this.empty = algebra.empty;
    this.hole = algebra.hole;
  }

  letter(letter: Letter): Element {
    let element = this.letters.get(letter);
    if (element === undefined) {
      element = this.algebra.letter(letter);
      this.letters.set(letter, element);
    }
    return element;
  }

  concat(left: Element, right: Element): Element {
    const known = this.concats.get(left, right);
    if (known >= 0) return known;
    if (this.concats.size >= MOST_RESULTS) this.concats = new PairTable();
    return this.concats.set(left, right, this.algebra.concat(left, right));
  }

  plug(context: Element, inner: Element): Element {
    const known = this.plugs.get(context, inner);
    if (known >= 0) return known;
    if (this.plugs.size >= MOST_RESULTS) this.plugs = new PairTable();
    return this.plugs.set(context, inner, this.algebra.plug(context, inner));
  }
}
