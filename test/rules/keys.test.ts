import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { nodesOf } from "../support/shapes.ts";
import { Oracle, Random } from "./random.ts";
import { check, ruleOf } from "./support.ts";

beforeAll(loadGrammars);

test("a duplicate points to the first occurrence", () => {
  const findings = check(
    { unique: "//@id" },
    "xml",
    `
<r id="x"><a id="y"/><a id="x"/><a id="x"/></r>
                        ^^         ^^`,
  );
  expect(findings.map((finding) => finding.related)).toEqual([
    [{ node: 3, message: "`x` is first used here." }],
    [{ node: 3, message: "`x` is first used here." }],
  ]);
});

test("with `each`, keys are unique within each such node, however the path starts", () => {
  for (const unique of ["//@n", ".//@n", "i/@n"]) {
    check(
      { each: "//s", unique },
      "xml",
      `
<r><s><i n="1"/></s><s><i n="1"/><i n="1"/></s><i n="1"/></r>
                                    ^`,
    );
  }
});

test("each YAML document has keys of its own", () => {
  check(
    { unique: "/*/id" },
    "yaml",
    `
a: {id: 1}
---
a: {id: 1}
b: {id: 1.0}
    ^^
c: {id: {}}
d: {id: {}}`,
  );
});

test("a near miss of a key is offered as a fix", () => {
  const [finding] = check(
    { each: "//a/@href[starts-with(., '#')]", refersTo: "concat('#', //@id)" },
    "xml",
    `
<r id="intro"><a href="#intro"/><a href="#intor"/><a href="other"/></r>
                                   ^^^^`,
  );
  expect(finding.message).toBe("`#intor` matches nothing in `concat('#', //@id)`. Did you mean `#intro`?");
  expect(finding.fixes).toEqual([{ type: "set-value", value: "#intro" }]);
});

test("names can be keys and references, and a path can start at the reference", () => {
  check(
    { each: "//required/*", refersTo: "../../properties/*/name()" },
    "yaml",
    `
a: { required: [x, y], properties: { x: true } }
                   ^
b: { required: [y], properties: { y: {} } }`,
  );
  const [finding] = check(
    { each: "/uses/*/name()", refersTo: "/jobs/*" },
    "yaml",
    `
jobs: { build: {} }
uses: { build: 1, biuld: 2 }
                  ^^^^^`,
  );
  expect(finding.fixes).toEqual([{ type: "rename", name: "build" }]);
});

const EACH = ["//a", "//*[@p]", "/*/*", "//b[not(c)]"];
const DOWN = [
  "*/@p",
  ".//@p",
  "b//c",
  "* | */*",
  "@q | .//b/@p",
  "*[2]//text()",
  "descendant-or-self::c",
  ".//*[b]/@*",
];
const UP = ["//@q", "//b", "../../*/@p", "ancestor::a//@p", "..//text()", "ancestor-or-self::*[@q]/b", "../(b | c)"];

/** Runs a random rule through random edits, against the nodes that `expected` works out with XPath. */
function agrees(invent: (random: Random) => object, expected: (oracle: Oracle, rule, order: number[]) => number[]) {
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (seed) => {
      const random = new Random(seed);
      const fields = invent(random);
      const garden = random.garden(random.roll(50));
      const rule = ruleOf(fields);
      rule.outgrown = random.roll(3) === 0;
      let findings = garden.attach([rule], { k: 3 + random.roll(6) });
      for (let round = 0; round < 8; round++) {
        const found = findings.map(({ node }) => node).sort();
        const wanted = new Set(expected(new Oracle(garden), fields, nodesOf(garden.forest)));
        expect(found, JSON.stringify(fields)).toEqual([...wanted].sort());
        const first = nodesOf(garden.forest)
          .filter((node) => wanted.has(node))
          .slice(0, 2);
        expect(
          garden
            .findings(2)
            .map(({ node }) => node)
            .sort(),
        ).toEqual(first.sort());
        random.edit(garden);
        findings = garden.commit();
      }
    }),
    { seed: 11, numRuns: 70 },
  );
}

test("`unique` follows edits", () => {
  agrees(
    (random) => ({ ...(random.roll(5) ? { each: random.pick(EACH) } : {}), unique: random.pick(DOWN) }),
    (oracle, { each = "/", unique }, order) =>
      oracle.select(each).flatMap((scope) => {
        const nodes = oracle.select(unique, scope).sort((a, b) => order.indexOf(a) - order.indexOf(b));
        const values = nodes.map((node) => oracle.value(node));
        return nodes.filter((_, index) => values.indexOf(values[index]) < index);
      }),
  );
});

test("`refers-to` follows edits", () => {
  agrees(
    (random) => ({ each: random.pick(["//@p", "//c", "//a/text()"]), refersTo: random.pick([...UP, ...DOWN]) }),
    (oracle, { each, refersTo }) =>
      oracle
        .select(each)
        .filter((node) => !oracle.select(refersTo, node).some((key) => oracle.value(key) === oracle.value(node))),
  );
});
