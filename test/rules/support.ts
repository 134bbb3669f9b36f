import { expect } from "vitest";
import { subjectOf } from "../../server/src/checker/subject.ts";
import { Forest, Kind } from "../../server/src/document/forest.ts";
import { Names } from "../../server/src/document/names.ts";
import { Hierarchy } from "../../server/src/engine/hierarchy.ts";
import { NONE } from "../../server/src/engine/shape.ts";
import { attachRules, compileRule } from "../../server/src/rules/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { openDocument } from "../support/editing.ts";
import { nodesOf } from "../support/shapes.ts";

const STRINGS = ["when", "each", "forbid", "require", "children", "unique", "refersTo"];
const resourceOf = (text: string, file = "hedgerow.yaml") => ({ url: `file:///${file}`, file, text });
const whole = (text: string) => ({ resource: resourceOf(text), from: 0, to: text.length });

/** A rule's definition from plain strings, each of which stands alone in a file. */
export function define({ automaton, namespaces = {}, ...fields }) {
  const written = STRINGS.filter((key) => key in fields).map((key) => [
    key,
    { text: fields[key], place: whole(fields[key]) },
  ]);
  const json = typeof automaton === "string" ? automaton : JSON.stringify(automaton);
  return {
    id: "rule",
    place: whole("rule"),
    severity: "error",
    namespaces: new Map(Object.entries(namespaces)),
    ...fields,
    ...Object.fromEntries(written),
    automaton: automaton && { resource: resourceOf(json, "automaton.json"), document: openDocument("json", json) },
  };
}

export function ruleOf(fields) {
  const { rule, faults } = compileRule(define(fields));
  expect(
    faults.map((fault) => fault.message),
    JSON.stringify(fields),
  ).toEqual([]);
  return rule;
}

/**
 * Checks that a rule's findings are on just the heads that have carets under them, on every engine, and returns the
 * findings in the order of the text.
 */
export function check(fields, format, fixture: string) {
  const lines: string[] = [];
  const expected: string[] = [];
  for (const line of fixture.replace(/^\n/, "").split("\n")) {
    if (!/^[ ^]*\^[ ^]*$/.test(line)) lines.push(line);
    else
      for (const carets of line.matchAll(/\^+/g)) expected.push(`${lines.length}:${carets.index}+${carets[0].length}`);
  }
  const document = openDocument(format, lines.join("\n"));
  expect(document.faults()).toEqual([]);
  const rule = ruleOf(fields);
  const [batch, live, flowing] = [false, true, false].map((live, run) => {
    rule.outgrown = run === 2;
    const subject = subjectOf(document, format, live);
    return finish(attachRules([rule], subject))
      .findings(Number.POSITIVE_INFINITY)
      .sort((a, b) => subject.compare(a.node, b.node));
  });
  const places = batch.map(({ node }) => {
    const { from, to } = document.span(node, "head");
    const { line, character } = document.text.positionAt(from);
    return `${line + 1}:${character}+${to - from}`;
  });
  expect(places).toEqual(expected);
  expect(live).toEqual(batch);
  expect(flowing).toEqual(batch);
  return batch;
}

/** A forest that a test builds and edits by hand, with rules resident on it. */
export class Garden {
  readonly forest = new Forest(new Names());
  readonly root = this.forest.add(NONE, NONE, Kind.Document);
  hierarchy: Hierarchy;
  check;
  private order: Map<number, number> | undefined;

  element(parent: number, name: string, before = NONE) {
    return this.forest.add(parent, before, Kind.Element, this.forest.names.intern(name, ""));
  }

  attribute(parent: number, name: string, value: string) {
    const { forest } = this;
    return forest.add(parent, forest.firstChild[parent], Kind.Attribute, forest.names.intern(name, ""), value);
  }

  text(parent: number, value: string, before = NONE) {
    return this.forest.add(parent, before, Kind.Text, 0, value);
  }

  rename(node: number, name: string) {
    const { forest } = this;
    forest.relabel(node, forest.kind[node], forest.names.intern(name, ""), forest.value(node));
  }

  setValue(node: number, value: string) {
    this.forest.relabel(node, this.forest.kind[node], this.forest.name[node], value);
  }

  /** `k` is the size of clusters: a small one gives a small forest many levels. */
  attach(rules, { live = false, k = undefined } = {}) {
    const { forest } = this;
    forest.takeChange();
    this.hierarchy = new Hierarchy(forest, k);
    const compare = (a, b) => {
      this.order ??= new Map(nodesOf(forest).map((node, index) => [node, index]));
      return this.order.get(a) - this.order.get(b);
    };
    this.check = finish(attachRules(rules, { format: "xml", forest, hierarchy: this.hierarchy, live, compare }));
    return this.findings();
  }

  /** Tells the rules of the edits so far. */
  commit(most?: number) {
    this.order = undefined;
    this.check.update(this.hierarchy.update(this.forest.takeChange()));
    return this.findings(most);
  }

  findings(most = Number.POSITIVE_INFINITY) {
    return this.check.findings(most);
  }
}
