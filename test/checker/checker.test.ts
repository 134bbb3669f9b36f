import { readFileSync, statSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Checker } from "../../server/src/checker/checker.ts";
import { DuplicateKeys } from "../../server/src/checker/duplicate-keys.ts";
import { finish } from "../../server/src/support/job.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { check, folder, Open, open } from "../support/check.ts";
import { randomEdits } from "../support/editing.ts";

vi.mock("node:fs", { spy: true });

const SETUP = {
  "hedgerow.yaml": 'rules: { secret: { forbid: //secret }, ids: { unique: "//id | //@id" } }',
  "s.json": '{ "additionalProperties": { "$ref": "#" }, "items": { "$ref": "#" }, "maximum": 50 }',
  "s.rnc": "start = any\nany = element * - bad { attribute * { text }*, (text | any)* }",
};

const records = (count: number, record = (at: number) => `{"id": "n${at}", "size": 1}`) =>
  `{"$schema": "s.json", "items": [\n${Array.from({ length: count }, (_, at) => record(at)).join(",\n")}\n]}`;

describe("duplicate keys", () => {
  test("are a warning in JSON and an error in YAML and TOML", () =>
    check(`
      //- a.json
      { "a": 1, "b": { "a": 2 }, "\\u0061": 3, "a": 4 }
                                 ^^^^^^^^ warning duplicate-key: \`a\` is already in this object
                                              ^^^ warning duplicate-key
      //- a.yaml
      base: &base { a: 1, a: 2 }
                          ^ error duplicate-key
      copy: *base
      //- a.toml
      a = 1
      a = 2
      ^ error duplicate-key
    `));

  test("point to the first occurrence, and follow edits", () => {
    const document = open({ "a.json": '{\n"a": 1,\n"b": 2\n}' }, "a.json");
    expect(document.replace('"b"', '"a"')).toEqual(['duplicate-key "a"']);
    expect(document.diagnostics).toMatchObject([
      { range: { start: { line: 2 } }, related: [{ range: { start: { line: 1 } } }] },
    ]);
    expect(document.replace('"a": 1,', "")).toEqual([]);
  });
});

test("a finding in aliased content is shown once, with the rule that raised it", () => {
  const document = open({ ...SETUP, "a.yaml": "a: &x { secret: 1 }\nb: *x\nc: { <<: *x }\n" }, "a.yaml");
  expect(document.found()).toEqual(["secret secret"]);
  expect(document.diagnostics[0].origin).toMatchObject({
    file: document.checker.setup.config,
    range: { start: { character: 9 } },
  });
});

test("an empty document can break its schema, but a template is not empty", () => {
  const files = { "hedgerow.yaml": "schemas: [{ files: a.yaml, schema: s.json }]", "s.json": '{"type": "object"}' };
  const document = open({ ...files, "a.yaml": "# nothing\n" }, "a.yaml");
  expect(document.found()).toEqual(["schema "]);
  const template = new Open(document.workspace, "a.yaml", "{{- if .Values.on }}\na: 1\n{{- end }}\n");
  expect(template.diagnostics.map(({ rule }) => rule)).toEqual(["syntax"]);
});

test("the cap tells that there are more, and keeps the syntax error", () => {
  const document = open({ ...SETUP, "a.json": records(50, () => '{"secret": 1}') }, "a.json");
  expect(document.checker.diagnostics(50)).toMatchObject({ more: false, diagnostics: { length: 50 } });
  expect(document.checker.diagnostics(10)).toMatchObject({ more: true, diagnostics: { length: 10 } });
  document.replace("\n]}", "\n]]");
  expect(document.checker.diagnostics(10).diagnostics.at(-1).rule).toBe("syntax");
});

test("an untitled document is checked by its language", () => {
  const workspace = new Workspace({ roots: [folder(SETUP)] });
  const checker = finish(Checker.open("secret: 1", workspace.setup({ languageId: "yaml" })));
  expect(checker.diagnostics(10).diagnostics).toMatchObject([{ rule: "secret" }]);
  expect(workspace.setup({ languageId: "plaintext" })).toBeUndefined();
});

describe("a keystroke", () => {
  test("takes the path that it needs, reads little text and no file", () => {
    const document = open({ ...SETUP, "a.json": records(5000) }, "a.json");
    vi.mocked(readFileSync).mockClear();
    vi.mocked(statSync).mockClear();
    expect(document.replace('"n2500",', '"n2500", ')).toEqual([]);
    expect(document.replace('"n2501", "size": 1', '"n2501", "size": 99')).toEqual(["schema 99"]);
    expect(document.replace('"n2502",', '"n2502", "secret": 1,')).toEqual(["schema 99", 'secret "secret"']);
    expect(document.replace('"n4000"', '"n4000').map((found) => found.split(" ")[0])).toEqual([
      "schema",
      "secret",
      "syntax",
    ]);

    const { edits, reparsed, clustersFormed } = document.checker.stats;
    expect(edits).toEqual({ unchanged: 1, relabel: 1, splice: 1, broken: 1, rebuild: 0 });
    expect(reparsed).toBeLessThan(document.text.length / 10);
    expect(clustersFormed).toBeLessThan(100);
    expect([...vi.mocked(readFileSync).mock.calls, ...vi.mocked(statSync).mock.calls]).toEqual([]);
  });

  test("that replaces most of the document rebuilds", () => {
    const document = open({ ...SETUP, "a.json": records(1) }, "a.json");
    expect(
      document.replace(
        document.text,
        records(4000, (at) => `{"id": "n${at % 3999}"}`),
      ),
    ).toEqual(['ids "id"']);
    expect(document.checker.stats.edits.rebuild).toBe(1);
    expect(document.replace('"n0"', '"first"')).toEqual([]);
  });

  test("leaves names behind, which an idle moment clears", () => {
    const document = open({ "a.json": "{}" }, "a.json");
    const { checker } = document;
    for (let at = 0; at < 60_000; at++) checker.document.forest.names.intern(`typed${at}`);
    expect(checker.settled).toBe(false);
    finish(checker.settle());
    expect([checker.settled, checker.document.forest.names.bound < 100]).toEqual([true, true]);
    expect(document.replace("{", '{"a": 1, "a": 2')).toEqual(['duplicate-key "a"']);
  });
});

test("an exception in one check is one finding, the others go on, and it is tried again", () => {
  const document = open({ ...SETUP, "a.json": '{"secret": 1, "a": 1}' }, "a.json");
  const spy = vi.spyOn(DuplicateKeys.prototype, "update").mockImplementation(() => {
    throw new Error("out of order");
  });
  onTestFinished(() => spy.mockRestore());
  expect(document.replace('"a"', '"secret"')).toEqual(["setup ", 'secret "secret"', 'secret "secret"']);
  expect(document.diagnostics[0].message).toContain("out of order");
  finish(document.checker.settle());
  expect(document.found()).toEqual(['secret "secret"', 'duplicate-key "secret"', 'secret "secret"']);
});

test("opening reports progress that never falls", () => {
  const { workspace, file } = open({ ...SETUP, "a.json": "" }, "a.json");
  const steps = [...Checker.open(records(20_000), workspace.setup({ file }))].filter((step) => step !== undefined);
  expect(steps.length).toBeGreaterThan(2);
  expect(steps).toEqual(steps.toSorted((a, b) => a - b));
  expect(steps.at(-1)).toBeLessThanOrEqual(1);
});

const SESSIONS = {
  "a.jsonc": [
    '{\n"$schema": "s.json",\n"a": [\n{"id": "x", "n": 7},\n{"id": "y", "secret": 1},\n],\n"b": {\n"c": 1,\n},\n}\n',
    [
      '"secret": 1,',
      '"c": 99,\n',
      "9",
      '"',
      "{",
      "// hedgerow-disable-next secret\n",
      "/* hedgerow-disable-file schema */",
    ],
  ],
  "a.yaml": [
    "# yaml-language-server: $schema=s.json\na: &x\n  id: x\n  n: 7\nb:\n  - *x\n  - secret: 1\n---\nc: 1\n",
    [
      "secret: 1\n",
      "c: 99\n",
      "9",
      "  ",
      "---\n",
      "$schema: none.json\n",
      "# hedgerow-disable-next secret schema\n",
      "# hedgerow-disable-file ids\n",
    ],
  ],
  "a.toml": [
    '#:schema s.json\nn = 7\n[a]\nid = "x"\n[[b]]\nid = "y"\nsecret = 1\n',
    ["secret = 1\n", "[a]\n", "[[b]]\n", "9", '"', "# hedgerow-disable-next secret\n"],
  ],
  "a.xml": [
    '<?xml-model href="s.rnc"?>\n<r>\n<a id="x">t</a>\n<b id="y">\n<secret/>\n</b>\n</r>\n',
    [
      "<secret/>",
      "<bad/>",
      '<a id="x"/>\n',
      "<",
      "x",
      "<!DOCTYPE r [<!ELEMENT r ANY>]>\n",
      "<!-- hedgerow-disable-next secret -->\n",
    ],
  ],
} as const;

test.each(Object.keys(SESSIONS))("after random edits and dropped jobs, %s has the findings of a fresh open", (name) => {
  const [start, snippets] = SESSIONS[name];
  const workspace = new Workspace({ roots: [folder(SETUP)] });
  const shown = ({ diagnostics }: Open) => diagnostics.map(({ node: _, ...rest }) => rest);
  const isBroken = ({ diagnostics }: Open) => diagnostics.some(({ rule }) => rule === "syntax");
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (seed) => {
      const live = new Open(workspace, name, start);
      const steps = randomEdits(start, snippets, seed, 25);
      for (let step = steps.next(), count = 0; !step.done; count++) {
        const story = `${JSON.stringify(step.value.edits)} on ${JSON.stringify(live.text)}`;
        for (const { from, to, text } of step.value.edits) {
          live.edit(from, to, text);
          const job = live.checker.update();
          for (let slices = count % 4; slices > 0; slices--) job.next();
        }
        finish(live.checker.settle());
        const fresh = new Open(workspace, name, live.text);
        if (isBroken(fresh)) expect(isBroken(live), story).toBe(true);
        else expect(shown(live), story).toEqual(shown(fresh));
        step = steps.next(!isBroken(fresh));
      }
    }),
    { seed: 8, numRuns: 15 },
  );
});
