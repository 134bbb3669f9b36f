import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { compileRule } from "../../server/src/rules/index.ts";
import { define } from "./support.ts";

beforeAll(loadGrammars);

const unmarked = (text: string) => text.replace(/[«»]/g, "");

/** A fault's file with `«…»` around its place, and its message. */
function faultOf(definition) {
  const { rule, faults } = compileRule(definition);
  expect(rule).toBeUndefined();
  expect(faults).toHaveLength(1);
  const [{ place, message }] = faults;
  const { text } = place.resource;
  return {
    marked: `${text.slice(0, place.from)}«${text.slice(place.from, place.to)}»${text.slice(place.to)}`,
    message,
  };
}

test.each([
  ["require", "«@a = @b»", "`unique` or `refers-to`"],
  ["require", "«kind = book»", "write `'book'` in quotes"],
  ["require", "debug = «true»", "Write `'true'`"],
  ["require", "a «==» 1", "Write `=`"],
  ["require", "a «&&» b", "Write `and`"],
  ["require", "a = 1 «||» b", "Write `or`"],
  ["require", "«!»a", "not(…)"],
  ["require", "count(a) «+» 1 = 2", "no arithmetic"],
  ["require", "1 < a «<» 3", "cannot be chained"],
  ["require", "«contians»(., 'x')", "Did you mean `contains`?"],
  ["require", "«lower-case»(.) = 'x'", "'i'"],
  ["require", "«count(a, b)» = 1", "takes 1 argument"],
  ["require", "«count(a)»", "count(item) > 1"],
  ["require", "«position()» = 1", "item[position() > 1]"],
  ["require", "«.» mod 2 = 0", "`mod` applies to"],
  ["require", "count(a) mod «0» = 0", "whole number"],
  ["require", "contains(., «@b»)", "string in quotes"],
  ["require", "matches(., 'a«)»b')", "not valid"],
  ["require", "type() = «'strnig'»", "Did you mean `string`?"],
  ["require", "«200» or 2XX", "`./200`"],
  ["require", "a = ('x'«,» 'y')", "no lists"],
  ["require", "«every» $x in a satisfies $x/b", "no variables"],
  ["require", "outline('a«(»b c')", "not closed"],
  ["require", "outline('a «*»')", "lists names"],
  ["require", "a = «'x»", "not closed"],
  ["forbid", "//a«[»@b", "Add `]`"],
  ["forbid", "//a«]»", "closes nothing"],
  ["forbid", "//a«/»", "Expected a name"],
  ["forbid", "//a «b»", "in quotes"],
  ["forbid", "//«decendant»::a", "Did you mean `descendant`?"],
  ["forbid", "//«svg:path»", "`namespaces`"],
  ["forbid", "//«comment»()", "do not see comments"],
  ["forbid", "«$.»a[*].b", "not JSONPath"],
  ["forbid", "//a[last() «-» 1]", "preceding-sibling::a[1]"],
  ["forbid", "(a | b)[«1»]", "self::a or self::b"],
  ["forbid", "//a[«0»]", "from 1"],
  ["forbid", "(//a)[«1»]", "child or sibling step"],
  ["forbid", "//a/ancestor::b[«1»]", "not on `ancestor`"],
  ["forbid", "//a/following-sibling::b[«position() < 3»]", "`[k]` or `[last()]`"],
  ["forbid", "//a/«name()»", "only in the keys"],
  ["forbid", "«count(//a) > 1»", "require: not(…)"],
  ["children", "a «b»", "`,` or `|`"],
  ["children", "a, «#PCDATA»", "skips text"],
  ["children", "a«{3,2}»", "{least,most}"],
  ["children", "«((a{900}){900}){900}»", "limit on a rule's size"],
  ["unique", "«a = 1»", "takes a path"],
])("%s: %s", (key, marked, advice) => {
  expect(faultOf(define({ [key]: unmarked(marked) }))).toEqual({ marked, message: expect.stringContaining(advice) });
});

test("a scoped key's path stays inside its scope", () => {
  expect(faultOf(define({ each: "//a", unique: "b/../@id" })).marked).toBe("b/«..»/@id");
  expect(faultOf(define({ each: "//a", refersTo: "../b | //c" })).message).toContain("all start at `/`");
});

test("faults in several strings are all reported", () => {
  expect(compileRule(define({ when: "(", each: "//[", require: "a ==" })).faults).toHaveLength(3);
});

test.each([
  `'a = ''x'' and «foo»()'`,
  `"a = \\"\\u0078\\" and «foo»()"`,
  `"a = \\"x\\" \\\n    and «foo»()"`,
  `a = 'x'\n    and «foo»()`,
  `>- # foo\n    a = 'x'\n    and «foo»()\n`,
  `&shared |\r\n    a = 'x' and\r\n    «foo»()\r\n`,
])("a place is found through the quoting of %j", (marked) => {
  const raw = unmarked(marked);
  const text = raw.includes('"') ? `a = "x" and foo()` : `a = 'x' and foo()`;
  const place = { resource: { url: "", file: "", text: raw }, from: 0, to: raw.length };
  expect(faultOf({ ...define({}), require: { text, place } }).marked).toBe(marked);
});

test.each([
  [`«[»]`, "is an object"],
  [`{"initial": «"evn"», "final": [], "vertical": {}, "horizontal": {"even": {}}}`, "Did you mean `even`?"],
  [`{"initial": "s", «"finall"»: []}`, "Did you mean `final`?"],
  [`{"initial": "s", "final": [], «"vertical"»: {}, "horizontal": {"s": {}}}`, "has no `s`"],
  [`{"initial": "s", "final": [], "vertical": {«"s"»: {"a": "q"}}, "horizontal": {"s": {"q": "s"}}}`, "Add `*`"],
  [`{"initial": "s", "final": [], "vertical": {"s": {"*": «"p"»}}, "horizontal": {"s": {"q": "s"}}}`, "Write `q`"],
])("an automaton's fault is in its own file: %s", (marked, advice) => {
  expect(faultOf(define({ automaton: unmarked(marked) }))).toEqual({
    marked,
    message: expect.stringContaining(advice),
  });
});

test.each([
  ["(".repeat(5000), "nested deeper"],
  ["a or ".repeat(5000), "longer than"],
  [Array(20).fill("(a | b)").join("/"), "1024 paths"],
  [Array(1500).fill("a").join("/"), "limit on a rule's size"],
  [`a[count(.//b${"/*".repeat(20)}) > 1]`, "limit on a rule's size"],
  ["a[count(following-sibling::a[60]/preceding-sibling::b[60]) mod 2 = 1]", "limit on a rule's size"],
])("an oversized rule is refused (%#)", (require, advice) => {
  expect(faultOf(define({ require })).message).toContain(advice);
});

test("any text gives a rule, or faults inside that text", () => {
  const tokens =
    `a b / // . .. @ * [ ] ( ) | , :: : = != < 1 -2 'x' " and or mod not count matches name text last position
    outline type concat self ancestor following-sibling ? + {2} $ é`.split(/\s+/);
  const anyText = fc.array(fc.constantFrom(...tokens, " "), { maxLength: 10 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.constantFrom("require", "forbid", "children", "unique", "refersTo"), anyText, (key, text) => {
      const { rule, faults } = compileRule(define({ each: "//a", [key]: text }));
      expect(faults).toHaveLength(rule ? 0 : 1);
      for (const { place } of faults) expect([0, place.from, place.to, text.length]).toSatisfy(isAscending);
    }),
    { seed: 3, numRuns: 3000 },
  );
});

const isAscending = (numbers: number[]) => numbers.every((number, at) => at === 0 || numbers[at - 1] <= number);
