import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compilePattern, type Pattern } from "../../server/src/patterns/index.ts";

function compiled(source: string, flags = ""): Pattern {
  const pattern = compilePattern(source, flags);
  if ("fault" in pattern) throw new Error(`${source}: ${pattern.fault}`);
  return pattern;
}

function sources(regular: boolean): fc.Arbitrary<string> {
  const atoms = ["a", "b", "A", ".", "[ab]", "[^a]", "\\w", "\\s", "\\p{Lu}", "😀", "^", "$", "\\b", "\\B", ""];
  const repeats = ["*", "+", "?", "*?", "+?", "{2}", "{0,2}", "{2,}", "{1,3}", "{2,4}?", "{0}"];
  const openers = regular ? ["(", "(?:"] : ["(", "(?=", "(?!", "(?<=", "(?<!"];
  const { term } = fc.letrec<{ term: string }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom(...atoms, ...(regular ? [] : ["\\1", "\\1"])),
      fc.array(tie("term"), { minLength: 2, maxLength: 3 }).map((terms) => terms.join("")),
      fc.tuple(tie("term"), tie("term")).map(([left, right]) => `(?:${left}|${right})`),
      fc.tuple(tie("term"), fc.constantFrom(...repeats)).map(([body, repeat]) => `(?:${body})${repeat}`),
      fc.tuple(fc.constantFrom(...openers), tie("term")).map(([opener, body]) => `${opener}${body})`),
    ),
  }));
  return fc.tuple(term, term, fc.boolean()).map(([a, b, whole]) => (whole ? `^(${a})${b}$` : `(${a})${b}`));
}

const texts = fc.array(fc.array(fc.constantFrom("a", "a", "b", "A", " ", "\n", "é"), { maxLength: 6 }), {
  minLength: 8,
});
const flagSets = fc.constantFrom("", "i", "m", "s");

describe("agreement with the native engine", () => {
  test.each([true, false])("on random patterns (regular: %s)", (regular) => {
    const agree = fc.property(sources(regular), flagSets, texts, (source, flags, samples) => {
      const pattern = compiled(source, flags);
      const native = new RegExp(source, `${flags}u`);
      for (const pieces of samples) {
        const expected = native.test(pieces.join(""));
        expect(pattern.test(pieces.join(""))).toBe(expected);
        const { stream } = pattern;
        if (stream)
          expect(stream.accepts(pieces.reduce((at, piece) => stream.step(at, piece), stream.start))).toBe(expected);
      }
    });
    fc.assert(agree, { seed: 1, numRuns: 1500 });
  });
});

test.each([
  ["^.$", "", "😀", true],
  ["(?<=😀)a", "", "😀a", true],
  ["^\\p{L}\\_\\-$", "", "é_-", true],
  ["^[\\w-.]+{$", "", "a-.{", true],
  ["(?i)^abc$", "", "ABC", true],
  ["^(?i:a)b$", "", "AB", false],
  ["^[\\p{L}--[a-z]]$", "v", "é", true],
  ["^[\\p{L}--[a-z]]$", "v", "e", false],
  ["^(?<q>['\"]).*\\k<q>$", "", "'a\"", false],
])("%s with flags '%s' on %s is %s", (source, flags, text, expected) => {
  expect(compiled(source, flags).test(text)).toBe(expected);
});

test("a faulty pattern says why and where", () => {
  expect(compilePattern("ab(c")).toEqual({ fault: "Unterminated group.", index: 4 });
  expect(compilePattern("(".repeat(50_000))).toMatchObject({ fault: "Its groups are nested too deeply." });
  expect(compilePattern("a", "g")).toHaveProperty("fault");
});

test("a stream knows when its answer is final", () => {
  const { stream } = compiled("^ab");
  const final = (text: string) => stream?.isFinal(stream.step(stream.start, text));
  expect(["a", "x", "abc"].map(final)).toEqual([false, true, true]);
});

describe("bounded work", () => {
  test("patterns that backtrack without end are answered", () => {
    expect(compiled("^(a+)+$").test(`${"a".repeat(100_000)}!`)).toBe(false);
    expect(compiled("(x*)*(x|xx)+y").test("x".repeat(100_000))).toBe(false);
  });

  test("so are those with look-around", () => {
    expect(compiled("^(?=a)(a+)+$").test(`${"a".repeat(5000)}!`)).toBe(false);
    expect(compiled("^(?!(\\w+\\s?)*$)").test(`${"word ".repeat(50)}!`)).toBe(true);
  });

  test("an answer does not depend on the texts that came before", () => {
    const pattern = compiled("^(a+)+\\1$");
    const answers = () => Array.from({ length: 12 }, (_, tens) => pattern.test(`${"a".repeat(10 * tens)}!`));
    expect(answers()).toEqual(answers());
  });

  test("large repeats are counted", () => {
    const pattern = compiled("^.{2,65535}$");
    expect([1, 65_535, 65_536].map((length) => pattern.test("a".repeat(length)))).toEqual([false, true, false]);
    expect(compiled("^(a?){0,1000000000}b").test("aaab")).toBe(true);
  });

  test("a state outlives the cache that it was built in", () => {
    const stream = compiled("^a{30000}$").stream;
    const half = stream?.step(stream.start, "a".repeat(15_000)) ?? 0;
    stream?.step(stream.start, "a".repeat(30_000));
    expect(stream?.accepts(stream.step(half, "a".repeat(15_000)))).toBe(true);
  });

  test("past the budget there is no answer, and the pattern still works", () => {
    const reference = compiled("^(a+)+\\1$");
    expect(reference.test(`${"a".repeat(500)}!`)).toBeUndefined();
    expect(reference.test("aaa")).toBe(true);
    expect(compiled("(a{1000}){1000}").test("a".repeat(20_000))).toBeUndefined();
  });
});
