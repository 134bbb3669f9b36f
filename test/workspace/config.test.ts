import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { shipped } from "../../server/src/support/package.ts";
import { CONFIG_KEYS, packs } from "../../server/src/workspace/config.ts";
import { ADJUSTABLE_RULES, BUILT_IN_RULES, RULE_KEYS, SEVERITIES } from "../../server/src/workspace/config-rules.ts";
import { FORMAT_NAMES } from "../../server/src/workspace/file-formats.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { check, folder, Open, open } from "../support/check.ts";

describe("a fault sits at its place, and all else runs", () => {
  test("misspelt keys and values", () =>
    check(`
      //- hedgerow.yaml
      ignroe: [vendor]
      ^^^^^^ error setup: Did you mean \`ignore\`?
      formats: { "*.tei": xlm }
                          ^^^ error setup: Did you mean \`xml\`?
      rules:
        first:
          forbd: //a
          ^^^^^ error setup: Did you mean \`forbid\`?
        second:
          forbid: //a
          severity: warn
                    ^^^^ error setup: Use \`error\`, \`warning\`, \`info\` or \`off\`.
      //- a.xml
      <a/>
       ^ error second
    `));

  test("keys that do not go together", () =>
    check(`
      //- hedgerow.yaml
      rules:
        two: { forbid: //a, require: b }
                            ^^^^^^^ error setup: both \`forbid\` and \`require\`
        idle: { each: //a }
                ^^^^ error setup: nothing is asked of them
        loose: { refers-to: //@id }
        ^^^^^ error setup: needs \`each\`
        schema: { forbid: //a }
        ^^^^^^ error setup: built-in findings
        bare: { message: Hello. }
        ^^^^ error setup: To define it
        lost: { automaton: none.json }
                           ^^^^^^^^^ error setup: does not exist
      //- a.xml
      <a/>
    `));

  test("values of the wrong type", () =>
    check(`
      //- hedgerow.yaml
      namespaces: [a]
      ^^^^^^^^^^ error setup: must be a map
      catalog: catalog.xml
               ^^^^^^^^^^^ error setup: under \`xml-catalogs\`
      schemas:
        - { files: a.json }
          ^ error setup: Add \`schema\`.
        - { files: a.json, schema: none.json }
                                   ^^^^^^^^^ error setup: does not exist
      rules:
        r: { forbid: 3 }
                     ^ error setup: must be a string
    `));

  test("slips of the hand", () =>
    check(`
      //- hedgerow.yaml
      ignore: ['vendor\\**', 'pages/\\[id\\].json']
               ^^^^^^^^^^^ error setup: on Windows too
      formats: { "*.cfg": yml }
                          ^^^ error setup: Did you mean \`yaml\`?
      rules:
        no-links:
        ^^^^^^^^ error setup: asks nothing
        forbid: //a
        ^^^^^^ error setup: Indent it under a rule's id
        syntax: off
        ^^^^^^ error setup: Their severity is fixed
      //- sub/hedgerow.yml
      extends: [html]
      ^^^^^^^ warning setup: Name it \`hedgerow.yaml\`
      //- .github/workflows/hedgerow.yml
      on: push
      //- .github/workflows/hedgerow.yaml
      on: push
    `));

  test("a rule that is defined twice", () =>
    check(`
      //- hedgerow.yaml (unchecked)
      rules:
        r: { forbid: //a }
        r: { forbid: //b }
        ^ error setup: appears twice
      //- a.xml
      <a><b/></a>
       ^ error r
    `));

  test("a config that is not well-formed", () => {
    const { checker, diagnostics } = open(
      { "hedgerow.yaml": "rules:\n  r: {forbid: //a\n", "a.json": "[1,]" },
      "a.json",
    );
    expect(checker.setupDiagnostics().map(({ rule, severity }) => `${severity} ${rule}`)).toEqual(["error setup"]);
    expect(diagnostics.map(({ rule }) => rule)).toEqual(["syntax"]);
  });

  test.each(["", "# nothing yet\n", "rules:\nschemas:\nextends:\n", "{}"])(
    "%j is a config that says nothing",
    (text) => {
      expect(open({ "hedgerow.yaml": text }, "hedgerow.yaml").found()).toEqual([]);
    },
  );
});

describe("extends", () => {
  test("a pack applies to its own kind of file, and its rules can be changed", () =>
    check(`
      //- hedgerow.yaml
      extends: [html]
      rules:
        html/img-alt: { severity: info, message: Say what it shows. }
        html/img-altt: off
        ^^^^^^^^^^^^^ error setup: Did you mean \`html/img-alt\`?
      //- site/a.html
      <img src="a.png">
       ^^^ info html/img-alt: Say what it shows.
      //- a.xml
      <img src="a.png"/>
    `));

  test("globs follow the extending config, and paths their own file", () =>
    check(`
      //- hedgerow.yaml
      extends: team/rules.yaml
      rules: { second: off, third: warning }
      //- team/rules.yaml
      schemas: [{ files: a.json, schema: list.json }]
      rules:
        first: { files: a.json, forbid: /a }
        second: { forbid: /b }
        third: { forbid: /c }
      //- team/list.json (unchecked)
      { "properties": { "d": false } }
      //- a.json
      { "a": 1, "b": 2, "c": 3, "d": 4 }
        ^^^ error first
                        ^^^ warning third
                                ^^^ error schema
    `));

  test("only the nearest config applies, and one from above keeps its own globs", () =>
    check(`
      //- hedgerow.yaml
      rules: { r: { files: "*/a.json", forbid: /a } }
      //- apart/hedgerow.yaml
      //- apart/a.json
      { "a": 1 }
      //- joined/hedgerow.yaml
      extends: ../hedgerow.yaml
      //- joined/a.json
      { "a": 1 }
        ^^^ error r
    `));

  test("unknown packs, missing files and cycles", () =>
    check(`
      //- hedgerow.yaml
      extends: [htlm, ./none.yaml, ./other.yaml]
                ^^^^ error setup: Did you mean \`html\`?
                      ^^^^^^^^^^^ error setup: does not exist
      //- other.yaml (unchecked)
      extends: ./hedgerow.yaml
               ^^^^^^^^^^^^^^^ error setup: extends this file in turn
      rules: { r: { forbid: /a } }
      //- a.json
      { "a": 1 }
        ^^^ error r
    `));
});

test("duplicate keys and schema findings take the config's severity", () =>
  check(`
    //- hedgerow.yaml
    rules: { duplicate-key: error, schema: info }
    //- s.json (unchecked)
    { "properties": { "b": false } }
    //- a.json
    { "$schema": "s.json", "a": 1, "a": 2, "b": 3 }
                                   ^^^ error duplicate-key
                                           ^^^ info schema
    //- quiet/hedgerow.yaml
    rules: { duplicate-key: off, schema: off }
    //- quiet/a.toml
    #:schema ../s.json
    b = 1
    b = 2
  `));

test("`each` goes with `forbid`, and `require` with `children`", () =>
  check(`
    //- hedgerow.yaml
    rules:
      inner: { each: //s, forbid: b }
      both: { each: //s, require: "@id", children: "t, b?" }
    //- a.xml
    <r><b/><s id=""><b/></s><s><t/></s></r>
            ^ error both
                     ^ error inner
                             ^ error both
  `));

test("`when`, `namespaces`, `formats` and `ignore`", () => {
  check(`
    //- hedgerow.yaml
    formats: { "**/*.tei": xml }
    namespaces: { t: "urn:t" }
    rules: { r: { when: /t:text, forbid: //p } }
    //- a.tei
    <text xmlns="urn:t"><p/></text>
                         ^ error r
    //- b.tei
    <text><p/></text>
  `);
  const root = folder({ "hedgerow.yaml": 'ignore: [vendor, "**/*.min.json", "!keep.min.json"]' });
  const workspace = new Workspace({ roots: [root] });
  const names = ["vendor/x/a.json", "x/a.min.json", "keep.min.json", "vendored.json"];
  expect(names.filter((name) => workspace.setup({ file: join(root, name) }))).toEqual([
    "keep.min.json",
    "vendored.json",
  ]);
});

test("an open config is judged by its unsaved text, and documents by the saved one", () => {
  const config = open({ "hedgerow.yaml": "rules:\n  r:\n    forbid: /a\n", "a.json": '{"a": 1}' }, "hedgerow.yaml");
  expect(config.replace("forbid", "forbit")).toEqual(["setup forbit"]);
  expect(config.checker.setupDiagnostics()).toEqual([]);
  expect(new Open(config.workspace, "a.json").found()).toEqual(['r "a"']);
  expect(config.replace("forbit", "forbid")).toEqual([]);
  expect(config.workspace.ruleAt(config.file, config.text, config.text.indexOf(" r:") + 1)?.id).toBe("r");
  expect(config.workspace.ruleAt(config.file, config.text, 0)).toBeUndefined();
});

describe("the JSON Schema for hedgerow.yaml", () => {
  const schema = JSON.parse(readFileSync(shipped("schema", "hedgerow.schema.json"), "utf8"));
  const validate = new Ajv({ strict: false }).compile(schema);

  test("names what the reader knows", () => {
    expect(Object.keys(schema.properties)).toEqual(CONFIG_KEYS);
    expect(Object.keys(schema.definitions.rule.properties)).toEqual(RULE_KEYS);
    expect(schema.definitions.severity.enum).toEqual(SEVERITIES);
    expect(schema.properties.formats.additionalProperties.enum).toEqual(FORMAT_NAMES);
    const { properties, propertyNames } = schema.properties.rules;
    expect(Object.keys(properties)).toEqual(ADJUSTABLE_RULES);
    expect([...ADJUSTABLE_RULES, ...propertyNames.not.enum].sort()).toEqual(BUILT_IN_RULES.toSorted());
    expect(schema.definitions.base.examples).toEqual(expect.arrayContaining(packs()));
  });

  test("accepts the packs and the examples", () => {
    const files = [...packs().map((pack) => `languages/${pack}.yaml`), "examples/hedgerow.yaml"];
    for (const file of [...files, "test/workspace/stored/hedgerow.yaml"]) {
      validate(parse(readFileSync(shipped(file), "utf8")));
      expect(validate.errors, file).toBeNull();
    }
  });

  test.each([
    "rule: {}",
    "ignore: [1]",
    "formats: { a: csv }",
    "schemas: [{ files: a }]",
    "catalog: { a: b }",
    "rules: { r: { forbid: a, level: error } }",
    "rules: { r: { refers-to: a } }",
    "rules: { r: { forbid: a, examples: { good: [] } } }",
  ])("refuses %s, as the reader does", (text) => {
    expect(validate(parse(text))).toBe(false);
    expect(open({ "hedgerow.yaml": text }, "hedgerow.yaml").diagnostics.map(({ rule }) => rule)).toEqual(["setup"]);
  });
});
