import fc from "fast-check";
import { stringify } from "smol-toml";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { MOST_DEPTH } from "../../server/src/formats/recovery.ts";
import { dataOf } from "../support/data.ts";
import { openDocument } from "../support/editing.ts";
import { checkProblem, checkSpans, read } from "./reading.ts";

beforeAll(loadGrammars);

const open = (text: string) => openDocument("toml", text);

function checkData(text: string, data) {
  const document = open(text);
  expect(document.faults()).toEqual([]);
  expect(JSON.stringify(dataOf(document))).toBe(JSON.stringify([data]));
}

describe("the forest", () => {
  test.each([
    ["", {}],
    ["[a.b.c]\n[a]\nb.d = 1", { a: { b: { c: {}, d: 1 } } }],
    ["[a.b]\nc = 1\n[x]\n[a]\nd.e = 1", { a: { b: { c: 1 }, d: { e: 1 } }, x: {} }],
    ["[[s]]\n[s.t]\np = 1\n[x]\n[[s]]\n[[s.u]]", { s: [{ t: { p: 1 } }, { u: [{}] }], x: {} }],
    ["1.5 = 1.5\n'a.b' . \"\" = {c.d = []}", { 1: { 5: 1.5 }, "a.b": { "": { c: { d: [] } } } }],
    ["a = [1979-05-27 07:32:00z, 2000-02-29, 07:32:00.5]", { a: ["1979-05-27T07:32:00Z", "2000-02-29", "07:32:00.5"] }],
    ['\ufeffa = """\r\nx\r\ny \\\r\n  z""""\r\n', { a: 'x\ny z"' }],
  ])("%j", checkData);

  test("holds numbers in JSON's syntax, with every digit", () => {
    const { forest } = open("a = [+1_000, 0xff, 0b11, 9223372036854775807, 1.10e+2, -inf, nan]");
    const values = [...forest.children(forest.child(1, "a"))].map((node) => forest.value(node));
    expect(values.join(" ")).toBe("1000 255 3 9223372036854775807 1.10e+2 -Infinity NaN");
  });

  test("shows a table at its own header, and a listed table at its header's name", () => {
    const document = open("[a.b]\n[a]\n[[s]]\n[[s]]");
    const { forest } = document;
    const nodes = [forest.child(1, "a"), forest.lastChild[forest.child(1, "s")]];
    expect(nodes.map((node) => document.span(node, "head"))).toEqual([
      { from: 7, to: 8 },
      { from: 18, to: 19 },
    ]);
  });

  test("equals the data that smol-toml wrote, across the pieces that a text is lexed in", () => {
    const text = fc.string({ unit: fc.constantFrom(..."ab .\"'\\\n#=[é😀") });
    const { table } = fc.letrec((tie) => ({
      table: fc.dictionary(text, tie("value"), { maxKeys: 4, noNullPrototype: true }),
      value: fc.oneof(
        { maxDepth: 4 },
        text,
        fc.integer(),
        fc.boolean(),
        tie("table"),
        fc.array(tie("value"), { maxLength: 4 }),
      ),
    }));
    const property = fc.property(fc.array(table, { minLength: 30, maxLength: 30 }), (all) => {
      expect(dataOf(open(stringify({ all })))).toEqual([{ all }]);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test("may be 10,000 levels deep", () => {
    expect(open(`[${"a.".repeat(5000)}b]\nc = ${"[".repeat(5000)}${"]".repeat(5000)}`).forest.size).toBe(10_002);
    expect(open(`a = ${"[".repeat(MOST_DEPTH + 1)}`).faults()).toMatchObject([{ rule: "limit" }]);
  });

  test("comes with the comments that speak to Hedgerow", () => {
    const { notes } = open("#:schema ./s.json\na = '# hedgerow-no' # hedgerow-disable\n# other");
    expect(notes.map((note) => note.text)).toEqual([":schema ./s.json", " hedgerow-disable"]);
  });
});

test.each([
  ["‹a› = 1\n«a» = 2", "already defined"],
  ["[‹a›]\nb = 1\n[«a»]\nb = 1", "Join the two"],
  ["‹a›.b = 1\n[«a»]", "dotted keys"],
  ["[a.‹b›]\n[a]\n«b».c = 1", "already has a header"],
  ["‹a› = {}\n[«a».b]", "inline table"],
  ["‹a› = []\n[[«a»]]", "array in brackets"],
  ["[[‹a›]]\n[«a»]", "double brackets"],
  ["[‹a›.b]\n[[«a»]]", "already a table"],
  ["‹a› = 1\n«a».b = 2", "already has a value"],
])("the redefinition in %j points to the first definition", (fixture, message) => {
  const faults = open(fixture.replace(/[‹›«»]/g, "")).faults();
  const related = { from: fixture.indexOf("‹"), to: fixture.indexOf("›") - 1 };
  const [from, to] = [fixture.indexOf("«") - 2, fixture.indexOf("»") - 3];
  expect(faults).toEqual([{ rule: "duplicate-key", from, to, related, message: expect.stringContaining(message) }]);
});

describe("one mistake gives one fault, and the rest is still read", () => {
  test.each([
    ["a = «2023-02-29»", "The day of this month must be from 1 to 28"],
    ["a = «24:00:00»", "The hour must be"],
    ["a = «1979-05-27T07:32»", "is not a date or time"],
    ["a = «hello» world", "put quotes around it"],
    ["a = «True»", "lower case"],
    ["a = «007»", "cannot start with a zero"],
    ["a «=»", "has no value"],
    ["a«:» 1", "puts `=`"],
    ["«my» key = 1", "has no `=`"],
    ["caf«é» = 1", "cannot hold `é`"],
    ["a = 1 «b» = 2", "The line should end"],
    ['a = «"»text', "not closed"],
    ['a = «"""»text\nmore text', "not closed"],
    ['a = "C:«\\d»ir"', "is not an escape"],
    ["a = «[»\n  1,\n  2,", "`[` is not closed"],
    ["a = [1 «2»]", "comma is missing"],
    ["a = «{»b = 1", "`{` is not closed"],
    ["a = «{»\n  b = 1,\n  c = 2,\n}", "on its line"],
    ["a = {b = 1«,»}", "no comma after the last"],
    ["«.»a = 1", "key is missing"],
    ["[«a»\nb = 1", "needs `]`"],
    ["[[a«]»\nb = 1", "needs `]]`"],
    ["a = 1«\r»b = 2", "carriage return"],
    ["«=======»", "merge-conflict marker"],
  ])("%j", (fixture, message) => {
    checkProblem("toml", `${fixture}\n[z]\ny = 0`, message);
    expect(dataOf(open(`${fixture.replace(/[«»]/g, "")}\n[z]\ny = 0`))[0].z).toEqual({ y: 0 });
  });

  test("any text gives a tree whose spans nest", () => {
    const piece = fc.constantFrom(..."\n\n =.,#[]{}\"'\\\r\0a1", "a = ", "[[", '"""', "1979-05-27", " 07:32:00");
    const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
      checkSpans(read("toml", pieces.join("")), pieces.join(""));
      open(pieces.join("")).faults();
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
