// The two engines against running the automaton again. Alone: bundle this file and pass it the sizes, as in `1e3 1e6`.
import { basename } from "node:path";
import { automatonLanguage, type ForestAutomaton } from "../server/src/algebra/automaton.ts";
import { normalForm } from "../server/src/algebra/normal-form.ts";
import { clusterTracker, constantTracker, type NumberedForest, type Tracker } from "../server/src/engine/tracker.ts";
import { automatonOf, combined, evenCount, permutations, singleton } from "../test/algebra/automata.ts";
import { dice, nodesOf, shapeOf } from "../test/support/shapes.ts";

const OUTLINES = ["path", "list", "random"] as const;
const RELABELS = 100_000;
const ROUNDS = 5;

interface Case {
  readonly name: string;
  readonly automaton: ForestAutomaton;
  /** Nodes get these letters at random, and a relabel moves a node to the next one. */
  readonly common: readonly number[];
  /** These are on one node each. */
  readonly rare: readonly number[];
}

/** In both, each relabel changes the value of every cluster above it, so stopping early saves nothing. */
const CASES: Case[] = [
  { name: "a product in S₃ (outside ZG)", automaton: automatonOf(3, permutations), common: [0, 1, 2], rare: [] },
  {
    name: "even a, and one b above one c (in ZG)",
    automaton: automatonOf(
      4,
      combined(singleton("b(c())"), evenCount, (outline, even) => outline && even),
    ),
    common: [0, 3],
    rare: [1, 2],
  },
];

interface EngineRow {
  readonly language: string;
  readonly engine: "cluster" | "constant";
  readonly outline: string;
  readonly nodes: number;
  /** Nanoseconds a node, from an array of parents to the first verdict. */
  readonly build: number;
  /** Nanoseconds for one relabel of a random node and the verdict after it. */
  readonly relabel: number;
  /** Nanoseconds for running the automaton on the whole forest. */
  readonly rerun: number;
}

/** Measures both engines on a path, a flat list and a random tree of each size, and prints a Markdown table. */
export function benchEngines(sizes: readonly number[] = [1e3, 1e4, 1e5, 1e6, 1e7], print = console.log): EngineRow[] {
  // A first pass that is thrown away, so that the smallest size does not time the compiler.
  for (const each of CASES) measure(each, "random", 20_000);
  print("| language | shape | nodes | engine | build, ns a node | relabel, ns | run again, µs | times faster |");
  print("| --- | --- | ---: | --- | ---: | ---: | ---: | ---: |");
  const rows: EngineRow[] = [];
  for (const each of CASES) {
    for (const outline of OUTLINES) {
      for (const row of sizes.flatMap((size) => measure(each, outline, size))) {
        const figures = [row.build, row.relabel, row.rerun / 1000, row.rerun / row.relabel].map(rounded);
        print(`| ${[row.language, outline, rounded(row.nodes), row.engine, ...figures].join(" | ")} |`);
        rows.push(row);
      }
    }
  }
  return rows;
}

function measure(each: Case, outline: (typeof OUTLINES)[number], nodes: number): EngineRow[] {
  const language = automatonLanguage(each.automaton);
  const form = normalForm(language);
  const engines = new Map<EngineRow["engine"], (forest: NumberedForest) => Tracker>();
  engines.set("cluster", (forest) => clusterTracker(language, forest));
  if (form) engines.set("constant", (forest) => constantTracker(form, forest));

  const roll = dice(nodes);
  const parents = parentsOf(outline, nodes);
  const letters = new Uint8Array(nodes).map((_, node) => each.rare[node] ?? each.common[roll(each.common.length)]);
  const repeats = Math.ceil(1e6 / nodes);
  const rerun = nanoseconds(repeats, fullRun(each.automaton, { parents, letters }));

  return [...engines].map(([engine, track]) => {
    let tracker = track({ parents: [], letters: [] });
    const plant = (): void => {
      tracker = track({ parents, letters });
    };
    // One build of the largest forests takes seconds, which is long enough to time.
    const build = nanoseconds(Math.ceil(repeats / 10), plant, nodes > 1e6 ? 1 : ROUNDS);
    const times = Array.from({ length: ROUNDS }, () => timeRelabels(tracker, each, letters, roll));
    if (tracker.accepted() !== fullRun(each.automaton, { parents, letters })()) throw new Error("The verdicts differ.");
    return { language: each.name, engine, outline, nodes, build: build / nodes, relabel: median(times), rerun };
  });
}

function timeRelabels(tracker: Tracker, each: Case, letters: Uint8Array, roll: (bound: number) => number): number {
  const nodes = new Int32Array(RELABELS).map(() => each.rare.length + roll(letters.length - each.rare.length));
  const next = nodes.map((node) => {
    letters[node] = each.common[(each.common.indexOf(letters[node]) + 1) % each.common.length];
    return letters[node];
  });
  const start = cpuNanoseconds();
  for (let index = 0; index < RELABELS; index++) {
    tracker.relabel(nodes[index], next[index]);
    tracker.accepted();
  }
  return (cpuNanoseconds() - start) / RELABELS;
}

/** A shape's parents, with its nodes numbered in document order as a parser would number them. */
function parentsOf(outline: (typeof OUTLINES)[number], size: number): Int32Array {
  const shape = shapeOf(outline, size);
  const nodes = Int32Array.from(nodesOf(shape));
  const numbers = new Int32Array(shape.bound).fill(-1);
  for (let index = 0; index < size; index++) numbers[nodes[index]] = index;
  return nodes.map((node) => numbers[shape.parent[node]]);
}

/**
 * The baseline. The forest is laid out beforehand in post-order, so that a run reads two arrays from end to end,
 * follows no link, and makes two table look-ups a node.
 */
function fullRun(automaton: ForestAutomaton, forest: NumberedForest): () => boolean {
  const size = forest.parents.length;
  const [depths, letters] = [new Int32Array(size), new Uint8Array(size)];
  const open: number[] = [];
  for (let node = 0, closed = 0; node <= size; node++) {
    while (open.length > 0 && (node === size || open[open.length - 1] !== forest.parents[node])) {
      letters[closed] = forest.letters[open.pop() as number];
      depths[closed++] = open.length;
    }
    open.push(node);
  }

  const [vertical, horizontal] = [automaton.vertical, automaton.horizontal].map(packed);
  const stack = new Uint8Array(size + 1);
  return () => automaton.final[run(depths, letters, vertical, horizontal, automaton.initial, stack)];
}

/** A transition table with rows of 256 entries. */
function packed(rows: readonly (readonly number[])[]): Uint8Array {
  const table = new Uint8Array(rows.length << 8);
  for (const [state, row] of rows.entries()) table.set(row, state << 8);
  return table;
}

/** `state` is that of the siblings read so far at depth `open`; `stack` holds those of the depths above. */
function run(
  depths: Int32Array,
  letters: Uint8Array,
  vertical: Uint8Array,
  horizontal: Uint8Array,
  initial: number,
  stack: Uint8Array,
): number {
  let state = initial;
  for (let node = 0, open = 0; node < depths.length; node++) {
    const depth = depths[node];
    let below = initial;
    if (depth < open) {
      below = state;
      state = stack[--open];
    }
    for (; open < depth; state = initial) stack[open++] = state;
    state = horizontal[(state << 8) | vertical[(below << 8) | letters[node]]];
  }
  return state;
}

/** The median, over some rounds, of the mean time of `repeats` calls. */
function nanoseconds(repeats: number, action: () => unknown, rounds = ROUNDS): number {
  const times = Array.from({ length: rounds }, () => {
    const start = cpuNanoseconds();
    for (let left = repeats; left > 0; left--) action();
    return (cpuNanoseconds() - start) / repeats;
  });
  return median(times);
}

function cpuNanoseconds(): number {
  const { user, system } = process.cpuUsage();
  return 1000 * (user + system);
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

function rounded(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

if (basename(process.argv[1] ?? "").startsWith("engine.")) {
  const sizes = process.argv.slice(2).map(Number);
  benchEngines(sizes.length > 0 ? sizes : undefined);
}
