import fc from "fast-check";
import { parse } from "smol-toml";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { dataOf } from "../support/data.ts";
import { checkRandomEdits, openDocument } from "../support/editing.ts";
import { checkCost, checkSplices, manyLines } from "./edit-checks.ts";

beforeAll(loadGrammars);

const TEXT = `#:schema ./s.json
title = "text" # comment
a.b.c = 1
a.d = [1, 2.5, [true, "long enough to be cut"], { x = 1, y.z = [3, 4, 5, 6, 7, 8, 9], y.w = 2 }]
when = 1979-05-27 07:32:00Z

[t.u.v]
long = """
two
lines \\
  joined"""
list = [
  'one', # first
  'two',
]

[[s]]
name = "a"
[s.tls]
port = 1
[[s.keys]]
k = 1
[other]
"quoted key" . x = '''raw'''
[[s]]
name = "b"
[t]
w.x = 1
[s.tls]
port = 2
[[s.keys]]
[[s.keys]]
k = 3
`;

const SNIPPETS = [
  ..."\n =.,#[]{}\"'\\as1t",
  ...[
    "[[s]]\n",
    "[s.tls]\n",
    "[t]\n",
    "[t.u]\n",
    "[a]\n",
    "[[s.keys]]\n",
    "k = 1\n",
    "u.q = 2\n",
    "s = 1\n",
    "a.",
    '"""',
    "2, ",
  ],
];

const runs = 100;
const seed = 4;

test("after random edits, the document equals a fresh one", () => {
  checkRandomEdits({ format: "toml", texts: [TEXT, TEXT.replaceAll("\n", "\r\n")], snippets: SNIPPETS, runs, seed });
});

describe("on lines that name the same few keys in every way", () => {
  const path = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 }).map((keys) => keys.join("."));
  const form = fc.constantFrom("[@]", "[[@]]", "[[@]]", "@ = 1", "@ = 1", "@ = {a.b = 1}", "@ = [{a = 1}]");
  const line = fc.tuple(form, path).map(([shape, keys]) => `${shape.replace("@", keys)}\n`);

  // smol-toml also rejects a dotted key into a table that a header only implied. This seed makes no such text.
  test("the tree and the verdict are smol-toml's", () => {
    const property = fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
      const document = openDocument("toml", lines.join(""));
      if (document.faults().length > 0) expect(() => parse(lines.join(""))).toThrow();
      else expect(JSON.stringify(dataOf(document))).toBe(JSON.stringify([parse(lines.join(""))]));
    });
    fc.assert(property, { seed, numRuns: 10 * runs });
  });

  test("replacing lines gives what a fresh open gives", () => {
    const splice = fc.tuple(fc.nat(12), fc.nat(2), fc.array(line, { maxLength: 3 }));
    const property = fc.property(fc.array(splice, { minLength: 20, maxLength: 20 }), (splices) => {
      checkSplices("toml", [], splices);
    });
    fc.assert(property, { seed, numRuns: runs });
  });
});

describe("an edit costs what it changes", () => {
  const records = manyLines((i) => `[[items]]\nid = "i${i}"\n[items.maker]\nname = "M${i}"\n`);
  const dotted = `[table]\n${manyLines((i) => `a.i${i} = 1\n`)}`;

  test.each([
    ["a value", records, "M1500", "x", 1],
    ["a key", records, 'name = "M1500', "x", 1],
    ["a table in the middle of a list", records, '[[items]]\nid = "i1500"', "[[items]]\nid = 1\n", 2],
    ["a table in front of a list", records, "[[items]]", "[[items]]\nid = 1\n", 2],
    ["an unclosed string", records, "M1500", '"', 0],
    ["an unclosed array", records, '"M1500', "[", 0],
    ["the first of many dotted keys", dotted, "a.i0", "a.new = 1\n", 1],
    ["the name of a large table", dotted, "table", "x", 1],
    ["one of many tables", manyLines((i) => `[p.i${i}]\nv = 1\n`), "[p.i1500]", "[p.new]\n", 1],
    ["an item", `a = [\n${manyLines((i) => `  "i${i}",\n`)}]\n`, '"i1500"', "1,\n", 1],
  ])("%s", (_, text, mark, typed, changed) => checkCost("toml", text, mark, typed, changed));
});
