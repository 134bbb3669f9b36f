import fc from "fast-check";
import { expect, test } from "vitest";
import { compileRule } from "../../server/src/rules/index.ts";
import { nodesOf } from "../support/shapes.ts";
import { Oracle, ours, Random } from "./random.ts";
import { define } from "./support.ts";

// Set these for a longer search.
const RUNS = Number(process.env.RUNS ?? 60);
const SEED = Number(process.env.SEED ?? 7);
const sorted = (nodes: number[]) => nodes.toSorted((a, b) => a - b);

/** Compares a random rule with the path that selects its failing nodes, on a random document and after edits. */
function agrees(invent: (random: Random) => { rule: object; failing: string }, live = false, outgrown = false) {
  let compiled = 0;
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (seed) => {
      const random = new Random(seed);
      const { rule: fields, failing } = invent(random);
      const { rule, faults } = compileRule(define(fields));
      if (!rule) return void expect(faults[0].message, failing).toMatch(/limit on a rule's size/);
      compiled++;
      rule.outgrown = outgrown;
      const garden = random.garden(random.roll(40));
      let findings = garden.attach([rule], { live, k: 3 + random.roll(6) });
      for (let round = 0; round < 5; round++) {
        const first = garden.forest.firstChild[garden.root];
        const expected = new Oracle(garden).select(failing).map((node) => (node === garden.root ? first : node));
        expect(sorted(findings.map(({ node }) => node)), failing).toEqual(sorted(expected));
        expect(findings.every((finding) => finding.rule === "rule")).toBe(true);
        random.edit(garden);
        findings = garden.commit();
      }
    }),
    { seed: SEED, numRuns: RUNS },
  );
  expect(compiled).toBeGreaterThan(0.95 * RUNS);
}

test("`forbid` selects what XPath selects", () => {
  agrees((random) => {
    const path = random.path(2, "//");
    return { rule: { forbid: ours(path) }, failing: path };
  });
});

test("`require` fails where XPath says that the condition is false", () => {
  agrees((random) => {
    const [each, condition] = [random.pick(["//*", "//node()", "//a"]), random.condition(2)];
    return { rule: { each, require: ours(condition) }, failing: `${each}[not(${condition})]` };
  });
});

test("`count` counts the distinct nodes of a path in any direction", () => {
  agrees((random) => {
    const condition = `count(${random.path(1)}) ${random.pick(["mod 2 = 0", "mod 3 = 1", "> 1", "= 3", "< 300"])}`;
    return { rule: { each: "//*", require: ours(condition) }, failing: `//*[not(${condition})]` };
  });
});

test("a rule that runs without its algebra agrees with XPath", () => {
  const invent = (random) => {
    const condition = `${random.condition(2)} and count(${random.path(1)}) mod 3 != 1`;
    return { rule: { each: "//node()", require: ours(condition) }, failing: `//node()[not(${condition})]` };
  };
  agrees(invent, false, true);
});

test("conditions on `/` and `when` agree with XPath on whichever engine runs them", () => {
  agrees((random) => {
    const counted = () => `count(//${random.pick(["a", "b", "@p", "c[. = 'x']"])})`;
    const simple = () => random.pick([`${counted()} mod 2 = 0`, `${counted()} < ${random.roll(9)}`, "//a//b"]);
    const [when, condition] = [random.pick(["true()", simple()]), random.roll(3) ? simple() : random.condition(1)];
    return random.roll(3)
      ? { rule: { when, require: ours(condition) }, failing: `self::node()[${when}][not(${condition})]` }
      : { rule: { when, forbid: "//b | //@q" }, failing: `self::node()[${when}]/(.//b | .//@q)` };
  }, true);
});

test("a limited search gives the first findings in document order", () => {
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (seed) => {
      const random = new Random(seed);
      const garden = random.garden(150);
      const { rule } = compileRule(define({ forbid: "//a//b | //@p" }));
      const most = random.roll(40);
      garden.attach([rule], { k: 3 + random.roll(6) });
      for (let round = 0; round < 6; round++) {
        const failing = new Set(new Oracle(garden).select("//a//b | //@p"));
        const inOrder = nodesOf(garden.forest).filter((node) => failing.has(node));
        expect(garden.findings(most).map(({ node }) => node)).toEqual(inOrder.slice(0, most));
        random.edit(garden);
        garden.commit(most);
      }
    }),
    { seed: SEED, numRuns: 25 },
  );
});
