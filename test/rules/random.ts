import fontoxpath from "fontoxpath";
import { Document } from "slimdom";
import { Kind } from "../../server/src/document/forest.ts";
import { NONE } from "../../server/src/engine/shape.ts";
import { dice, nodesOf } from "../support/shapes.ts";
import { Garden } from "./support.ts";

const NAMES = ["a", "b", "c"];
const VALUES = ["x", "y", " x ", "1", "2", "xy", " "];
const AXES = [
  "descendant",
  "descendant-or-self",
  "parent",
  "ancestor",
  "ancestor-or-self",
  "self",
  "following",
  "preceding",
];
const OPERATORS = ["=", "!=", "<", "<=", ">", ">="];

/** Random documents, edits and rules. */
export class Random {
  readonly roll: (bound: number) => number;

  constructor(seed: number) {
    this.roll = dice(seed);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.roll(items.length)];
  }

  garden(size: number) {
    const garden = new Garden();
    garden.element(garden.root, this.pick(NAMES));
    for (let count = 0; count < size; count++) this.grow(garden);
    return garden;
  }

  /** One to three changes, none of which removes the first element. */
  edit(garden: Garden) {
    const { forest } = garden;
    for (let count = 1 + this.roll(3); count > 0; count--) {
      const nodes = nodesOf(forest).slice(1);
      const node = this.pick(nodes);
      const choice = this.roll(5);
      if (choice < 2) this.grow(garden);
      else if (choice === 2 && node !== nodes[0]) forest.remove(node);
      else if (forest.kind[node] === Kind.Element) garden.rename(node, this.pick(NAMES));
      else garden.setValue(node, this.pick(VALUES));
    }
  }

  /**
   * Text in which `«…»` holds what only XPath 3 needs to give XPath 1's meaning: it does not take the first of several
   * nodes by itself, nor read a text that is no number as NaN.
   */
  path(depth: number, start = this.pick(["", "", "", "", ".//", "/", "//"])): string {
    let path = start + this.step(depth);
    for (let more = this.roll(3); more > 0; more--) path += this.pick(["/", "/", "/", "//"]) + this.step(depth);
    const last = this.roll(8);
    if (last < 2) path += this.pick(["/@p", "/@*", "//@q", "/text()", "//text()", "/@p/..", "/@q/ancestor::*"]);
    return last === 2 && depth > 0 ? `(${path} | ${this.path(0)})` : path;
  }

  condition(depth: number): string {
    const path = () => (this.roll(4) ? this.path(depth - 1) : this.pick([".", "@p", "..", "text()"]));
    const first = () => `«(»${path()}«)[1]»`;
    const comparison = (most: number) => `${this.pick(OPERATORS)} ${this.roll(most)}`;
    const value = () => `'${this.pick(VALUES)}'`;
    const forms = [
      path,
      path,
      () => `not(${path()})`,
      () => `${path()} ${this.pick(["=", "!="])} ${value()}`,
      () => `${path()}«/number(.)» ${comparison(3)}`,
      () => `count(${path()}) ${comparison(5)}`,
      () => `count(${path()}) mod ${2 + this.roll(2)} ${comparison(2)}`,
      () => `${this.pick(["contains", "starts-with", "ends-with"])}(${first()}, ${value()})`,
      () => `matches(${first()}, '${this.pick(["^x*$", "x.*y", "[0-9] ?$"])}')`,
      () => `string-length(${first()}) ${comparison(6)}`,
      () => `normalize-space(${first()}) = '${this.pick(["", "x", "x x", "xy"])}'`,
      () => `name(${first()}) ${this.pick(["=", "!="])} '${this.pick(NAMES)}'`,
    ];
    if (depth <= 0 || this.roll(4)) return this.pick(forms)();
    return `(${this.condition(depth - 1)} ${this.pick(["and", "or"])} ${this.condition(depth - 1)})`;
  }

  private step(depth: number): string {
    const test = this.pick([...NAMES, "*", "*", "node()"]);
    const filter = () => (depth > 0 && this.roll(3) === 0 ? `[${this.condition(depth - 1)}]` : "");
    const position = (...more: string[]) => (this.roll(3) ? "" : this.pick(["[1]", "[2]", "[last()]", ...more]));
    const choice = this.roll(10);
    if (choice === 0 && depth > 0) return `(${this.step(0)} | ${this.step(0)} | ${test})`;
    if (choice < 4) return test + filter() + position("[position() > 1]", "[position() mod 2 = 0]") + filter();
    if (choice > 5) return `${this.pick(AXES)}::${test}${filter()}`;
    return `${this.pick(["following", "preceding"])}-sibling::${test}${filter()}${position()}${filter()}`;
  }

  private grow(garden: Garden) {
    const { forest } = garden;
    const elements = nodesOf(forest).filter((node) => forest.kind[node] === Kind.Element);
    const parent = this.roll(3) ? this.pick(elements) : elements.at(-1);
    const content = [...forest.children(parent)].filter((child) => forest.kind[child] !== Kind.Attribute);
    const before = this.pick([...content, NONE]);
    const name = this.pick(["p", "q"]);
    const choice = this.roll(5);
    if (choice === 0) garden.text(parent, this.pick(VALUES), before);
    else if (choice > 1) garden.element(parent, this.pick(NAMES), before);
    else if (forest.child(parent, name) === NONE) garden.attribute(parent, name, this.pick(VALUES));
  }
}

export const ours = (text: string) => text.replace(/«.*?»/g, "");

/** A copy of a forest in a DOM, queried by an XPath implementation that shares no code with the rules. */
export class Oracle {
  private readonly document = new Document();
  private readonly ids = new Map();
  private readonly nodes = new Map();

  constructor({ forest, root }: Garden) {
    const { document, nodes } = this;
    for (const node of nodesOf(forest)) {
      const parent = nodes.get(forest.parent[node]);
      const kind = forest.kind[node];
      if (node === root) nodes.set(node, document);
      else if (kind === Kind.Text) nodes.set(node, parent.appendChild(document.createTextNode(forest.value(node))));
      else if (kind === Kind.Element) nodes.set(node, parent.appendChild(document.createElement(forest.nameOf(node))));
      else {
        parent.setAttribute(forest.nameOf(node), forest.value(node));
        nodes.set(node, parent.getAttributeNode(forest.nameOf(node)));
      }
      this.ids.set(nodes.get(node), node);
    }
  }

  select(path: string, from?: number): number[] {
    const found = fontoxpath.evaluateXPathToNodes(path.replace(/[«»]/g, ""), this.nodes.get(from) ?? this.document);
    return found.map((node) => this.ids.get(node));
  }

  value(node: number): string {
    return fontoxpath.evaluateXPathToString("string(.)", this.nodes.get(node));
  }
}
