import type { Element, Letter } from "../algebra/algebra.ts";
import type { LetterClass } from "../algebra/horizontal.ts";
import type { NormalForm } from "../algebra/normal-form.ts";
import type { Census, Tally } from "./census.ts";
import type { Label, LetterOf } from "./labelling.ts";
import { NONE, type NodeId } from "./shape.ts";

/**
 * The constant-time engine of section 5 of the paper: whether the forest below each root is in an almost-commutative
 * language. It keeps nothing by node. A verdict comes from the census's counts and from the few rare nodes.
 */
export class ConstantEngine {
  /** The roots whose forests are rejected. */
  readonly failing = new Set<NodeId>();
  /** One unit for each counter that was read, and for each rare node that was placed. */
  work = 0;

  /** By label. */
  private readonly classes: LetterClass[] = [];
  /** By class. */
  private readonly neutral: readonly boolean[];
  private readonly counts: Int32Array;

  /** `census` has been built. */
  constructor(
    private readonly census: Census,
    private readonly form: NormalForm,
    private readonly letterOf: LetterOf,
  ) {
    this.neutral = form.thresholds.map((_, letters) => form.horizontal.isNeutral(letters));
    this.counts = new Int32Array(form.thresholds.length);
    // Stamped now, so that no later relabel pays for it.
    if (form.thresholds.some((threshold) => threshold > 0)) census.order();
    for (const root of census.trees.keys()) this.decide(root);
  }

  /** Follows the census's last update. */
  update(): void {
    let decided = NONE;
    for (const { root, label } of this.census.shifts) {
      if (root === decided || (label !== undefined && this.neutral[this.classOf(label)])) continue;
      this.decide(root);
      decided = root;
    }
  }

  /** How many nodes below a root have a wanted letter. */
  count(root: NodeId, wanted: (letter: Letter) => boolean): number {
    return this.tallies(root, wanted).reduce((sum, tally) => sum + tally.count, 0);
  }

  /** The nodes below a root that have a wanted letter, in no order. */
  *occurrences(root: NodeId, wanted: (letter: Letter) => boolean): Iterable<NodeId> {
    for (const tally of this.tallies(root, wanted)) {
      for (let node = tally.first; node !== NONE; node = this.census.after(node)) yield node;
    }
  }

  private tallies(root: NodeId, wanted: (letter: Letter) => boolean): Tally[] {
    return [...(this.census.trees.get(root)?.values() ?? [])].filter(({ label }) => wanted(this.letterOf(label)));
  }

  private classOf(label: Label): LetterClass {
    this.classes[label] ??= this.form.horizontal.classes[this.letterOf(label)];
    return this.classes[label];
  }

  private decide(root: NodeId): void {
    const { trees, labelling } = this.census;
    const tallies = trees.get(root);
    const rejected =
      tallies && !this.form.horizontal.accepts(this.value(tallies), this.letterOf(labelling.labels[root]));
    if (rejected) this.failing.add(root);
    else this.failing.delete(root);
  }

  /** The value of the normal form of a root's forest. */
  private value(tallies: ReadonlyMap<Label, Tally>): Element {
    const { form, counts } = this;
    for (let letters = 0; letters < counts.length; letters++) counts[letters] = 0;
    for (const { label, count } of tallies.values()) counts[this.classOf(label)] += count;
    this.work += tallies.size;

    let value = 0;
    let anyRare = false;
    for (let letters = 0; letters < counts.length; letters++) {
      if (counts[letters] < form.thresholds[letters]) anyRare ||= counts[letters] > 0;
      else value = form.horizontal.concat(value, form.path(letters, counts[letters]));
    }
    return anyRare ? form.horizontal.concat(value, this.projection(this.rareNodes(tallies))) : value;
  }

  private rareNodes(tallies: ReadonlyMap<Label, Tally>): NodeId[] {
    const rare: NodeId[] = [];
    for (const { label, first } of tallies.values()) {
      const letters = this.classOf(label);
      if (this.counts[letters] >= this.form.thresholds[letters]) continue;
      for (let node = first; node !== NONE; node = this.census.after(node)) rare.push(node);
    }
    return rare;
  }

  /** The value of the forest that these nodes form when all others are removed. */
  private projection(nodes: NodeId[]): Element {
    const { horizontal } = this.form;
    const { labels } = this.census.labelling;
    const order = this.census.order();
    this.work += nodes.length;
    // Going backwards, the stack holds the trees that have no parent yet, the first on top.
    const trees: { readonly top: NodeId; readonly value: Element }[] = [];
    for (const node of nodes.sort((a, b) => order.compare(b, a))) {
      let below = 0;
      for (let tree = trees.at(-1); tree && order.isAncestor(node, tree.top); tree = trees.at(-1)) {
        below = horizontal.concat(below, tree.value);
        trees.pop();
      }
      trees.push({ top: node, value: horizontal.actions[this.classOf(labels[node])][below] });
    }
    return trees.reduce((rest, tree) => horizontal.concat(tree.value, rest), 0);
  }
}
