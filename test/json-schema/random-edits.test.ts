import Ajv2020 from "ajv/dist/2020.js";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { randomEdits } from "../support/editing.ts";
import { dice } from "../support/shapes.ts";
import { compile, Session } from "./support.ts";

beforeAll(loadGrammars);

const NAMES = ["name", "nmae", "kind", "size", "x-a"];
const SCALARS = [null, true, 0, 1, 2.5, 7, "", "a", "book", "boko"];
const TYPES = ["object", "object", "array", "array", "string", "integer", "number", "null", "boolean"];

/** Random values and schemas over a few names and scalars, so that they often meet. */
function generators(seed: number, unevaluated: boolean) {
  const roll = dice(seed);
  const pick = (items) => items[roll(items.length)];
  const some = (make, least = 0) => Array.from({ length: least + roll(3) }, make);
  const names = (least = 1) => [...new Set(some(() => pick(NAMES), least))];
  const value = (depth: number) => {
    const choice = depth === 0 ? 0 : roll(3);
    if (choice === 0) return pick(SCALARS);
    if (choice === 1) return some(() => value(depth - 1), roll(3));
    return Object.fromEntries(names(roll(3)).map((name) => [name, value(depth - 1)]));
  };
  const schema = (depth: number, mayRecur: boolean) => {
    if (roll(12) === 0) return roll(3) > 0;
    if (mayRecur && roll(5) === 0) return { $ref: "#" };
    const here = () => schema(depth - 1, mayRecur);
    const below = () => schema(depth - 1, true);
    const assertions = [
      () => ({ type: [...new Set(some(() => pick(TYPES), 1))] }),
      () => ({ enum: [pick(SCALARS), [value(1)]] }),
      () => ({ const: value(roll(3)) }),
      () => ({ required: names() }),
      () => ({ dependentRequired: { [pick(NAMES)]: names() } }),
      () => ({ uniqueItems: true }),
      () => ({ [pick(["minItems", "maxItems", "minProperties", "maxProperties", "minLength", "maximum"])]: roll(4) }),
      () => ({ pattern: pick(["^b", "k$", "(?=a)"]) }),
    ];
    const applicators = [
      () => ({ properties: Object.fromEntries(names().map((name) => [name, below()])) }),
      () => ({
        properties: { name: true, kind: { const: pick(SCALARS) } },
        additionalProperties: roll(2) ? below() : false,
      }),
      () => ({ patternProperties: { "^x-|e$": below() } }),
      () => ({ propertyNames: schema(0, false) }),
      () => ({ items: below() }),
      () => ({ prefixItems: some(below, 1) }),
      () => ({ [pick(["allOf", "anyOf", "oneOf"])]: some(here, 1) }),
      () => ({ not: here() }),
      () => Object.fromEntries(["if", "then", "else"].map((keyword) => [keyword, here()])),
      () => ({ dependentSchemas: { [pick(NAMES)]: here() } }),
      () => ({ contains: below(), minContains: roll(3), maxContains: 1 + roll(3) }),
      ...(unevaluated
        ? [() => ({ [pick(["unevaluatedItems", "unevaluatedProperties"])]: roll(2) ? below() : false })]
        : []),
    ];
    return Object.assign({}, ...some(() => pick(depth > 0 && roll(4) > 0 ? applicators : assertions)(), 1));
  };
  /** The value with one part replaced, added, renamed, copied or dropped. */
  const edited = (old) => {
    if (old === null || typeof old !== "object" || roll(15) === 0) return value(roll(3));
    const entries = Object.entries(old);
    const at = roll(entries.length + 1);
    const choice = at === entries.length ? 0 : roll(8);
    if (choice === 0) entries.splice(roll(at + 1), 0, [pick(NAMES), value(2)]);
    else if (choice === 1) entries.splice(at, 1);
    else if (choice === 2) entries[at][0] = pick(NAMES);
    else if (choice === 3) entries.push([pick(NAMES), entries[at][1]]);
    else entries[at][1] = edited(entries[at][1]);
    return Array.isArray(old) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return { value, schema, edited };
}

const shown = (session: Session) =>
  session.findings().map(({ from, to, message, fixes }) => ({ from, to, message, fixes }));

/** Edits a random document under a random schema, and after each edit gives `verify` the live session. */
function underEdits(unevaluated: boolean, verifier: (schema) => (session: Session, data: unknown) => void) {
  const property = fc.property(fc.noShrink(fc.integer()), (seed) => {
    const random = generators(seed, unevaluated);
    const schema = random.schema(3, false);
    const verify = verifier(schema);
    let data = random.value(3);
    const session = new Session(compile(schema), JSON.stringify(data));
    for (let step = 0; step < 12; step++) {
      verify(session, data);
      data = random.edited(data);
      session.become(JSON.stringify(data));
    }
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
}

test("live findings equal fresh ones, and each says what is wrong", () => {
  underEdits(true, (schema) => {
    const compiled = compile(schema);
    return (session, data) => {
      const story = `${JSON.stringify(schema)} on ${JSON.stringify(data)}`;
      const findings = shown(session);
      expect(findings, story).toEqual(shown(new Session(compiled, JSON.stringify(data))));
      expect(
        findings.filter(({ message }) => /does not match its schema|undefined|be \.|be ,/.test(message)),
        story,
      ).toEqual([]);
    };
  });
});

test("live findings equal fresh ones while a YAML file with aliases is typed in", () => {
  const variant = (kind: string) => ({
    properties: { kind: { const: kind }, size: { type: "integer" }, parts: { $ref: "#" } },
    required: ["kind", "size"],
    unevaluatedProperties: false,
  });
  const schema = compile({ uniqueItems: true, items: { oneOf: [variant("book"), variant("box"), { type: "null" }] } });
  const item = (size: number) =>
    `- kind: ${size % 4 ? "book" : "boko"}\n  size: ${size % 9}\n  parts:\n    - *one\n    - { kind: box, size: ${size % 3} }\n`;
  const text = `- &one { kind: box, size: 1 }\n${Array.from({ length: 20 }, (_, size) => item(size)).join("")}`;
  const snippets = ["x", "1", " ", "\n", "- ", "- kind: box\n", "  sise: 2\n", "    - *one\n", "---\n", "#"];
  const property = fc.property(fc.noShrink(fc.integer()), (seed) => {
    const session = new Session(schema, text, "yaml");
    const steps = randomEdits(text, snippets, seed, 25);
    for (let step = steps.next(); !step.done; ) {
      for (const edit of step.value.edits) session.editing.edit(edit.from, edit.to, edit.text);
      finish(session.editing.document.reparse());
      finish(session.editing.document.settle());
      session.follow();
      const [live, fresh] = [shown(session), new Session(schema, step.value.text, "yaml")];
      const wellFormed = fresh.editing.document.faults().length === 0;
      if (wellFormed) expect(live, step.value.text).toEqual(shown(fresh));
      step = steps.next(wellFormed);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 30 });
});

// Ajv departs from the specification on `unevaluated…`, which the official suite covers instead.
test("verdicts equal Ajv's", () => {
  const ajv = new Ajv2020({ strict: false, validateSchema: false, allErrors: true, code: { optimize: false } });
  ajv.opts.unevaluated = false;
  underEdits(false, (schema) => {
    const validate = ajv.compile(schema);
    return (session, data) =>
      expect(session.valid, `${JSON.stringify(schema)} on ${JSON.stringify(data)}`).toBe(validate(data));
  });
});
