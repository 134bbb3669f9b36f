import assert from "node:assert";
import { describe, expect, test } from "vitest";
import { automatonLanguage } from "../../server/src/algebra/automaton.ts";
import { classify } from "../../server/src/algebra/classify.ts";
import { antichain, automatonOf, counting, evenCount, image, type Summaries, singleton, term } from "./automata.ts";

function classified<Summary>(language: Summaries<Summary>, letters = 2) {
  const result = classify(automatonLanguage(automatonOf(letters, language)));
  assert(result);
  return result;
}

/** Checks a table, laid out as in the paper, entry by entry. Its corner names the operation. */
function check({ algebra }, table: string) {
  const [[corner, ...columns], ...rows] = table
    .trim()
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  const value = (text: string) => image(algebra, term(text.replace("ε", "")));
  const sorts = { H: algebra.forests, V: algebra.contexts };
  expect(rows.map(([head]) => value(head)).sort()).toEqual([...sorts[corner[1]]].sort());
  expect(columns.map(value).sort()).toEqual([...sorts[corner[2]]].sort());
  for (const [head, ...cells] of rows) {
    for (const [index, cell] of cells.entries()) {
      const [left, right] = [value(head), value(columns[index])];
      const actual = corner[0] === "⊕" ? algebra.concat(left, right) : algebra.plug(left, right);
      expect(actual, `${head} ${corner} ${columns[index]}`).toBe(value(cell));
      // The paper leaves out ⊕HV, which for both examples is ⊕VH with rows and columns swapped.
      if (corner === "⊕VH") expect(algebra.concat(right, left)).toBe(value(cell));
    }
  }
}

describe("an even number of a", () => {
  const even = classified(evenCount);

  test.each([
    `⊕HH  | ε    | a
     ε    | ε    | a
     a    | a    | ε`,
    `⊙VV  | □    | a(□)
     □    | □    | a(□)
     a(□) | a(□) | □`,
    `⊙VH  | ε    | a
     □    | ε    | a
     a(□) | a    | ε`,
    `⊕VH  | ε    | a
     □    | □    | a(□)
     a(□) | a(□) | □`,
  ])("has the appendix's table %#", (table) => check(even, table));

  test("is in ZG, and needs counters only", () => {
    expect(even.witness).toBeUndefined();
    expect(even.form?.thresholds).toEqual([0, 0]);
    expect(even.neutralLetters).toEqual([1]);
  });
});

describe("the a form an antichain", () => {
  const chain = classified(antichain);
  const value = (text: string) => image(chain.algebra, term(text));

  test.each([
    `⊕HH     | ε       | a       | a(a)
     ε       | ε       | a       | a(a)
     a       | a       | a       | a(a)
     a(a)    | a(a)    | a(a)    | a(a)`,
    `⊙VV     | □       | a □     | a(□)    | a(a(□))
     □       | □       | a □     | a(□)    | a(a(□))
     a □     | a □     | a □     | a(□)    | a(a(□))
     a(□)    | a(□)    | a(a(□)) | a(a(□)) | a(a(□))
     a(a(□)) | a(a(□)) | a(a(□)) | a(a(□)) | a(a(□))`,
    `⊙VH     | ε       | a       | a(a)
     □       | ε       | a       | a(a)
     a □     | a       | a       | a(a)
     a(□)    | a       | a(a)    | a(a)
     a(a(□)) | a(a)    | a(a)    | a(a)`,
    `⊕VH     | ε       | a       | a(a)
     □       | □       | a □     | a(a(□))
     a □     | a □     | a □     | a(a(□))
     a(□)    | a(□)    | a(□)    | a(a(□))
     a(a(□)) | a(a(□)) | a(a(□)) | a(a(□))`,
  ])("has the appendix's table %#", (table) => check(chain, table));

  test("has the appendix's witness", () => {
    const [v, w, accepted, rejected] = ["a □", "a(□)", "a a", "a(a)"].map(term);
    expect(chain.witness).toEqual({ v, w, accepted, rejected, root: 0 });
    expect(chain.form).toBeUndefined();
  });

  test("has its idempotent powers", () => {
    expect(chain.algebra.idempotentPower(value("a □"))).toBe(value("a □"));
    expect(chain.algebra.idempotentPower(value("a(□)"))).toBe(value("a(a(□))"));
  });
});

test("`a` followed by `b` is outside ZG and has no neutral letter", () => {
  // The first and last root, or "found".
  const followed: Summaries<string> = {
    empty: "",
    node: (letter, below) => (below === "found" ? below : letter + letter),
    sum(left, right) {
      if (left === "" || right === "") return left + right;
      return [left, right].includes("found") || left[1] + right[0] === "ab" ? "found" : left[0] + right[1];
    },
    accepts: (forest) => forest === "found",
  };
  const { witness, neutralLetters } = classified(followed, 3);
  expect(witness).toBeDefined();
  expect(neutralLetters).toEqual([]);
});

test("a letter of a virtually-singleton language is rare up to its count in the target", () => {
  expect(classified(singleton("a(b()b())c()"), 4).form?.thresholds).toEqual([2, 3, 2, 0]);
});

test("a count of a few hundred is within the budget", () => {
  const { algebra, form } = classified(counting("a", 301, 1, (count) => count <= 300));
  expect([algebra.forests.length, algebra.contexts.length]).toEqual([302, 302]);
  expect(form?.thresholds).toEqual([0, 0]);
});
