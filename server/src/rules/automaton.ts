import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { closest, code, didYouMean, list } from "../support/wording.ts";
import { FALSE, type Signal, TRUE } from "./circuit.ts";
import { Mistake } from "./fault.ts";
import type { Nodes } from "./nodes.ts";
import { Bus, chooseWord, constant, lookUp, type Word, widthFor } from "./words.ts";

/** The most states of either kind in an automaton. */
const MOST_STATES = 4096;
const KEYS = ["initial", "final", "vertical", "horizontal"];

/** Whether the automaton in a file accepts a node's children. A `Mistake` that it throws is a span of that file. */
export function compileAutomaton(nodes: Nodes, document: Document): Signal {
  const { circuit, principal } = nodes;
  const { final, vertical, horizontal } = readAutomaton(document);
  const words = (count: number): Word[] =>
    Array.from({ length: count }, (_, state) => constant(state, widthFor(count)));
  const [rows, trees] = [words(final.length), words(horizontal[0].length)];

  const bus = Bus.one(circuit, true, rows[0].length);
  const { entry, back } = bus;
  const treeOf = (name: string): Word =>
    lookUp(
      circuit,
      back,
      vertical.map((row) => trees[row.get(name) ?? row.get("*") ?? 0]),
    );
  let tree = treeOf("*");
  for (const name of new Set(vertical.flatMap((row) => [...row.keys()]))) {
    if (name === "*") continue;
    const named = nodes.named({ type: "name", name, quoted: name.includes(":"), from: 0, to: 0 });
    tree = chooseWord(circuit, named, treeOf(name), tree);
  }
  const next = lookUp(
    circuit,
    entry,
    horizontal.map((row) =>
      lookUp(
        circuit,
        tree,
        row.map((state) => rows[state]),
      ),
    ),
  );
  bus.send(chooseWord(circuit, principal, next, back), chooseWord(circuit, principal, rows[0], entry));
  const accepts = lookUp(
    circuit,
    back,
    final.map((is) => [is ? TRUE : FALSE]),
  )[0];
  return circuit.choose(circuit.or(principal, circuit.root), accepts, final[0] ? TRUE : FALSE);
}

/** The tables of an automaton's file, with states as numbers and the initial one 0. It throws a `Mistake`. */
export function readAutomaton(document: Document): ReturnType<AutomatonFile["read"]> {
  return new AutomatonFile(document).read();
}

class AutomatonFile {
  constructor(private readonly document: Document) {}

  read(): { final: boolean[]; vertical: Map<string, number>[]; horizontal: number[][] } {
    const { forest } = this.document;
    const top = forest.firstChild[NONE];
    const parts = this.table(
      top,
      KEYS,
      "An automaton is an object with `initial`, `final`, `vertical` and `horizontal`.",
    );
    const [initial, finals, vertical, horizontal] = parts;
    const declared = [...this.members(horizontal, "`horizontal` is an object with a row for each state.").keys()];
    const start = declared[this.state(initial, declared)];
    const states = this.limited(horizontal, [...new Set([start, ...declared])]);
    if (forest.kind[finals] !== Kind.Array) this.fail(finals, '`final` is a list of states, such as `["even"]`.');
    const final = new Set(Array.from(forest.children(finals), (node) => this.state(node, states)));

    const rows = this.table(horizontal, states, "");
    const rowShape = "A row of `horizontal` is an object from a tree's state to the next state.";
    const trees = this.limited(horizontal, [
      ...new Set(rows.flatMap((row) => [...this.members(row, rowShape).keys()])),
    ]);
    const letters = this.table(vertical, states, "`vertical` is an object with a row for each state of `horizontal`.");
    return {
      final: states.map((_, state) => final.has(state)),
      vertical: letters.map((row) => {
        const targets = this.members(row, "A row of `vertical` is an object from a name to a tree's state.");
        if (!targets.has("*")) this.fail(row, "This row does not say what other names do. Add `*` to it.");
        return new Map(Array.from(targets, ([name, node]) => [name, this.state(node, trees)]));
      }),
      horizontal: rows.map((row) => this.table(row, trees, rowShape).map((node) => this.state(node, states))),
    };
  }

  /** The members of an object that must have just these keys, in their order. */
  private table(node: NodeId, keys: readonly string[], shape: string): NodeId[] {
    const members = this.members(node, shape);
    for (const [key, member] of members) {
      if (keys.includes(key) || (keys === KEYS && /^(\$schema|description)$/.test(key))) continue;
      this.fail(member, `${code(key)} does not belong here.${this.advice(key, keys)}`);
    }
    return keys.map((key) => members.get(key) ?? this.fail(node, `This object has no ${code(key)}. Add it.`));
  }

  private members(node: NodeId, shape: string): Map<string, NodeId> {
    const { forest } = this.document;
    if (node === NONE || forest.kind[node] !== Kind.Object) this.fail(node, shape);
    return new Map(Array.from(forest.children(node), (member) => [forest.nameOf(member), member]));
  }

  private state(node: NodeId, states: readonly string[]): number {
    const { forest } = this.document;
    if (forest.kind[node] < Kind.String) this.fail(node, "A state is named by a string.");
    const name = forest.value(node);
    if (states.includes(name)) return states.indexOf(name);
    const message = `\`horizontal\` has no state ${code(name)} of this kind.${this.advice(name, states)}`;
    throw new Mistake(this.document.span(node, "value"), message);
  }

  private limited(node: NodeId, states: string[]): string[] {
    if (states.length > MOST_STATES) this.fail(node, `An automaton has at most ${MOST_STATES} states of each kind.`);
    return states;
  }

  private advice(name: string, known: readonly string[]): string {
    if (known.length === 0) return " Add it there.";
    return didYouMean(closest(name, known)) || ` Write ${list(known.map((key) => code(key)))}.`;
  }

  private fail(node: NodeId, message: string): never {
    throw new Mistake(node === NONE ? { from: 0, to: 0 } : this.document.span(node, "head"), message);
  }
}
