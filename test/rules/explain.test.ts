import { join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { runExamples } from "../../server/src/checker/examples.ts";
import { explain } from "../../server/src/cli/explain.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { check } from "../../server/src/library.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";

const folder = resolve(import.meta.dirname, "../../examples/paper");
beforeAll(loadGrammars);

/** The rules of examples/paper, or one rule in their place. */
function load(rule?: object) {
  const workspace = new Workspace({ roots: [folder] });
  if (rule) workspace.overlay(join(folder, "hedgerow.yaml"), JSON.stringify({ rules: { rule } }));
  const project = workspace.project(folder);
  expect([...project.config.faults, ...project.rules.faults]).toEqual([]);
  const configured = [...project.config.rules.values()];
  return { project, configured, rules: configured.flatMap((each) => project.rules.compile(each) ?? []) };
}

const asJson = (rule?: object, tables = false) => JSON.parse(explain(load(rule).rules, { format: "json", tables }));
const asText = (rule: object, tables = false) => explain(load(rule).rules, { format: "text", tables });

test("the paper's languages pass their examples", () => {
  const { project, configured, rules } = load();
  const results = configured.flatMap((each, index) => runExamples(each, rules[index], project));
  expect(new Set(results.map(({ rule }) => rule)).size).toBe(7);
  expect(results.filter(({ outcome }) => outcome !== "passed")).toEqual([]);
});

test("the paper's languages get the paper's verdicts", () => {
  expect(asJson()).toMatchObject([
    { rule: "even-count", engine: "constant", almostCommutative: true, horizontal: 2, vertical: 2, rareLetters: [] },
    { rule: "even-count-automaton", engine: "constant", almostCommutative: true, horizontal: 2, vertical: 2 },
    { rule: "antichain", engine: "cluster", almostCommutative: false, horizontal: 3, vertical: 4, lowerBound: true },
    { rule: "marked-ancestor", engine: "cluster", almostCommutative: false, lowerBound: true },
    { rule: "prefix-parity", engine: "cluster", almostCommutative: false, lowerBound: false },
    { rule: "a-followed-by-b", engine: "cluster", almostCommutative: false, neutralLetters: [], lowerBound: false },
    { rule: "page-outline", engine: "constant", almostCommutative: true, neutralLetters: ["*"], lowerBound: false },
  ]);
});

test("outside ZG with a neutral letter, it gives a witness and the conditional bound", () => {
  expect(asText({ forbid: "//a//a" }).split("\n").slice(0, 7)).toEqual([
    "rule",
    "  Runs on the cluster engine: the verdict after a relabel takes O(log n / log log n) in tabulated clusters.",
    "  Its syntactic forest algebra has |H| = 3 and |V| = 4.",
    "  It is not almost-commutative: v = `a □` equals v^(ω+1) but does not commute with w = `a(□)`.",
    "  One order is accepted: `a a`, as in `<root><a/><a/></root>`.",
    "  The other is rejected: `a(a)`, as in `<root><a><a/></a></root>`.",
    "  Neutral letters: `*`. So constant time is impossible if the prefix-U1 conjecture holds.",
  ]);
});

test.each([{ forbid: "//a[following-sibling::*[1][self::b]]" }, { automaton: "prefix-parity.json" }])(
  "without a neutral letter that can have children, it claims no lower bound: %o",
  (rule) => {
    expect(asText(rule)).toContain("the test says nothing on whether constant time is possible.");
    expect(asText(rule)).not.toContain("impossible");
  },
);

test("in ZG, it names the rare letters", () => {
  expect(asText({ require: "outline('a(b b) c')" })).toContain("fewer than 2 of `a` or `c`; fewer than 3 of `b`.");
});

test.each([
  [{ require: "count(//a) <= 5000" }, "is past the budget"],
  [{ unique: "//@id" }, "is not regular"],
])("it says what it does not know: %o", (rule, reason) => {
  const unknown = { engine: "cluster", almostCommutative: null, horizontal: null, vertical: null, tables: null };
  expect(asJson(rule, true)).toMatchObject([unknown]);
  expect(asText(rule)).toContain(reason);
});

test.each([
  { forbid: "//img[not(@alt) or @alt = '']" },
  { each: "//note", require: "ancestor::section" },
  { each: "/items/*", require: "price > 0" },
  { each: "//*[type = 'array']", require: "items" },
  { each: "//s", children: "t, p+" },
  { forbid: "//a[@href = '<\"&>']/b" },
  { forbid: "//*[name() = '$ref']/*" },
])("a witness's documents get their verdicts from `check`: %o", async (rule) => {
  const { format, accepted, rejected } = asJson(rule)[0].witness.documents;
  const options = { file: `witness.${format}`, configText: JSON.stringify({ rules: { rule } }) };
  expect(await check(accepted, options)).toEqual([]);
  expect(new Set((await check(rejected, options)).map((finding) => finding.rule))).toEqual(new Set(["rule"]));
});

test.each([
  // As `//a//a`.
  [{ forbid: "//*[matches(name(), '^h[1-6]$')]//*[matches(name(), '^h[1-6]$')]" }, false, 3, 4],
  [{ require: "count(//@*[matches(., '^[^\\w -/]{3}[b-y]$')]) mod 3 = 0" }, true, 3, 3],
  // No node passes all the tests.
  [{ forbid: "//a[matches(name(), '^h[1-6]$')]" }, true, 1, 1],
  [{ forbid: "//@a[matches(., '^\\d+$')][contains(., 'x')][type() != 'number']" }, true, 1, 1],
  // Some node does, though no test's own samples do.
  [{ forbid: "//@a[matches(., '^\\d$')][. != '0'][. != '9']" }, true, 2, 2],
  [{ forbid: "//a[starts-with(name(), 'svg')]" }, true, 2, 2],
  [{ forbid: "//*[type() = 'number'][. = '1.0']" }, true, 2, 2],
  // Whether one does is not known.
  [{ forbid: "//@a[matches(., '^(?=q)z')]" }, true, null, null],
  [{ forbid: "//a[matches(., '^(?=q)z')]//b" }, null, null, null],
  [{ require: "count(//a) <= 1000" }, true, 1002, 1002],
  [{ require: "count(//a) mod 4 = 0 and count(//b) mod 9 = 1 and count(//c) mod 7 != 0" }, true, 252, 252],
])("its sizes are exact or unknown: %o", (rule, almostCommutative, horizontal, vertical) => {
  expect(asJson(rule)).toMatchObject([{ almostCommutative, horizontal, vertical }]);
});

test("it prints the five operation tables", () => {
  const text = asText({ forbid: "//a//a" }, true);
  expect(text).toContain("  v1   v3   a(□)\n");
  expect(text).toContain("  ⊙VH  h0   h1   h2\n  v0   h0   h1   h2\n  v1   h1   h2   h2\n  v2   h1   h1   h2\n");
  const [{ tables }] = asJson({ forbid: "//a//a" }, true);
  expect(Object.keys(tables.operations)).toEqual(["⊕HH", "⊕HV", "⊕VH", "⊙VV", "⊙VH"]);
  expect(tables.operations["⊙VV"].v1).toEqual({ v0: "v1", v1: "v3", v2: "v3", v3: "v3" });
  expect(asText({ require: "count(//a) <= 300" }, true)).toContain("Tables are printed only up to |V| = 200.");
});
