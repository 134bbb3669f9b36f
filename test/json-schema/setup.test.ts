import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { compile, Session } from "./support.ts";

beforeAll(loadGrammars);

/** Each fault as its severity, its file and the text that it marks. */
function faults(...source: Parameters<typeof compile>) {
  return compile(...source).faults.map(
    ({ severity, place: { resource, from, to } }) => `${severity} ${resource.file} ${resource.text.slice(from, to)}`,
  );
}

const accepts = (schema, ...texts: string[]) => texts.map((text) => new Session(schema, text).valid);

describe("a faulty schema", () => {
  test.each([
    [{ type: "strnig" }, '"strnig"', "Did you mean `string`?"],
    [{ properties: { a: "string" } }, '"string"', "A schema must be an object"],
    [{ required: "a" }, '"a"', "must be an array of names"],
    [{ minItems: -1 }, "-1", "a whole number"],
    [{ multipleOf: 0 }, "0", "greater than 0"],
    [{ pattern: "(" }, '"("', "Unterminated group"],
    [{ patternProperties: { "[": {} } }, '"["', "not a regular expression"],
    [{ $ref: "#/$defs/itme", $defs: { item: {} } }, '"#/$defs/itme"', "Did you mean `item`?"],
    [{ $ref: "#nowhere" }, '"#nowhere"', "no anchor"],
    [{ $ref: "absent.json" }, '"absent.json"', "cannot be had"],
    [{ $ref: "#" }, '"#"', "leads back to itself"],
  ])("%j is marked at %s", (schema, marked, message) => {
    expect(faults(schema)).toEqual([`error schema.json ${marked}`]);
    expect(compile(schema).faults[0].message).toContain(message);
  });

  test("still checks with its sound keywords", () => {
    expect(accepts(compile({ type: "string", minLength: "x" }), '"a"', "1")).toEqual([true, false]);
  });

  test.each(["{", "", "5"])("checks nothing when it is the text %j", (text) => {
    expect(compile(text)).toMatchObject({ attach: undefined, faults: [{ severity: "error" }] });
  });

  test("is marked in the file that has the fault", () => {
    expect(faults({ $ref: "a.yaml" }, { "a.yaml": "maximum: high" })).toEqual(["error a.yaml high"]);
  });

  test("gets only a warning for a definition that nothing uses", () => {
    expect(faults({ $defs: { a: { type: "text" }, b: { $ref: "absent.json" } } })).toEqual([
      'warning schema.json "text"',
    ]);
  });

  test("ends on a cycle through alternatives, and on a long chain", () => {
    expect(accepts(compile({ anyOf: [{ $ref: "#" }, { type: "string" }] }), '"a"')).toEqual([true]);
    const $defs = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [at, { $ref: `#/$defs/${at + 1}` }]));
    const chain = compile({ $ref: "#/$defs/0", type: "string", $defs: { ...$defs, 5000: {} } });
    expect(chain.faults[0].message).toContain("Shorten the chain");
    expect(accepts(chain, "1")).toEqual([false]);
  });
});

describe("references", () => {
  test("cross files and formats", () => {
    const files = {
      "parts/a.json": { items: { $ref: "b.yml#/$defs/id" } },
      "parts/b.yml": "$defs:\n  id: { type: integer }",
    };
    expect(accepts(compile("$ref: parts/a.json", files, "schema.yaml"), "[1]", '["a"]')).toEqual([true, false]);
  });

  test("find a neighbour on disk when the `$id` is not published yet", () => {
    const schema = compile({ $id: "https://example.com/a.json", $ref: "b.json" }, { "b.json": { type: "null" } });
    expect([schema.faults, ...accepts(schema, "null", "1")]).toEqual([[], true, false]);
  });

  test("to a remote schema ask for a download once, and raise no false finding", () => {
    const remote = { $ref: "https://example.com/a.json#/x" };
    const schema = compile({
      oneOf: [remote, { type: "object" }],
      not: remote,
      allOf: [remote],
      unevaluatedProperties: false,
    });
    expect(schema.faults).toMatchObject([{ severity: "warning", fetch: "https://example.com/a.json" }]);
    expect(accepts(schema, '{"a": 1}')).toEqual([true]);
  });

  test.each([
    "http://json-schema.org/draft-04/schema#",
    "https://json-schema.org/draft-07/schema",
    "https://json-schema.org/draft/2020-12/schema",
  ])("reach the meta-schema %s offline", ($ref) =>
    expect(accepts(compile({ $ref }), '{"type": "string"}', '{"items": {"type": 1}}')).toEqual([true, false]),
  );
});

test.each([
  ["a tuple in `items` without a draft", { items: [{ type: "string" }], additionalItems: false }, '["a"]', '["a", 1]'],
  ["draft 4's exclusive flag without a draft", { minimum: 1, exclusiveMinimum: true }, "2", "1"],
  ["`const` in draft 4", { $schema: "http://json-schema.org/draft-04/schema#", const: 1 }, "1", "2"],
  ["comments", '{ /* c */ "type": "null", }', "null", "1"],
])("%s is understood", (_, source, valid, invalid) => {
  const schema = compile(source);
  expect([schema.faults, ...accepts(schema, valid, invalid)]).toEqual([[], true, false]);
});

test("a meta-schema can make `format` an assertion", () => {
  const $vocabulary = { "https://json-schema.org/draft/2020-12/vocab/format-assertion": true };
  const schema = compile({ $schema: "meta.json", format: "ipv4" }, { "meta.json": { $vocabulary } });
  expect(accepts(schema, '"10.0.0.1"', '"x"')).toEqual([true, false]);
});
