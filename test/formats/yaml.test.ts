// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are a workflow's expressions
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDocument, stringify } from "yaml";
import { MOST_DEPTH } from "../../server/src/formats/recovery.ts";
import { dataOf } from "../support/data.ts";
import { openDocument } from "../support/editing.ts";
import { checkProblem, checkSpans, read } from "./reading.ts";

const open = (text: string) => openDocument("yaml", text);

function checkData(text: string, ...documents) {
  const document = open(text);
  expect(document.faults()).toEqual([]);
  expect(JSON.stringify(dataOf(document))).toBe(JSON.stringify(documents));
}

/** The text of a part of each node, in document order. */
function parts(text: string, part: "head" | "value") {
  const document = open(text);
  const found = [];
  for (let node = document.forest.firstChild[0]; node !== 0; node = document.forest.following(node)) {
    const { from, to } = document.span(node, part);
    found.push(text.slice(from, to));
  }
  return found;
}

describe("the forest", () => {
  test.each([
    [
      "on: [yes, No, off, True, ~, NULL, 1_000, 2001-12-14, 1:30]",
      { on: ["yes", "No", "off", true, null, null, "1_000", "2001-12-14", "1:30"] },
    ],
    ["[!!str 1, !!int '2', ! 3, !Ref 4, !Join [a], !!float 5]", ["1", 2, "3", "4", ["a"], 5]],
    ["200: a\n1.0: b\n~: c\n'q''s': d\n: e", { 200: "a", "1.0": "b", "~": "c", "q's": "d", "": "e" }],
    ["? [a,\n   b]\n: 1\n{c: d}: 2\n? |-\n  e\n", { "[a, b]": 1, "{c: d}": 2, e: null }],
    ["\ufeffa: |\r  x\r  y\rb: 'p\r  q'\r", { a: "x\ny\n", b: "p q" }],
    ["a: >\r\n  x\r\n  y\r\n\r\nb: c\r\n  d\r\n", { a: "x y\n", b: "c d" }],
    ["a: [\n  1,\n]\n", { a: [1] }],
    [
      "if: ${{ a }}\nb: '{{ c }}'\nd: x{{ e }}\nf: |\n  {{ g }}\n",
      { if: "${{ a }}", b: "{{ c }}", d: "x{{ e }}", f: "{{ g }}\n" },
    ],
  ])("%j", (text, data) => checkData(text, data));

  test("holds numbers in JSON's syntax, with every digit", () => {
    const { forest } = open("[+1, 007, .5, -1., 1.e3, 0x1F, 0o17, 12345678901234567890.10, -.INF, .NaN]");
    const values = [...forest.children(forest.firstChild[0])].map((node) => forest.value(node));
    expect(values.join(" ")).toBe("1 7 0.5 -1 1e3 31 15 12345678901234567890.10 -Infinity NaN");
  });

  test("has a root for each document that is not empty", () => {
    checkData("---\na: 1\n---\n# nothing\n--- 2\n...\n~\n---\n", { a: 1 }, 2, null);
    checkData("");
  });

  test("puts heads on keys and first tokens, and values after anchors and tags", () => {
    const text = "list:\n  - id: &a !t 1\n  - [x]\n'k': *a\n";
    expect(parts(text, "head")).toEqual(["list", "list", "id", "id", "[", "x", "'k'"]);
    expect(parts(text, "value").slice(3)).toEqual(["1", "[x]", "x", "*a"]);
  });

  test("equals the data that the yaml package wrote, in any style", () => {
    const options = fc.record({
      collectionStyle: fc.constantFrom("any", "flow"),
      defaultStringType: fc.constantFrom("PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_LITERAL", "BLOCK_FOLDED"),
      defaultKeyType: fc.constant("PLAIN"),
      indentSeq: fc.boolean(),
      lineWidth: fc.constantFrom(20, 80),
    });
    const stringUnit = fc.constantFrom(..."ab  \n\n:#-'\"\\[{,&*|>1é", "word");
    const property = fc.property(fc.array(fc.jsonValue({ stringUnit })), options, (value, style) => {
      const text = stringify(value, style);
      const oracle = parseDocument(text);
      // The package cannot read all that it writes.
      fc.pre(oracle.errors.length === 0);
      checkData(text, oracle.toJS());
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("may be 10,000 levels deep, and have any number and length of lines", () => {
    expect(open(`${"- ".repeat(10_000)}x`).forest.size).toBe(10_001);
    expect(open(`${"{a: ".repeat(10_000)}x${"}".repeat(10_000)}`).forest.size).toBe(10_001);
    checkData(`${"\n".repeat(70_000)}a:${" ".repeat(70_000)}[b]`, { a: ["b"] });
    expect(open("[".repeat(MOST_DEPTH + 1)).faults()).toMatchObject([{ rule: "limit" }]);
  });

  test("comes with the comments that speak to Hedgerow", () => {
    const { notes } = open("# yaml-language-server: $schema=s\na: | # hedgerow-disable\n  # hedgerow-no\n# other");
    expect(notes.map((note) => note.text)).toEqual([" yaml-language-server: $schema=s", " hedgerow-disable"]);
  });
});

describe("aliases and merge keys", () => {
  test.each([
    ["[&a 1, *a, &a [2], *a]", [1, 1, [2], [2]]],
    ["&k a: &v b\n*v : *k", { a: "b", b: "a" }],
    [
      "- &a {x: 1, y: 1}\n- {z: 2, <<: *a, y: 2}",
      [
        { x: 1, y: 1 },
        { z: 2, x: 1, y: 2 },
      ],
    ],
    [
      "- <<: [&a {x: 1}, &b {<<: *a, y: 1}, {y: 2, z: 2}]\n- <<: *b",
      [
        { x: 1, y: 1, z: 2 },
        { x: 1, y: 1 },
      ],
    ],
    ["'<<': 1\nb: {<<: !include other.yaml}", { "<<": 1, b: {} }],
  ])("%j", (text, data) => checkData(text, data));

  test("aliased content is shown where it is written", () => {
    const document = open("a: &a {x: 1}\nb: *a\nc: {<<: *a}");
    const { forest } = document;
    const origins = [...forest.children(forest.firstChild[0])].map((node) => document.origin(forest.firstChild[node]));
    expect(new Set(origins).size).toBe(1);
  });

  const bomb = (level) =>
    Array.from({ length: 9 }, (_, i) => `- &l${i + 1} ${level(Array(10).fill(`*l${i}`))}\n`).join("");

  test.each([
    ["a: «*b»\nb: &b 1", "syntax", "has no anchor `&b` above it"],
    ["&a x\n--- «*a»", "syntax", "in this document"],
    ["a: &base 1\nb: «*bsae»", "syntax", "Did you mean `base`?"],
    ["a: &a [«*a»]", "limit", "would never end"],
    ["&a {<<: «*a»}", "limit", "would never end"],
    ["«<<»: 1", "syntax", "merges a mapping"],
    [`- &l0 x\n${bomb((aliases) => `[${aliases}]`).replace("*l8", "«*l8»")}`, "limit", "more than 1,000,000 nodes"],
    [`- &a ${"x".repeat(100_000)}\n- [«*a»${", *a".repeat(1000)}]`, "limit", "more than 1,000,000 nodes"],
  ])("fault %#", (fixture, rule, message) => {
    const [from, to] = [fixture.indexOf("«"), fixture.indexOf("»") - 1];
    expect(open(fixture.replace(/[«»]/g, "")).faults()).toMatchObject([
      { rule, from, to, message: expect.stringContaining(message) },
    ]);
  });

  test("merging the same mapping over and over is no bomb", () => {
    checkData(`- &l0 {x: 1}\n${bomb((aliases) => `{<<: [${aliases}]}`)}`, Array(10).fill({ x: 1 }));
  });
});

describe("one mistake gives one fault, and the rest is still read", () => {
  test.each([
    ["a:\n  b: 1\n «c: 2»\n  d: 3\n", "indented by 1 space, but the keys above it by 2", { a: { b: 1, c: 2, d: 3 } }],
    ["a:\n   b: 1\n  «c: 2»\n  d: 3\n", "indented by 2 spaces", { a: { b: 1, c: 2, d: 3 } }],
    ["a: 1\n  «b: 2»\n", "check the end of the line above", { a: 1, b: 2 }],
    ["a:\n  - b: 1\n   «c: 2»\n  - d\n", "indented by 3 spaces", { a: [{ b: 1, c: 2 }, "d"] }],
    ["a:\n  - b: 1\n «- c»\n", "the items above it by 2", { a: [{ b: 1 }, "c"] }],
    ["a:\n«\t»b: 1\n\tc:\n\t\td: 2\n", "tabs", { a: { b: 1, c: { d: 2 } } }],
    ["a: b«:» [c\n", "in the middle of a value", { a: "b" }],
    ['a: «"»b\nc: "d"\n', "quote is not closed", { a: "b", c: "d" }],
    ['a: «"»b\n', "quote is not closed", { a: "b" }],
    ["a: 'it'«s'»\n", "The value has ended", { a: "it" }],
    ['a: "b\n«c»"\n', "Indent it by at least 1 space", { a: "b c" }],
    ['a: "C:«\\d»ir"\n', "is not an escape", { a: "C:\\dir" }],
    ["a: «[»b, {c: d}\ne: f\n", "`[` is not closed", { a: ["b", { c: "d" }], e: "f" }],
    ["a: [b«}»\n", "must be closed by `]`", { a: ["b"] }],
    ["a: {b: 1\n  «c»: 2}\n", "comma is missing", { a: { b: 1, c: 2 } }],
    ["a: [b,«,» c]\n", "nothing in front of this comma", { a: ["b", "c"] }],
    ["a: [\n«b»,\nc\n]\n", "Indent it by at least 1 space", { a: ["b", "c"] }],
    ["a: 1\n«b»\n  c: 2\n", "`b` has no `:`", { a: 1, c: 2 }],
    ["a:\n  «b»\n  c: 2\n", "`b` has no `:`", { a: { c: 2 } }],
    ["a: 1\n«b:2»\n", "A space is missing", { a: 1 }],
    ["a: 1\n«- b»\n- c\n", "cannot stand among keys", { a: 1 }],
    ["a:\n  - b\n  «c: 1»\n", "has no `- `", { a: ["b"] }],
    ["a: «-» b\n", "A list cannot start on this line", { a: "- b" }],
    ["a: «@»b\n", "cannot start with `@`", { a: "@b" }],
    ["a: > «b»\n", "starts on the line after", { a: "" }],
    ["a: b«\x01»\n", "U+0001", { a: "b\x01" }],
    ["a: 1\n«<<<<<<< HEAD»\nb: 2\n", "merge-conflict marker", { a: 1, b: 2 }],
  ])("%j", (fixture, message, data) => {
    checkProblem("yaml", `${fixture}z: 0\n`, message);
    expect(dataOf(open(`${fixture.replace(/[«»]/g, "")}z: 0\n`))).toEqual([{ ...data, z: 0 }]);
  });

  test("a value that does not fit its tag is a warning", () => {
    checkProblem("yaml", "a: «!!bool» yes", "read as a string");
  });

  test("any text gives a tree whose spans nest", () => {
    const piece = fc.constantFrom(
      ..."\n\n  :-?#[]{},\"'|>&*!%\\\t\rx1",
      ": ",
      "- ",
      "? ",
      "\n  ",
      "&a ",
      "*a",
      "<<: ",
      "---",
      "...",
    );
    const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
      checkSpans(read("yaml", pieces.join("")), pieces.join(""));
      open(pieces.join("")).faults();
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

test.each([
  "kind: Service\nname: {{ .Values.name }}\nport: {{ .Values.port }}\n",
  "{{- if .Values.on }}\na: 1\n{{- end }}\n",
  'a:\n  b: *c\n  {{- include "labels" . | nindent 2 }}\n',
  'a: "{{ include "name" . }}"\n',
  "{{/*\nA comment\n*/}}\na: 1\n",
  "a:\n{% for x in y %}\n  - {{ x }}\n{% endfor %}\n",
  "a: [1, {{ b }}]\n",
])("the template %j gives one notice and no nodes", (text) => {
  const document = open(text);
  expect(document.notes).toMatchObject([{ severity: "info", message: expect.stringContaining("template") }]);
  expect([document.faults(), document.forest.size]).toEqual([[], 0]);
});
