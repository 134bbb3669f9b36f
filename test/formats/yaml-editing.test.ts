import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dataOf } from "../support/data.ts";
import { checkRandomEdits, dump, Editing, openDocument } from "../support/editing.ts";
import { checkCost, checkSplices, manyLines } from "./edit-checks.ts";

const BLOCKS = `# hedgerow-disable a
name: plain text
  that goes on
list:
- one
- - compact
  - key: value # comment
    other: [a, {b: c, d}, e: f, [g]: h]
- ? explicit
  : - value
- !Ref thing
literal: |
  line one
   indented

kept: >+
  folded
  text

  # not a comment

quoted: "two
  lines \\n"
'single': 'it''s'
empty:
flow: {
  "a": [1, 2.5, true, null, {"deep": [[], {}, ["long enough to be cut", "and more of the same"]]}],
  ? b : c, &k d: *k,
}
last: ~
`;

const ALIASES = `base: &a
  x: 1
  y: &b [p, q, &c {r: s}]
  z: &d text
more: &e
  <<: *a
  x: 2
  w: *b
uses:
  - *a
  - <<: [*e, *c, {inline: 1}]
    y: own
  - &a {again: *d, *d : aliased key}
  - *a
  - &f
    - *c
    - *e
  - k: *f
    <<: *f
? &g [complex, key]
: *g
tail:
  <<: &h
    <<: *e
    q: 1
  r: *h
`;

const DOCUMENTS = `%YAML 1.2
%TAG !e! tag:yaml.org,2002:
---
a: !e!int "1"
b: &a [one, two, three, four, five, six]
c: *a
d: !e!str 2
...
bare: &a document
copy: *a
--- |
 literal
---
---
- &a 1
- *a
# yaml-language-server: $schema=x
--- [x, y]
--- last
`;

const SNIPPETS = [
  ..."\n\n  :-?#[]{},\"'|>&*!\tx1",
  ...[": ", "- ", "? ", "  ", "\n  ", "k: v\n", "  x: 3\n", "  - i\n", " # c", "# hedgerow-disable b\n", "|+\n"],
  ...["&a ", "&b ", "&e ", "*a", "*b", "*e", "<<", "  <<: *a\n", "  - *a\n", "---\n", "...\n", "!!str ", "{{ x }}"],
];

describe("after random edits, the document equals a fresh one", () => {
  test.each([
    ["blocks and scalars", [BLOCKS, BLOCKS.replaceAll("\n", "\r\n")]],
    ["aliases and merges", [ALIASES]],
    ["several documents", [DOCUMENTS, `${ALIASES}---\n${BLOCKS}`]],
  ])("%s", (_, texts) => checkRandomEdits({ format: "yaml", texts, snippets: SNIPPETS, runs: 60 }));
});

test("replacing lines that are thick with anchors, aliases and merge keys gives what a fresh open gives", () => {
  const anchor = fc.constantFrom("", "&a ", "&b ", "&c ");
  const key = fc.constantFrom("x", "y", "z", "<<", "<<", "&a x", "*a ", "*b ", "&c <<");
  const literal = fc.constantFrom("x", "y", "1", "{x: 1}", "{y: *a, <<: *b}", "[*a, *b]", "[&c {z: 1}, *c]", "{}");
  const value = fc.oneof(
    fc.constantFrom("*a", "*b", "*c"),
    fc.tuple(anchor, literal).map((parts) => parts.join("")),
  );
  const member = fc.tuple(key, value).map(([name, text]) => `  ${name}: ${text}\n`);
  const line = fc.oneof(
    member,
    member,
    anchor.map((text) => `- ${text}\n`),
  );
  const splice = fc.tuple(fc.integer({ min: 1, max: 14 }), fc.nat(2), fc.array(line, { maxLength: 2 }));
  const property = fc.property(fc.array(splice, { minLength: 30, maxLength: 30 }), (splices) => {
    const lines = ["- &a\n", "  x: &b {y: 1, z: &c {x: 2}}\n", "- &b\n", "  <<: *a\n", "-\n", "  <<: *b\n", "  z: 1\n"];
    checkSplices("yaml", lines, splices);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

describe("an edit costs what it changes", () => {
  const records = `items:\n${manyLines((i) => `  - id: i${i}\n    tags: [a, b]\n    maker:\n      name: M${i}\n`)}`;
  const json = JSON.stringify({ a: Array.from({ length: 3000 }, (_, i) => ({ id: `i${i}`, tags: [1, 2] })) });
  const deep = `${"[1, ".repeat(3000)}[0, 0, i1500, 0, 0]${", 2]".repeat(3000)}`;
  const anchored = manyLines((i) => `- &a {id: i${i}}\n- *a\n`);
  const merging = `base: &b {x: 1}\nall:\n  <<: *b\n${manyLines((i) => `  i${i}: 1\n`)}`;

  test.each([
    ["a value", records, "M1500", "x", 1],
    ["a blank line", records, "  - id: i1500", "\n", 0],
    ["a record", records, "  - id: i1500", "  - id: new\n    tags: [c]\n", 4],
    ["a broken value", records, "1500\n  - id", ": [", 0],
    ["an unclosed bracket", records, "M1500", "[", 0],
    ["an unclosed quote", records, "M1500", '"', 0],
    ["a block scalar", manyLines((i) => `- run: |\n    i${i}\n`), "i1500", "x", 1],
    ["a document", manyLines((i) => `---\nid: i${i}\n`), "---\nid: i1500", "---\nid: new\n", 2],
    ["one line of JSON", json, "i1500", "x", 1],
    ["deep brackets", deep, "i1500", "x", 1],
    ["aliased content", anchored, "i1500", "x", 2],
    ["an anchor among many of its name", anchored, "- *a\n- &a {id: i1500}", "- &a x\n", 3],
    ["a key beside a merge key", merging, "i1500", "x", 1],
    ["a member beside a merge key", merging, "  i1500", "  new: 1\n", 1],
  ])("%s", (_, text, mark, typed, changed) => checkCost("yaml", text, mark, typed, changed));
});

test("an edit can make an alias bomb, and defuse it", () => {
  const level = (i) => `l${i}: &l${i} [${Array(10).fill(`*l${i - 1}`)}]\n`;
  const text = `l0: &l0 x\n${[1, 2, 3].map(level).join("")}`;
  const more = [4, 5, 6, 7, 8].map(level).join("");
  const editing = new Editing("yaml", text);
  editing.type(text.length, text.length, more);
  expect(editing.document.faults()).toMatchObject([{ rule: "limit" }]);
  expect(dump(editing.document)).toBe(dump(openDocument("yaml", text + more)));
  editing.type(text.length, text.length + more.length, "");
  expect(dataOf(editing.document)).toEqual(dataOf(openDocument("yaml", text)));
});

test("an entry without a key becomes the value of the explicit key that is typed above it", () => {
  const text = `[one, two, three]:\n: the value, long enough to be cut\n${"k: v\n".repeat(20)}`;
  const editing = new Editing("yaml", text);
  editing.type(0, 18, "? [one, two, three]");
  expect(dump(editing.document)).toBe(dump(openDocument("yaml", editing.text)));
});
