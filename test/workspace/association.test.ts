import { describe, expect, test } from "vitest";
import { check, open } from "../support/check.ts";

const NO_A = '{ "properties": { "a": false } }';
const NO_B = '{ "properties": { "b": false } }';

describe("data", () => {
  test("`$schema`, the modeline and `#:schema`", () =>
    check(`
      //- s.json (unchecked)
      { "properties": { "ok": true }, "additionalProperties": false }
      //- sub/a.json
      { "$schema": "../s.json", "ok": 1, "bad": 1 }
                                         ^^^^^ error schema
      //- a.yaml
      # yaml-language-server: $schema=./s.json
      bad: 1
      ^^^ error schema
      ---
      bad: 2
      ^^^ error schema
      //- a.toml
      #:schema s.json
      bad = 1
      ^^^ error schema
    `));

  test("each YAML document follows its own `$schema`, or else the modeline", () =>
    check(`
      //- a.json (unchecked)
      ${NO_A}
      //- b.json (unchecked)
      ${NO_B}
      //- x.yaml
      # yaml-language-server: $schema=a.json
      { a: 1, b: 1 }
        ^ error schema
      ---
      { a: 1, b: 1, $schema: b.json }
              ^ error schema
    `));

  test("the config wins, and all its matching entries apply", () =>
    check(`
      //- hedgerow.yaml
      schemas:
        - { files: x.json, schema: a.json }
        - { files: "x.*", schema: "defs.yaml#/$defs/b" }
      //- a.json (unchecked)
      ${NO_A}
      //- defs.yaml (unchecked)
      $defs: { b: ${NO_B} }
      //- x.json
      { "$schema": "none.json", "a": 1, "b": 1 }
                                ^^^ error schema
                                        ^^^ error schema
    `));

  test("a catalog maps URLs and prefixes, and a meta-schema needs none", () =>
    check(`
      //- hedgerow.yaml
      catalog:
        "https://example.invalid/all/": copies/
        "https://example.invalid/all/one": b.json
      //- copies/deep/a.json (unchecked)
      { "allOf": [${NO_A}, { "$ref": "../one" }] }
      //- b.json (unchecked)
      ${NO_B}
      //- x.json
      { "$schema": "https://example.invalid/all/deep/a.json#", "a": 1, "b": 1 }
                                                               ^^^ error schema
                                                                       ^^^ error schema
      //- schema.json
      { "$schema": "http://json-schema.org/draft-07/schema#", "title": 1 }
                                                                       ^ error schema
    `));

  test("a schema that cannot be had is one warning on the reference", () => {
    check(`
      //- a.json
      { "$schema": "none.json" }
                   ^^^^^^^^^^^ warning setup: \`none.json\` cannot be read
      //- a.yaml
      # yaml-language-server: $schema=https://example.invalid/s.json
                                      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning setup: Run \`hedgerow fetch\`
      a: 1
    `);
    const { diagnostics } = open({ "a.json": '{"$schema": "https://example.invalid/s.json#"}' }, "a.json");
    expect(diagnostics.map(({ fetch }) => fetch)).toEqual(["https://example.invalid/s.json"]);
  });

  test("a faulty schema is reported in its own file", () =>
    check(`
      //- s.json (unchecked)
      { "type": "strng" }
                ^^^^^^^ error setup
      //- a.json
      { "$schema": "s.json" }
    `));

  test("the reference is followed as it is typed", () => {
    const document = open({ "a.json": NO_A, "b.json": NO_B, "x.json": '{"a": 1, "b": 2}' }, "x.json");
    expect(document.replace("{", '{"$schema": "a.jso", ')).toEqual(['setup "a.jso"']);
    expect(document.replace("a.jso", "a.json")).toEqual(['schema "a"']);
    expect(document.checker.status().schemas).toMatchObject([{ language: "JSON Schema", reason: "`$schema`" }]);
    expect(document.replace("a.json", "b.json")).toEqual(['schema "b"']);
    expect(document.replace("$schema", "$schem")).toEqual([]);
    expect(document.checker.status().schemas).toEqual([]);
  });
});

describe("XML", () => {
  test("`xml-model` and the DOCTYPE", () =>
    check(`
      //- s.rnc (unchecked)
      element a { empty }
      //- a.xml
      <?xml-model href="s.rnc"?>
      <a><b/></a>
          ^ error schema
      //- s.dtd (unchecked)
      <!ELEMENT a (c?)> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY>
      //- b.xml
      <!DOCTYPE a SYSTEM "s.dtd">
      <a><b/></a>
          ^ error schema
      //- c.xml
      <!DOCTYPE a [<!ENTITY e "x">]>
      <a>&e;</a>
    `));

  test("the config wins, and the DOCTYPE's entities still apply", () =>
    check(`
      //- hedgerow.yaml
      schemas:
        - { files: a.xml, schema: s.rnc }
        - { files: b.xml, schema: dtd/s.dtd }
      //- s.rnc (unchecked)
      element a { "x" }
      //- a.xml
      <!DOCTYPE a [<!ELEMENT a EMPTY> <!ENTITY e "x">]>
      <a>&e;</a>
      //- dtd/s.dtd (unchecked)
      <!ELEMENT a (#PCDATA)> <!ENTITY e "x">
      //- b.xml
      <!DOCTYPE a SYSTEM "https://example.invalid/1.0/s.dtd">
      <a>&e;</a>
    `));

  test("OASIS catalogs", () =>
    check(`
      //- hedgerow.yaml
      xml-catalogs: catalog.xml
      //- catalog.xml (unchecked)
      <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <group xml:base="dtd/"><public publicId="-//X//DTD  A//EN" uri="a.dtd"/></group>
        <system systemId="https://example.invalid/a.dtd" uri="dtd/a.dtd"/>
        <nextCatalog catalog="dtd/more.xml"/>
        <uri name="x"/>
         ^^^ error setup: needs the attributes
      </catalog>
      //- dtd/more.xml (unchecked)
      <catalog><rewriteSystem systemIdStartString="urn:x:" rewritePrefix="./"/><nextCatalog catalog="../catalog.xml"/></catalog>
      //- dtd/a.dtd (unchecked)
      <!ENTITY % module SYSTEM "a.mod"> %module;
      //- dtd/a.mod (unchecked)
      <!ELEMENT a EMPTY>
      //- public.xml
      <!DOCTYPE a PUBLIC "-//X//DTD A//EN" "none.dtd"><a b=""/>
                                                         ^ error schema
      //- system.xml
      <!DOCTYPE a SYSTEM "https://example.invalid/a.dtd"><a b=""/>
                                                            ^ error schema
      //- rewritten.xml
      <!DOCTYPE a SYSTEM "urn:x:a.dtd"><a b=""/>
                                          ^ error schema
    `));

  test("what is not run gets one note", () =>
    check(`
      //- a.xml
      <?xml-model href="a.xsd"?>
                        ^^^^^ info setup: does not run XSD
      <?xml-model href="a.rng" schematypens="http://purl.oclc.org/dsdl/schematron"?>
                        ^^^^^ info setup: does not run Schematron
      <a xmlns:xi="http://www.w3.org/2001/XInclude">
        <xi:include href="b.xml"/>
         ^^^^^^^^^^ info setup: XInclude
        <xi:include href="c.xml"/>
      </a>
    `));

  test("a DTD that declares no element is never a silent pass", () => {
    const config = "schemas: [{ files: a.xml, schema: s.dtd }]";
    const { checker } = open({ "hedgerow.yaml": config, "s.dtd": '<!ENTITY e "x">', "a.xml": "<a/>" }, "a.xml");
    expect(checker.setupDiagnostics()).toMatchObject([
      { severity: "warning", message: expect.stringContaining("no element") },
    ]);
  });

  test("a schema for another format is never a silent pass", () => {
    const files = { "hedgerow.yaml": "schemas: [{ files: a.xml, schema: s.json }]", "s.json": "{}", "a.xml": "<a/>" };
    expect(open(files, "a.xml").diagnostics).toMatchObject([{ rule: "setup", severity: "warning" }]);
  });
});

test.each([
  ["my schemas/caf\u00e9.json", "my schemas/caf\u00e9.json"],
  ["s.json", '"s.json"'],
  ["s.json", "s.json is not other.json"],
  ["100%.json", "100%.json"],
  ["a b.json", "a%20b.json"],
  ["schemas/s.json", ".\\schemas\\s.json"],
])("a modeline finds %s by %s", (schema, reference) => {
  const text = `# yaml-language-server: $schema=${reference}\na: 1`;
  expect(open({ [schema]: '{ "properties": { "a": false } }', "a.yaml": text }, "a.yaml").found()).toEqual([
    "schema a",
  ]);
});
