import { expect, test } from "vitest";
import { NO_CONTEXT } from "../../server/src/schemas/datatypes/datatype.ts";
import { datatype, XSD_LIBRARY } from "../../server/src/schemas/datatypes/index.ts";

function typeOf(name: string, parameters = {}) {
  return datatype(
    XSD_LIBRARY,
    name,
    Object.entries(parameters).map(([name, value]) => ({ name, value })),
  );
}

test.each([
  ["decimal", { totalDigits: "3", fractionDigits: "1" }, ["12.5", "012.50", "-999"], ["123.4", "1.25", "1e2"]],
  [
    "decimal",
    { minExclusive: "-0.1", maxInclusive: "9007199254740993" },
    ["-0.09", "9007199254740993"],
    ["-0.1", "9007199254740993.1"],
  ],
  ["double", { minInclusive: "0" }, ["INF", "-0", "1E-3"], ["NaN", "-INF", "0x1"]],
  [
    "date",
    {},
    ["2000-02-29", "2024-12-31+14:00", "12345-01-01"],
    ["1900-02-29", "0000-01-01", "2024-04-31", "2024-01-01+14:01"],
  ],
  [
    "dateTime",
    { maxExclusive: "2000-01-02T00:00:00Z" },
    ["2000-01-02T00:30:00+01:00", "2000-01-01T09:59:59"],
    ["2000-01-01T24:00:00Z", "2000-01-01T10:00:00"],
  ],
  ["time", {}, ["24:00:00", "23:59:59.999Z"], ["24:00:01", "24:00:00.1", "1:00:00"]],
  [
    "duration",
    { minInclusive: "-PT1.5S", maxInclusive: "P1M" },
    ["-PT1.25S", "P27D", "P1M"],
    ["-PT1.75S", "P30D", "PT"],
  ],
  ["string", { length: "2" }, ["a ", "😀😀"], ["😀", " a "]],
  ["NMTOKENS", { maxLength: "2" }, [" one  two "], ["a b c", ""]],
  ["language", {}, ["de-CH-1901"], ["1de", "toolonglanguage", "en-"]],
  ["token", { pattern: "a b" }, [" a \n b "], ["a bc"]],
  ["string", { pattern: "^[\\w-[aeiou]]+$" }, ["^xé$"], ["x", "^xa$", "^x_$"]],
  ["string", { pattern: "[^\\s\\p{Lu}-]\\d{2,3}" }, ["a12", "é١٢٣"], ["A12", " 12", "-12", "a1"]],
  ["string", { pattern: "[\\S-[\\D]]\\W\\I" }, ["1 1"], ["a 1", "1a1", "1 a"]],
  ["string", { pattern: "(a*)*b" }, ["aab"], ["a".repeat(10_000)]],
])("%s %j", (name, parameters, valid, invalid) => {
  const type = typeOf(name, parameters);
  expect([...valid, ...invalid].filter((text) => type.allows(text, NO_CONTEXT))).toEqual(valid);
});

test.each([
  ["int", { minLength: "1" }, "does not apply"],
  ["int", { maxInclusive: "ten" }, "must be an integer"],
  ["string", { maxLenght: "1" }, "Did you mean `maxLength`?"],
  ["string", { enumeration: "a" }, "choice of values"],
  ["string", { pattern: "(?:a)" }, "nothing to repeat"],
  ["string", { pattern: "\\b" }, "no escape"],
  ["constructor", {}, "no datatype"],
])("%s %j is a fault", (name, parameters, words) => {
  expect(typeOf(name, parameters).fault).toContain(words);
});
