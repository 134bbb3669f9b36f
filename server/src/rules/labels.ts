import type { Forest } from "../document/forest.ts";
import type { NameId } from "../document/names.ts";
import type { Hierarchy, Update } from "../engine/hierarchy.ts";
import type { Label, Labelling } from "../engine/labelling.ts";
import { MarkedAncestors } from "../engine/locate-ancestors.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { grown, resized } from "../support/arrays.ts";
import type { Job } from "../support/job.ts";
import type { Facts, TextAtom } from "./alphabet.ts";
import { hasTextBelow } from "./nodes.ts";
import type { Rule } from "./rule.ts";
import { StringValues } from "./string-values.ts";

/** How many nodes a build labels between two pauses. */
const SLICE = 32_768;

/** The results of tests, by `keyOf`. A test that fails is left out, and one past its budget is undefined. */
type Results = ReadonlyMap<string, true | undefined>;

/** A class of nodes, which the value tests that apply to it may split further. */
interface Class {
  readonly kind: number;
  readonly root: boolean;
  readonly results: Results;
  /** The tests that are still to be run, the next one first. */
  readonly tests: readonly TextAtom[];
  /** By the next test's result: fails, passes, undecided. */
  readonly parts: Class[];
  /** Whether its nodes are tested on all the text below them. */
  readonly watched: boolean;
  /** Set when no test is left. */
  readonly label: Label;
}

const keyOf = ({ type, test }: TextAtom): string => `${type} ${test.key}`;
const distinct = (atoms: readonly TextAtom[]): TextAtom[] => [
  ...new Map(atoms.map((atom) => [keyOf(atom), atom])).values(),
];

/** The label of each node: its class under all the tests of all the rules of a document. */
export class Labels implements Labelling {
  labels = new Int32Array(0);
  /** How many times a node's label was worked out. */
  work = 0;
  /** The nodes on which some regular expression took too much work. */
  readonly undecided = new Set<NodeId>();

  private readonly byLabel: Class[] = [];
  private readonly nameTests: readonly TextAtom[];
  /** By name: its index in `nameResults`, plus one. */
  private nameClasses = new Int32Array(16);
  private readonly nameResults: Results[] = [];
  private readonly nameIndices = new Map<string, number>();
  /** By name class, then at 2 × kind, plus one for a root. */
  private readonly heads: Class[][] = [];
  private readonly values: StringValues;
  private readonly watched: MarkedAncestors;
  private readonly doubtful: boolean[] = [];
  /** By rule, then by label: what `factsOf` has been asked for. */
  private readonly facts = new Map<Rule, Facts[]>();

  constructor(
    private readonly rules: readonly Rule[],
    private readonly forest: Forest,
    hierarchy: Hierarchy,
  ) {
    const atoms = rules.flatMap((rule) => rule.circuit.atoms).filter((atom) => "test" in atom);
    this.nameTests = distinct(atoms.filter((atom) => atom.type !== "value"));
    const literals = atoms.flatMap(({ type, test }) => (type === "value" ? (test.only ?? []) : []));
    this.values = new StringValues(forest, hierarchy, literals);
    this.watched = new MarkedAncestors(hierarchy);
  }

  /** The number of labels so far. */
  get count(): number {
    return this.byLabel.length;
  }

  *build(): Job {
    const { forest } = this;
    this.labels = new Int32Array(forest.parent.length);
    for (let from = 1; from < forest.bound; from += SLICE) {
      if (from > 1) yield;
      const to = Math.min(forest.bound, from + SLICE);
      for (let node = from; node < to; node++) if (forest.has(node)) this.label(node);
    }
  }

  /** Follows a change, and returns it with just the nodes whose label changed as `relabelled`. */
  update(update: Update): Update {
    this.labels = resized(this.labels, this.forest.parent.length);
    this.values.update(update);
    this.watched.update(update);
    for (const node of update.removed) this.undecided.delete(node);
    const suspects = this.watched.around(update);
    for (const node of update.relabelled) suspects.add(node);
    for (const node of update.added) this.label(node);
    const relabelled: NodeId[] = [];
    for (const node of suspects) {
      const old = this.labels[node];
      this.undecided.delete(node);
      if (this.byLabel[old].watched && !this.head(node).watched) this.watched.set(node, false);
      if (this.label(node) !== old) relabelled.push(node);
    }
    return { ...update, relabelled };
  }

  factsOf(rule: Rule, label: Label): Facts {
    const known = this.facts.get(rule) ?? [];
    this.facts.set(rule, known);
    known[label] ??= factsOf(rule, this.byLabel[label]);
    return known[label];
  }

  letterOf(rule: Rule, label: Label): number {
    const known = this.byLabel[label];
    return rule.alphabet.letterOf(known.kind, factsOf(rule, known));
  }

  /** A test of the rule that took too much work on a node. */
  undecidedTest(rule: Rule, node: NodeId): TextAtom | undefined {
    const { results } = this.byLabel[this.labels[node]];
    const tests = rule.circuit.atoms.filter((atom) => "test" in atom);
    return tests.find((atom) => results.has(keyOf(atom)) && !results.get(keyOf(atom)));
  }

  private label(node: NodeId): Label {
    let known = this.head(node);
    if (known.watched) this.watched.set(node, true);
    const value = known.tests.length > 0 ? this.values.small(node) : "";
    while (known.tests.length > 0) {
      const { test } = known.tests[0];
      const holds = value === undefined ? this.values.holds(node, test) : test.holds(value);
      known = known.parts[holds === undefined ? 2 : Number(holds)] ?? this.split(known, holds);
    }
    if (this.doubtful[known.label]) this.undecided.add(node);
    this.work++;
    this.labels[node] = known.label;
    return known.label;
  }

  /** The class of a node before any value test. */
  private head(node: NodeId): Class {
    const { forest } = this;
    const name = forest.name[node];
    const named = (name < this.nameClasses.length && this.nameClasses[name]) || this.classify(name);
    const kind = forest.kind[node];
    const root = forest.parent[node] === NONE;
    return this.heads[named - 1][2 * kind + Number(root)] ?? this.addHead(named - 1, kind, root);
  }

  private addHead(named: number, kind: number, root: boolean): Class {
    const known = { kind, root, results: this.nameResults[named] };
    const tests = distinct(this.rules.flatMap((rule) => rule.alphabet.valueTests(kind, factsOf(rule, known))));
    const head = this.add({ ...known, tests, watched: tests.length > 0 && hasTextBelow(kind) });
    this.heads[named][2 * kind + Number(root)] = head;
    return head;
  }

  private split(whole: Class, holds: boolean | undefined): Class {
    const results = new Map(whole.results);
    if (holds !== false) results.set(keyOf(whole.tests[0]), holds);
    const part = this.add({ ...whole, results, tests: whole.tests.slice(1) });
    whole.parts[holds === undefined ? 2 : Number(holds)] = part;
    return part;
  }

  private add({ kind, root, results, tests, watched }: Omit<Class, "parts" | "label">): Class {
    const added = { kind, root, results, tests, watched, parts: [], label: tests.length === 0 ? this.count : -1 };
    if (tests.length > 0) return added;
    this.byLabel.push(added);
    this.doubtful.push([...results.values()].includes(undefined));
    return added;
  }

  private classify(name: NameId): number {
    const { names } = this.forest;
    const parts = { name: names.text(name), local: names.local(name), namespace: names.namespace(name), value: "" };
    const results = new Map<string, true | undefined>();
    let key = "";
    for (let index = 0; index < this.nameTests.length; index++) {
      const atom = this.nameTests[index];
      const holds = atom.test.holds(parts[atom.type]);
      if (holds === false) continue;
      results.set(keyOf(atom), holds);
      key += `${index}${holds}`;
    }
    if (!this.nameIndices.has(key)) {
      this.nameIndices.set(key, this.nameResults.push(results));
      this.heads.push([]);
    }
    this.nameClasses = grown(this.nameClasses, name + 1);
    this.nameClasses[name] = this.nameIndices.get(key) as number;
    return this.nameClasses[name];
  }
}

function factsOf(rule: Rule, { kind, root, results }: Pick<Class, "kind" | "root" | "results">): Facts {
  return rule.alphabet.factsOf(kind, root, (atom) => results.get(keyOf(atom)) === true);
}
