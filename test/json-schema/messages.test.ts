import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { check, compile, Session } from "./support.ts";

beforeAll(loadGrammars);

const closed = (properties, required = []) => ({ type: "object", properties, required, additionalProperties: false });
const string = { type: "string" };

describe("values", () => {
  test("a wrong value is marked, with what it could be", () => {
    const [kind, port, version, debug] = check(
      {
        properties: {
          kind: { enum: ["book", "disc"] },
          port: { type: "integer" },
          version: string,
          debug: { type: "boolean" },
        },
      },
      `
      kind: boko
            ^^^^ \`kind\` must be \`book\` or \`disc\`, not \`boko\`. Did you mean \`book\`?
      port: "80"
            ^^^^ \`port\` must be an integer, not the string \`80\`. Remove the quotes.
      version: 1.10
               ^^^^ \`version\` must be a string, not the number \`1.10\`. Put it in quotes.
      debug: yes
             ^^^ \`debug\` must be a boolean, not the string \`yes\`. Did you mean \`true\`?`,
    );
    const values = [kind, port, version, debug].map(({ fixes }) => fixes);
    expect(values).toEqual(["book", 80, "1.10", true].map((value) => [{ type: "set-value", value }]));
  });

  test("a container is marked on its head, and a long value is cut short", () => {
    check(
      { properties: { tags: string, id: { maxLength: 3 } } },
      `
      tags:
      ^^^^ \`tags\` must be a string, not an array.
        - a
      id: ${"x".repeat(50)}
          ${"^".repeat(50)} \`id\` must be a string of at most 3 characters, not \`${"x".repeat(39)}…\`.`,
    );
  });

  test("a format is a warning, unless another branch has no use for it", () => {
    check(
      {
        properties: {
          a: { format: "date" },
          b: { anyOf: [{ format: "date" }, string] },
          c: { oneOf: [{ format: "ipv4" }, { format: "ipv6" }] },
        },
      },
      `
      a: 2023-02-29
         ^^^^^^^^^^ warning: \`a\` should be a date such as \`2024-12-31\`, not \`2023-02-29\`.
      b: soon
      c: 10.0.0.1`,
    );
  });

  test("a repeated item points to the first", () => {
    const [repeat] = check(
      { uniqueItems: true },
      `
      - { a: 1, b: [2] }
      - 1
      - { b: [2.0], a: 1 }
        ^ This item repeats an earlier one, and the items must all differ. Remove it.`,
    );
    expect(repeat.related).toHaveLength(1);
  });

  test("an empty file is null", () => {
    const messages = (schema) =>
      new Session(compile(schema), "# to do\n", "yaml").findings().map(({ message }) => message);
    expect(messages(closed({}, ["name"]))).toEqual([
      "The document is empty, but its schema asks for an object with `name`.",
    ]);
    expect(messages({ required: ["name"] })).toEqual([]);
  });

  test("each document of a file is checked on its own", () => {
    check(
      { contains: { const: 1 } },
      `
      [1]
      ---
      [2]
      ^ The document must have at least 1 item that is \`1\`.`,
    );
  });

  test.each([
    ['{"multipleOf": 0.01}', "19.99", true],
    ['{"multipleOf": 3}', "9007199254740993", true],
    ['{"multipleOf": 3}', "1e999999999", false],
    ['{"maximum": 9007199254740992}', "9007199254740993", false],
    ['{"exclusiveMinimum": 0}', "1e-400", true],
    ['{"const": 9007199254740992}', "9007199254740993", false],
    ['{"const": 100}', "1.0e2", true],
    ['{"type": "integer"}', "1.0000000000000000001", false],
    ['{"uniqueItems": true}', "[9007199254740992, 9007199254740993]", true],
  ])("numbers are exact: %s on %s", (schema, text, valid) => {
    expect(new Session(compile(schema), text).valid).toBe(valid);
  });
});

describe("keys", () => {
  test("a misspelt key is flagged alone", () => {
    const [typo] = check(
      { ...closed({ name: string, alias: string }, ["name"]), dependentRequired: { alias: ["name"] } },
      `
      nmae: a
      ^^^^ \`nmae\` is not allowed here. Did you mean \`name\`?
      alias: b`,
    );
    expect(typo.fixes).toEqual([{ type: "rename", name: "name" }, { type: "remove" }]);
  });

  test("so is one that an open object would let pass", () => {
    check(
      { required: ["name"] },
      `
      nmae: a
      ^^^^ \`nmae\` is not a known property. Did you mean \`name\`?`,
    );
  });

  test("missing properties are one finding, with values to add and the place that asks for them", () => {
    const server = closed(
      { port: { type: "integer", minimum: 1 }, tls: closed({ mode: { enum: ["on"] } }, ["mode"]) },
      ["port"],
    );
    const [missing] = check(
      { properties: { server: { allOf: [server, { required: ["tls"] }] } } },
      `
      server: {}
      ^^^^^^ \`server\` is missing the required properties \`port\` and \`tls\`.`,
    );
    expect(missing.fixes.map(({ name, value }) => [name, value])).toEqual([
      ["port", 1],
      ["tls", { mode: "on" }],
    ]);
    expect(missing.origin.resource.text.slice(missing.origin.from, missing.origin.to)).toBe('"port"');
  });

  test("a key is judged by `propertyNames`", () => {
    check(
      { propertyNames: { pattern: "^[a-z]+$" } },
      `
      Big: 1
      ^^^ The key \`Big\` must be a string that matches \`^[a-z]+$\`.`,
    );
  });

  test("a failing part does not make its sound properties unevaluated", () => {
    check(
      { allOf: [{ properties: { a: string, b: string } }], unevaluatedProperties: false },
      `
      a: []
      ^ \`a\` must be a string, not an array.
      b: fine
      other: 1
      ^^^^^ \`other\` is not allowed here. Remove it.`,
    );
  });

  test("keys that exclude each other", () => {
    check(
      { not: { required: ["a", "b"] }, oneOf: [{ required: ["a"] }, { required: ["b"] }] },
      `
      a: 1
      b: 2
      ^ \`b\` cannot be used together with \`a\`. Remove one of them.`,
    );
  });
});

describe("alternatives", () => {
  const circle = closed({ shape: { const: "circle" }, radius: { type: "number" } }, ["shape", "radius"]);
  const square = closed({ shape: { const: "square" }, side: { type: "number" } }, ["shape", "side"]);
  const shapes = { items: { oneOf: [circle, square, { type: "null" }] } };

  test("a constant picks the branch", () => {
    check(
      shapes,
      `
      - { shape: square, sied: 1 }
                         ^^^^ \`sied\` is not allowed here. Did you mean \`side\`?
      - { shape: sqare, side: 1 }
                 ^^^^^ \`shape\` must be \`circle\` or \`square\`, not \`sqare\`. Did you mean \`square\`?
      - { shpae: square, side: 1 }
          ^^^^^ \`shpae\` is not allowed here. Did you mean \`shape\`?
      - { side: 1 }
        ^ This item is missing the required property \`shape\`.
      - 5
        ^ This item must be an object or null, not the number \`5\`.`,
    );
  });

  test("without one, the branch that knows the most keys is meant", () => {
    check(
      { items: { anyOf: [{ required: ["$ref"] }, closed({ url: string, title: string }, ["url"])] } },
      `
      - { title: a }
        ^ This item is missing the required property \`url\`.
      - {}
        ^ This item needs one of \`$ref\` or \`url\`.`,
    );
  });

  test("several matching branches are named", () => {
    check(
      {
        oneOf: [{ $ref: "#/$defs/count" }, { title: "Ratio", type: "number" }, string],
        $defs: { count: { type: "integer" } },
      },
      `
      1
      ^ The document must match exactly one alternative, but matches \`count\` and \`Ratio\`.`,
    );
  });

  test("conditions on a missing property add nothing", () => {
    const when = (kind, name) =>
      JSON.parse(`{"if": {"properties": {"kind": {"const": "${kind}"}}}, "then": {"required": ["${name}"]}}`);
    check(
      { items: { required: ["kind"], allOf: [when("file", "path"), when("link", "url")] } },
      `
      - { path: a }
        ^ This item is missing the required property \`kind\`.
      - { knid: file, path: a }
          ^^^^ \`knid\` is not a known property. Did you mean \`kind\`?`,
    );
  });
});

describe("advice", () => {
  test("a value of the wrong shape is told how to write the right one", () => {
    const list = { type: "array" };
    const either = { anyOf: [list, { type: "string", pattern: "^x" }] };
    check(
      { properties: { a: list, b: list, c: { type: "object" }, d: either } },
      `
      a: main
         ^^^^ \`a\` must be an array, not the string \`main\`. Put it in brackets: \`[…]\`.
      b:
      ^ \`b\` must be an array, not an object. Start each item with \`- \`.
        cron: daily
      c:
      ^ \`c\` must be an object, not an array. Write \`key: value\` lines, without \`- \`.
        - A=b
      d: y
         ^ \`d\` must be an array or a string that matches \`^x\`, not \`y\`.`,
    );
  });

  test("quotes are advised where they would help, and a range names no other type", () => {
    const version = { type: "string", pattern: "^1" };
    const size = { anyOf: [{ type: "integer", minimum: 1 }, { type: "null" }] };
    check(
      { properties: { a: version, b: version, size, type: { enum: ["integer", "string"] } } },
      `
      a: 1.0
         ^^^ \`a\` must be a string that matches \`^1\`, not the number \`1.0\`. Put it in quotes.
      b: 2.0
         ^^^ \`b\` must be a string that matches \`^1\`, not the number \`2.0\`.
      size: 0
            ^ \`size\` must be at least \`1\`, not \`0\`.
      type: int
            ^^^ \`type\` must be \`integer\` or \`string\`, not \`int\`. Did you mean \`integer\`?`,
    );
  });

  test("a key that a pattern allows in another case is misspelt", () => {
    check(
      { patternProperties: { "^[1-5]XX$": true }, additionalProperties: false },
      `
      2xx: ok
      ^^^ \`2xx\` is not allowed here. Did you mean \`2XX\`?`,
    );
  });

  test("a key of another branch is told what it does not go with", () => {
    check(
      { oneOf: [closed({ uses: true, with: true }, ["uses"]), closed({ steps: true }, ["steps"])] },
      `
      uses: a
      with: b
      steps: c
      ^^^^^ \`steps\` cannot be used together with \`uses\`. Remove one of them.`,
    );
  });
});
