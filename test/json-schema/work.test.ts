import { beforeAll, expect, test, vi } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { type SchemaCheck, SPARE_ENTRIES } from "../../server/src/schemas/json-schema/check.ts";
import { compile, Session } from "./support.ts";

beforeAll(loadGrammars);

const item = {
  required: ["id"],
  properties: { id: { type: "integer" }, kind: { enum: ["book"] } },
  unevaluatedProperties: false,
};
const list = {
  prefixItems: [item],
  items: { oneOf: [item, { type: "string" }] },
  uniqueItems: true,
  contains: item,
  maxItems: 1e6,
};
const records = (count: number, kind = "book") =>
  JSON.stringify(Array.from({ length: count }, (_, id) => ({ id, kind })));
const stats = (session: Session) => (session.check as SchemaCheck).stats;

/** The walker's steps for one edit and the findings after it. */
function cost(session: Session, at: number, removed: number, text: string, most = 1000) {
  const before = stats(session).work;
  session.type(at, at + removed, text);
  return { findings: session.check.findings(most).length, work: stats(session).work - before };
}

test.each([300, 20_000])("an edit among %i items takes a bounded number of steps", (count) => {
  const session = new Session(compile(list), records(count));
  const middle = session.editing.text.indexOf(`{"id":${count / 2},`);
  const edits: [at: number, text: string, findings: number][] = [
    [session.editing.text.indexOf("book", middle), "x", 1],
    [middle + 2, "x", 1],
    [middle, '{"id":7,"kind":"book"},', 1],
    [1, '{"id":-1},', 0],
  ];
  for (const [at, text, findings] of edits) {
    const [done, undone] = [cost(session, at, 0, text), cost(session, at, text.length, "")];
    expect([done.findings, undone.findings]).toEqual([findings, 0]);
    expect(Math.max(done.work, undone.work)).toBeLessThan(600);
  }
});

test("findings elsewhere are not explained again", () => {
  const session = new Session(compile({ items: item }), `${records(1000, "toy").slice(0, -1)},{"id":5}]`);
  const before = session.check.findings(2000);
  const { work } = cost(session, session.editing.text.length - 2, 0, "5", 2000);
  expect(work).toBeLessThan(300);
  expect(session.check.findings(2000).every((finding, index) => finding === before[index])).toBe(true);
  expect(before).toHaveLength(1000);
});

test("the explanation stops at the findings that are asked for", () => {
  const session = new Session(compile(list), records(10_000, "toy"));
  const before = stats(session).work;
  expect(session.check.findings(10).length).toBeGreaterThanOrEqual(10);
  expect(stats(session).work - before).toBeLessThan(1000);
});

test("10,000 levels are checked, hashed and explained", () => {
  const nested = (leaf: string) => `${"[".repeat(10_000)}${leaf}${"]".repeat(10_000)}`;
  const schema = compile({ anyOf: [{ type: "integer" }, { type: "array", uniqueItems: true, items: { $ref: "#" } }] });
  const session = new Session(schema, `[${nested("1")},${nested("null")}]`);
  expect(session.findings().map(({ text }) => text)).toEqual(["null"]);
  session.become(`[${nested("1")},${nested("1")}]`);
  expect(session.findings().map(({ from }) => from)).toEqual([20_003]);
});

test("alternatives that nest do not multiply the work", () => {
  const level = (at: number) => ({
    anyOf: [{ $ref: `#/$defs/${at + 1}` }, { allOf: [{ $ref: `#/$defs/${at + 1}` }] }],
  });
  const $defs = { ...Array.from({ length: 40 }, (_, at) => level(at)), 40: item };
  expect(new Session(compile({ $ref: "#/$defs/0", $defs }), '{"id":"a"}').findings()).toHaveLength(1);
});

test("tables stay bounded over a long run of edits", () => {
  const names = Array.from({ length: 1600 }, (_, at) => `k${at}`);
  const schema = compile({
    dependentRequired: Object.fromEntries(names.map((name) => [name, [name]])),
    maxProperties: 0,
  });
  const session = new Session(schema, `{"a":0,${names.slice(200).map((name) => `"${name}":0`)}}`);
  const opened = stats(session).entries;
  const sizes = [];
  for (let step = 0, key = "a"; step < 1200; step++) {
    const next = `${names[step % 200]}":0,"${names[(step % 200) + 1 + Math.floor(step / 200)]}`;
    session.type(2, 2 + key.length, next);
    key = next;
    expect(session.check.findings(10)).toHaveLength(1);
    sizes.push(stats(session).entries);
  }
  expect(sizes.some((size, step) => size < sizes[step - 1])).toBe(true);
  expect(Math.max(...sizes)).toBeLessThan(1.05 * (2 * opened + SPARE_ENTRIES));
});

test("a pattern that takes too long is a `limit` finding, and nothing else is", () => {
  const slow = "^(a+)+\\1$";
  const text = `${"a".repeat(200)}!`;
  const schema = compile({
    properties: { v: { not: { pattern: slow } } },
    patternProperties: { [slow]: true },
    additionalProperties: false,
  });
  const findings = new Session(schema, JSON.stringify({ v: text, [text]: 1 })).findings();
  expect(findings.map(({ rule, onValue }) => [rule, onValue])).toEqual([
    ["limit", true],
    ["limit", false],
  ]);
});

test("among many equal items, an edit compares none with another", () => {
  const session = new Session(compile({ uniqueItems: true }), JSON.stringify(Array(20_000).fill(1)));
  const span = vi.spyOn(session.editing.document, "span");
  session.type(1, 2, "2");
  const findings = session.check.findings(3);
  expect(span.mock.calls.length).toBeLessThan(10);
  expect(findings.map((finding) => session.span(finding).from)).toEqual([5, 7, 9]);
});

test("typing in a sound item leaves the findings on its siblings alone", () => {
  const session = new Session(compile({ items: { type: "string" } }), `[${"1,".repeat(1000)}"a"]`);
  session.check.findings(2000);
  expect(cost(session, session.editing.text.length - 2, 0, "b", 2000).work).toBeLessThan(300);
});

test("a long list of constants is read once, not for each wrong value", () => {
  const words = Array.from({ length: 500 }, (_, at) => `word${at}`);
  const text = JSON.stringify(words.map((word, at) => (at % 2 ? word : `${word}?`)));
  for (const items of [{ enum: words }, { oneOf: words.map((word) => ({ const: word })) }]) {
    const session = new Session(compile({ items }), text);
    const findings = session.check.findings(1000);
    expect(findings).toHaveLength(250);
    expect(new Set(findings.map((finding) => finding.options)).size).toBe(1);
    expect(stats(session).entries).toBeLessThan(100 * words.length);
  }
});

test("nested alternatives that each lack another property are explained without trying every path", () => {
  const branch = (at: number, name: string) => ({ $ref: `#/$defs/${at + 1}`, required: [`${name}${at}`] });
  const levels = Array.from({ length: 40 }, (_, at) => ({ oneOf: [branch(at, "a"), branch(at, "b")] }));
  const schema = compile({ $ref: "#/$defs/0", $defs: { ...levels, 40: { required: ["id"] } } });
  expect(new Session(schema, "{}").findings()).toHaveLength(1);
});
