import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { Kind } from "../../server/src/document/forest.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { MOST_DEPTH, MOST_FAULTS } from "../../server/src/formats/recovery.ts";
import { checkRandomEdits, Editing } from "../support/editing.ts";
import { checkProblem, checkSpans, outline, problems, read } from "./reading.ts";

beforeAll(loadGrammars);

function data(tree, node = 1) {
  const children = [...tree.children(node)];
  if (tree.kind[node] === Kind.Array) return children.map((child) => data(tree, child));
  if (tree.kind[node] === Kind.Object) return Object.fromEntries(children.map((c) => [tree.nameOf(c), data(tree, c)]));
  return tree.kind[node] === Kind.String ? tree.value(node) : JSON.parse(tree.value(node));
}

const SNIPPETS = [
  ...'"{}[],:\\ \n\t/*-.e01x\0😀',
  '"k":',
  '"a"',
  "true",
  "null",
  '"n": 1,',
  "{}",
  "[1],",
  "\r\n",
  "\\u00e9",
];

describe("the forest", () => {
  test("keeps numbers as written and decodes strings and keys", () => {
    const tree = read("json", '\ufeff{"a\\u0062" : [1e+5, -0.10, "x\\n", true, null], ""\n:{}}');
    expect(problems(tree)).toEqual([]);
    expect(outline(tree)).toBe('{ab:[1e+5 -0.10 "x\\n" true null] :{}}');
  });

  test("starts a member at its key, which is its head", () => {
    const { start, end, headTo, valueFrom } = read("json", '{ "key": "value", "b": 1 }');
    expect([start[2], headTo[2], valueFrom[2], end[2]]).toEqual([2, 5, 7, 16]);
  });

  test("equals what JSON.parse gives", () => {
    const texts = fc.tuple(fc.jsonValue({ stringUnit: "binary" }), fc.constantFrom("", " ", "\r\n\t"));
    const property = fc.property(texts, ([value, indent]) => {
      const text = JSON.stringify(value, null, indent);
      expect(data(read("json", text))).toEqual(JSON.parse(text));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("has a problem exactly where JSON.parse throws", () => {
    const edits = fc.array(fc.tuple(fc.nat(60), fc.nat(2), fc.constantFrom("", ...SNIPPETS)), { maxLength: 3 });
    const property = fc.property(edits, (changes) => {
      let text = '{"a": [1, -2.5e3, "x\\ty"], "b": {"c": null, "d": [true, {}]}}';
      for (const [at, length, inserted] of changes) text = text.slice(0, at) + inserted + text.slice(at + length);
      const tree = read("json", text);
      checkSpans(tree, text);
      if (problems(tree).length > 0) expect(() => JSON.parse(text)).toThrow();
      else expect(data(tree)).toEqual(JSON.parse(text));
    });
    fc.assert(property, { seed: 1, numRuns: 4000 });
  });

  test("does not depend on where the text is cut into pieces", () => {
    const item = '{"k😀" : "a\\"b", "n": -12.5e+3, /* c */ "t": true},';
    for (let padding = 0; padding < item.length; padding++) {
      const tree = read("jsonc", `[${" ".repeat(padding)}${item.repeat(30)}]`);
      expect(problems(tree)).toEqual([]);
      expect(data(tree)).toEqual(Array(30).fill({ "k😀": 'a"b', n: -12500, t: true }));
    }
  });

  test("holds a string that is longer than any piece", () => {
    expect(read("json", `["${"a".repeat(300_000)}", 1]`).values.length(2)).toBe(300_000);
  });
});

describe("one mistake gives one fault, and the rest of the forest", () => {
  test.each([
    ['{"a": 1 «"b"»: 2}', "`,` is missing", "{a:1 b:2}"],
    ["[1 «2»]", "`,` is missing", "[1 2]"],
    ["[1,«,»2]", "does not follow a value", "[1 2]"],
    ["[1, 2«,»]", "comma after the last item", "[1 2]"],
    ['{«"a"» 1, "b": 2}', "`:` is missing", "{a:1 b:2}"],
    ['{«"a"»: , "b": 2}', "`a` has no value", "{a:null b:2}"],
    ['{«"a"»:\n"b": 2}', "`a` has no value", "{a:null b:2}"],
    ['{"a": 1, «"b"»}', "`b` has no value", "{a:1 b:null}"],
    ['{«a»: 1, "b": 2}', 'Write `"a"`', "{a:1 b:2}"],
    ["{«1»: 2}", "key needs double quotes", "{1:2}"],
    ["[«'a'», 1]", "double quotes", '["a" 1]'],
    ['{"a": «two words», "b": 2}', "not a JSON value", '{a:"two words" b:2}'],
    ["[«True»]", "Did you mean `true`?", "[true]"],
    ["[«NaN»]", "JSON has no `NaN`", "[null]"],
    ["[«01», 2]", "Write `1`", "[1 2]"],
    ["[«1.»]", "Write `1`", "[1]"],
    ["[«.5»]", "Write `0.5`", "[0.5]"],
    ['["«\\u12»"]', "four hexadecimal digits", '["\\\\u12"]'],
    ['["C:«\\d»ir"]', "`\\d` is not an escape", '["C:\\\\dir"]'],
    ['["a«\t»b"]', "Write `\\t`", '["a\\tb"]'],
    ['{"a": «"x»,\n"b": 2}', "string is not closed", '{a:"x" b:2}'],
    ['{"a": «"x», "b": 2}', "string is not closed", '{a:"x" b:2}'],
    ['{«"a»: "x", "b": 2}', "string is not closed", '{a:"x" b:2}'],
    ['{"a": «x y"», "b": 2}', "no opening quote", '{a:"x y" b:2}'],
    ['{"a": "x«"»y", "b": 2}', "ends the string too early", '{a:"x\\"y" b:2}'],
    ['{"a": [1, «"b"»: 2}', "`[` opened on line {line} is not closed", "{a:[1] b:2}"],
    ['[{"a": 1, «{»"a": 2}]', "`{` opened on line {line} is not closed", "[{a:1} {a:2}]"],
    ['[{"a": 1}, «"a"»: 2}]', "Add a `{`", "[{a:1} {a:2}]"],
    ['{"a": [1«}», "b": 2}', "does not match", "{a:[1] b:2}"],
    ['{"a": 1«]», "b": 2}', "closes nothing", "{a:1 b:2}"],
    ['«{»"a": [1]', "not closed", "{a:[1]}"],
    ["{} «{»}", "one top value", "{}"],
    ["[1«/* c */»]", "does not allow comments", "[1]"],
    ["[1,\n«# c»\n2]", "does not start a comment", "[1 2]"],
    ["[1,«\u00a0»]", "U+00A0", '[1 "\u00a0"]'],
    ["«»", "no JSON value", ""],
  ])("%j", (fixture, message, forest) => {
    expect(outline(checkProblem("json", fixture, message))).toBe(forest);
  });

  test("indentation shows which object is not closed", () => {
    checkProblem("json", '{\n  "a": «{»\n    "b": 1\n  ,\n  "c": {\n  }\n}', "not closed");
  });

  test("merge-conflict markers are named", () => {
    const tree = read("json", '{\n<<<<<<< ours\n"a": 1\n=======\n"a": 2\n>>>>>>> theirs\n}');
    expect(tree.faults).toMatchObject([{ from: 2, message: expect.stringContaining("merge-conflict") }]);
  });
});

describe("JSONC", () => {
  test("allows comments, trailing commas and no value", () => {
    const tree = read("jsonc", '// a\n{"a" /* b */ : /***/ [1,], // hedgerow-disable x\n}');
    expect(outline(tree)).toBe("{a:[1]}");
    expect([...tree.faults, ...tree.notes]).toEqual([
      { type: "comment", text: " hedgerow-disable x", from: 32, to: 53 },
    ]);
    expect(problems(read("jsonc", "// nothing"))).toEqual([]);
  });

  test("wants a comment closed, and a value before a comma", () => {
    checkProblem("jsonc", "[1, «/*» a\n2]", "comment is not closed");
    checkProblem("jsonc", "[«,»]", "does not follow a value");
  });
});

describe("limits", () => {
  test("depth", () => {
    const nested = (depth) => read("json", "[".repeat(depth) + "]".repeat(depth));
    expect(nested(MOST_DEPTH).faults).toEqual([]);
    expect(nested(MOST_DEPTH + 1).faults).toMatchObject([{ rule: "limit", from: MOST_DEPTH }]);
  });

  test("faults", () => {
    const { faults } = read("json", `[${"x,1,2,3,4,".repeat(500)}0]`);
    expect(faults).toHaveLength(MOST_FAULTS);
    expect(faults.at(-1).message).toContain("the rest of the file is not read");
  });
});

describe("editing", () => {
  const record = (index) => ({ id: `item-${index}`, tags: ["a", 1], maker: { name: "Maker", known: true } });
  const catalog = (count, indent) =>
    JSON.stringify({ items: Array.from({ length: count }, (_, i) => record(i)) }, null, indent);

  test.each(["json", "jsonc"])("random edits of %s equal a fresh open", (format) => {
    const texts = [catalog(25, 2), catalog(40, 0), catalog(10, 1).replaceAll("\n", "\r\n")];
    const snippets = [...SNIPPETS, "/*", "*/", "//", "/* hedgerow-disable-next a */"];
    checkRandomEdits({ format, texts, snippets, runs: 25 });
  });

  test.each([
    ["indented", catalog(3000, 2)],
    ["minified", catalog(3000, 0)],
    ["with CRLF", catalog(3000, 2).replaceAll("\n", "\r\n")],
    ["10,000 levels deep", `${'{"a":['.repeat(5000)}${catalog(3, 0)}${"]}".repeat(5000)}`],
  ])("a keystroke reads little of a text that is %s", (_, text) => {
    const editing = new Editing("json", text);
    const word = text.indexOf("Maker", text.length * 0.7) + 2;
    const member = text.indexOf('"known"', word);
    for (const [at, typed] of [
      [word, "x"],
      [member, '"new": [1],'],
      [member, "\n"],
      [word, '"'],
    ]) {
      expect(editing.type(at, at, typed).reparsed, typed).toBeLessThan(1000);
      expect(editing.document.faults()).toHaveLength(typed === '"' ? 1 : 0);
      expect(editing.type(at, at + typed.length, "").reparsed, typed).toBeLessThan(1000);
    }
  });
});
