import { readdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { corpus } from "../support/corpora.ts";
import { dataOf } from "../support/data.ts";
import { openDocument } from "../support/editing.ts";

const cases = JSON.parse(readFileSync(corpus("yaml/cases.json"), "utf8"));

/** An empty document has no root, where other parsers give null. */
const withoutNulls = (documents) => documents.filter((document) => document !== null);

test("the YAML test suite's texts are accepted or rejected as it says", () => {
  const wrong = cases.filter(({ yaml, fail }) => openDocument("yaml", yaml).faults().length > 0 !== fail);
  expect(wrong.map(({ id }) => id)).toEqual([]);
});

test("the YAML test suite's texts have its values", () => {
  const wrong = cases.filter(({ yaml, json }) => {
    return json && !isDeepStrictEqual(withoutNulls(dataOf(openDocument("yaml", yaml))), withoutNulls(json));
  });
  expect(wrong.map(({ id }) => id)).toEqual([]);
});

test.each(["real", "schemastore"])(
  "the files in %s have no fault, and the values that the yaml package gives",
  (folder) => {
    const files = readdirSync(corpus(folder), { recursive: true }).filter((file) => /\.ya?ml$/.test(file));
    const wrong = files.filter((file) => {
      const text = readFileSync(corpus(folder, file), "utf8");
      const document = openDocument("yaml", text);
      const expected = parseAllDocuments(text, { merge: true, uniqueKeys: false }).map((each) =>
        each.toJS({ maxAliasCount: -1 }),
      );
      return document.faults().length > 0 || !isDeepStrictEqual(withoutNulls(dataOf(document)), withoutNulls(expected));
    });
    expect(files.length).toBeGreaterThan(5);
    expect(wrong).toEqual([]);
  },
);
