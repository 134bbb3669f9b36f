import { type Forest, Kind } from "../document/forest.ts";
import type { Hierarchy, Update } from "../engine/hierarchy.ts";
import { Run } from "../engine/run.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { hasTextBelow } from "./nodes.ts";
import { type Machine, spelling, type TextTest } from "./text-tests.ts";

/** An element with more descendants than this is tested by a memoised run, not by a walk. */
const SMALL = 48;
/** The key of the run that tests for equality. */
const EQUALITIES = "=";

/** XPath's string value of a node. With `mostNodes`, it is undefined for an element that has more descendants. */
export function stringValue(forest: Forest, node: NodeId): string;
export function stringValue(forest: Forest, node: NodeId, mostNodes: number): string | undefined;
export function stringValue(forest: Forest, node: NodeId, mostNodes = Number.POSITIVE_INFINITY): string | undefined {
  if (!hasTextBelow(forest.kind[node])) return forest.value(node);
  let text = "";
  let left = mostNodes;
  for (let below = forest.firstChild[node]; below !== NONE; below = forest.following(below, node)) {
    if (left-- === 0) return undefined;
    if (forest.kind[below] === Kind.Text) text += forest.value(below);
  }
  return text;
}

/** A node's value for a message: that of a large element is left out. */
export function shortValue(forest: Forest, node: NodeId): string {
  return stringValue(forest, node, SMALL) ?? "…";
}

/** Whether a node's `shortValue` comes from its children alone. */
export function isFlat(forest: Forest, node: NodeId): boolean {
  if (forest.childCount[node] > SMALL) return true;
  return [...forest.children(node)].every((child) => forest.kind[child] !== Kind.Element);
}

/** Tests the string values of a document's nodes, at a cost that does not grow with an element's size. */
export class StringValues {
  /** By the key of a test. */
  private readonly runs = new Map<string, Run>();
  /** One run serves all the tests for equality, however many there are. */
  private readonly literals: ReturnType<typeof spelling>;
  /** The last answer of that run. */
  private spelt: { readonly node: NodeId; readonly text: string | undefined } | undefined;

  /** `literals` has the `only` of each test that will be asked. */
  constructor(
    private readonly forest: Forest,
    private readonly hierarchy: Hierarchy,
    literals: readonly string[],
  ) {
    this.literals = spelling((text) => literals.some((literal) => literal.startsWith(text)));
  }

  update(update: Update): void {
    this.spelt = undefined;
    for (const run of this.runs.values()) run.update(update);
  }

  /** The node's value, if that is quick to get. */
  small(node: NodeId): string | undefined {
    return stringValue(this.forest, node, SMALL);
  }

  /** Tests an element that is not small. */
  holds(node: NodeId, test: TextTest): boolean | undefined {
    if (test.only !== undefined) {
      const { literals } = this;
      if (this.spelt?.node !== node) this.spelt = { node, text: literals.text(this.read(node, EQUALITIES, literals)) };
      return this.spelt.text === test.only;
    }
    const stream = test.stream();
    return stream ? stream.accepts(this.read(node, test.key, stream)) : test.holds(stringValue(this.forest, node));
  }

  /** The state of a machine after an element's text. */
  private read(node: NodeId, key: string, machine: Machine): number {
    const run = this.runs.get(key) ?? this.start(machine);
    this.runs.set(key, run);
    return run.inside(node, machine.start).state;
  }

  private start(machine: Machine): Run {
    const { forest } = this;
    return new Run(this.hierarchy, {
      start: machine.start,
      open: (_, state) => state,
      close(node, _, inner, _below, out) {
        out.state = forest.kind[node] === Kind.Text ? machine.step(inner, forest.value(node)) : inner;
        out.summary = 0;
        out.fault = false;
      },
      join: () => 0,
    });
  }
}
