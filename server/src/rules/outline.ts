import { FALSE, type Signal, TRUE } from "./circuit.ts";
import { Mistake } from "./fault.ts";
import type { Nodes } from "./nodes.ts";
import { Scanner } from "./scanner.ts";
import type { Expression } from "./syntax.ts";
import { Bus, chooseWord, constant, lookUp, widthFor } from "./words.ts";

/** The most nodes in an outline. */
const MOST_NODES = 32;

/** A run of sibling trees, each spelt as its name's signal and its children in brackets. */
type Trees = readonly string[];

/**
 * Whether a node's descendants, less those that the outline does not name, are the outline. A bus carries what is
 * left of each run of siblings: one of the outline's own runs of siblings, or else a state that never recovers.
 */
export function compileOutline(nodes: Nodes, literal: Extract<Expression, { type: "string" }>): Signal {
  const { circuit } = nodes;
  const { names, lists } = read(nodes, literal);
  const runs = new Map<string, number>([["", 0]]);
  for (const trees of lists) {
    for (let from = 0; from < trees.length; from++) {
      for (let to = from + 1; to <= trees.length; to++) {
        const run = trees.slice(from, to).join("");
        if (!runs.has(run)) runs.set(run, runs.size);
      }
    }
  }
  const spellings = [...runs.keys(), "?"];
  const words = spellings.map((_, state) => constant(state, widthFor(spellings.length)));
  const wordOf = (run: string) => words[runs.get(run) ?? runs.size];

  const bus = Bus.one(circuit, false, words[0].length);
  const tree = [...names].reduce((other, name) => {
    const wrapped = lookUp(
      circuit,
      bus.back,
      spellings.map((inner) => wordOf(`${name}(${inner})`)),
    );
    return chooseWord(circuit, name, wrapped, other);
  }, bus.back);
  const { entry } = bus;
  const joined = spellings.map((left) =>
    lookUp(
      circuit,
      entry,
      spellings.map((right) => wordOf(left + right)),
    ),
  );
  bus.send(lookUp(circuit, tree, joined));
  const whole = lists[lists.length - 1].join("");
  return lookUp(
    circuit,
    bus.back,
    spellings.map((run) => [run === whole ? TRUE : FALSE]),
  )[0];
}

/** The outline's names, and its lists of siblings with the top one last. */
function read(nodes: Nodes, literal: Extract<Expression, { type: "string" }>): { names: Set<Signal>; lists: Trees[] } {
  const scanner = new Scanner(literal.value);
  const names = new Set<Signal>();
  const lists: Trees[] = [];
  let count = 0;
  const siblings = (): Trees => {
    const trees: string[] = [];
    while (!scanner.done && !scanner.peek(")")) {
      const test = scanner.takeNameTest() ?? scanner.expected("a name, as in `header(nav) main`");
      if (test.name === undefined) throw new Mistake(test, "An outline lists names. Leave out what may be anything.");
      if (++count > MOST_NODES) throw new Mistake(test, `An outline has at most ${MOST_NODES} nodes. Split it.`);
      const name = nodes.element(test);
      names.add(name);
      trees.push(`${name}(${scanner.peek("(") ? scanner.bracketed("(", siblings).join("") : ""})`);
    }
    lists.push(trees);
    return trees;
  };
  try {
    if (siblings().length === 0 && scanner.done) scanner.fail("This outline is empty. Write one such as `a(b c) d`.");
    if (!scanner.done) scanner.fail("This bracket closes nothing. Remove it.");
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const from = Math.min(literal.from + 1 + error.span.from, literal.to - 1);
    throw new Mistake({ from, to: literal.from + 1 + error.span.to }, error.message);
  }
  return { names, lists };
}
