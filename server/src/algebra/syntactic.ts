import type { Element, ForestAlgebra, Letter } from "./algebra.ts";
import type { Horizontal } from "./horizontal.ts";
import { HOLE_TERM, type Term } from "./term.ts";
import type { Vertical } from "./vertical.ts";

/** The syntactic forest algebra of a language. The elements of H come first, from `empty`; V follows, from `hole`. */
export class SyntacticAlgebra implements ForestAlgebra {
  readonly empty: Element = 0;
  readonly hole: Element;
  /** H, smallest first. */
  readonly forests: readonly Element[];
  /** V, smallest first. */
  readonly contexts: readonly Element[];
  private readonly horizontal: Horizontal;

  /** `vertical` has been explored to its end. */
  constructor(private readonly vertical: Vertical) {
    const { sizes } = vertical.forests;
    this.horizontal = vertical.horizontal;
    this.hole = this.horizontal.size;
    this.forests = [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b]);
    this.contexts = vertical.sizes.map((_, index) => this.hole + index);
  }

  letter(letter: Letter): Element {
    return this.context(this.horizontal.actions[this.horizontal.classes[letter]]);
  }

  concat(left: Element, right: Element): Element {
    const { horizontal, hole } = this;
    if (left >= hole) return this.context(this.map(left).map((forest) => horizontal.concat(forest, right)));
    if (right >= hole) return this.context(this.map(right).map((forest) => horizontal.concat(left, forest)));
    return horizontal.concat(left, right);
  }

  plug(context: Element, inner: Element): Element {
    const outer = this.map(context);
    return inner < this.hole ? outer[inner] : this.context(this.map(inner).map((forest) => outer[forest]));
  }

  accepts(forest: Element, root: Letter): boolean {
    return this.horizontal.accepts(forest, root);
  }

  /** v^ω for a context, and ω · h for a forest: the one power that is its own square. */
  idempotentPower(element: Element): Element {
    const times = (a: Element, b: Element) => (element < this.hole ? this.concat(a, b) : this.plug(a, b));
    let power = element;
    while (times(power, power) !== power) power = times(power, element);
    return power;
  }

  /** A smallest forest or context with this value. */
  representative(element: Element): Term {
    const { vertical, hole } = this;
    return element < hole ? vertical.forests.term(element) : vertical.fill(element - hole, HOLE_TERM);
  }

  private map(context: Element): Int32Array {
    return this.vertical.maps.row(context - this.hole);
  }

  private context(map: Int32Array): Element {
    return this.hole + this.vertical.maps.find(map);
  }
}
