import { readdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { parse } from "smol-toml";
import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { corpus } from "../support/corpora.ts";
import { dataOf } from "../support/data.ts";
import { openDocument } from "../support/editing.ts";

beforeAll(loadGrammars);

const filesIn = (folder) =>
  readdirSync(corpus(folder), { recursive: true })
    .filter((file) => file.endsWith(".toml"))
    .map((file) => corpus(folder, file));

/** The suite pads fractions of a second. */
const unpadded = (value) => (typeof value === "string" ? value.replace(/(:\d\d\.\d+?)0+(?!\d)/, "$1") : value);

/** The suite's tagged JSON as plain data. */
function untagged(data) {
  if (Array.isArray(data)) return data.map(untagged);
  if (typeof data.value !== "string")
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, untagged(value)]));
  if (data.type === "bool") return data.value === "true";
  if (data.type === "integer" || data.type === "float") return Number(data.value.replace("inf", "Infinity"));
  return data.type === "string" ? data.value : unpadded(data.value);
}

test("toml-test's valid files have its values", () => {
  const files = filesIn("toml/valid");
  const wrong = files.filter((file) => {
    const document = openDocument("toml", readFileSync(file, "utf8"));
    const expected = untagged(JSON.parse(readFileSync(file.replace(/toml$/, "json"), "utf8")));
    return document.faults().length > 0 || !isDeepStrictEqual(dataOf(document), [expected]);
  });
  expect(files).toHaveLength(210);
  expect(wrong).toEqual([]);
});

test("toml-test's invalid files have a fault, or are not UTF-8", () => {
  const files = filesIn("toml/invalid");
  const wrong = files.filter((file) => {
    const bytes = readFileSync(file);
    return Buffer.from(bytes.toString()).equals(bytes) && openDocument("toml", bytes.toString()).faults().length === 0;
  });
  expect(files).toHaveLength(499);
  expect(wrong).toEqual([]);
});

test("SchemaStore's files have no fault, and the values that smol-toml gives", () => {
  const files = filesIn("schemastore");
  const plain = (data) =>
    JSON.parse(
      JSON.stringify(data, (_, value) =>
        /^\d{4}-\d\d-\d\d/.test(typeof value === "string" && value) ? value.slice(0, 19) : value,
      ),
    );
  const wrong = files.filter((file) => {
    const text = readFileSync(file, "utf8");
    const document = openDocument("toml", text);
    return document.faults().length > 0 || !isDeepStrictEqual(plain(dataOf(document)), plain([parse(text)]));
  });
  expect(files.length).toBeGreaterThan(100);
  expect(wrong).toEqual([]);
});
