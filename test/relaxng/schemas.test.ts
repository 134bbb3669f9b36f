import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { checkCarets, relaxNg, Validating } from "../support/grammars.ts";

beforeAll(loadGrammars);

const NS = 'xmlns="http://relaxng.org/ns/structure/1.0"';

function check(fixture: string, files = {}) {
  checkCarets(fixture, (text) =>
    relaxNg(text, files).faults.flatMap(({ place, message }) =>
      place.resource.file === "schema" ? { ...place, message } : [],
    ),
  );
}

function accepts(schema, text: string) {
  expect(schema.faults).toEqual([]);
  return new Validating(text, schema).findings().length === 0;
}

test("faults of the XML syntax are at their places, one for each definition", () => {
  check(`<grammar ${NS}>
    <start><elemnt name="a"/></start>
            ^^^^^^ \`elemnt\` is not allowed here. Did you mean \`element\`?
    <define nmae="b"><empty/></define>
            ^^^^ \`define\` has no attribute \`nmae\`. Did you mean \`name\`?
    </grammar>`);
  check(`<grammar ${NS}>
    <define name="c"><element name="x:c"><empty/></element></define>
                                   ^^^^^ The prefix \`x\` is not declared. Add \`xmlns:x\`.
    <define name="d"><element name="d"/></define>
                      ^^^^^^^ \`element\` needs a pattern inside it, if only \`<empty/>\`.
    </grammar>`);
});

test("faults of the compact syntax", () => {
  check(`element a { text, empty | text }
                        ^ \`|\` is mixed with another operator. Put parentheses around it: the compact syntax has no precedence.`);
  check(`element \\x{61} { attribute b { text } element c { text } }
                                      ^^^^^^^ Expected \`,\`, \`|\`, \`&\` or \`}\`, but found \`element\`.`);
  check(`start = a
list = element a { empty }
^^^^ \`list\` is a keyword. To use it as a name, write \`\\list\`.`);
  check(`element a { "open }
            ^ This string is not closed. Add \`"\` at its end.`);
});

test("references, definitions and datatypes", () => {
  check(
    `start = element a { chaptr, loop }
                    ^^^^^^ \`chaptr\` is not defined. Did you mean \`chapter\`?
loop = loop?
       ^^^^ \`loop\` refers to itself with no element in between. Use a repetition instead.`.replace(
      "chaptr, loop }",
      "chaptr, loop } chapter = empty",
    ),
  );
  check(`element a { attribute b { xsd:intger },
                          ^^^^^^^^^^ There is no datatype \`intger\`. Did you mean \`integer\`?
  xsd:string { pattern = "[z-a]" } }
               ^^^^^^^ The regular expression \`[z-a]\` is not valid. A range must run from a character to a later one.`);
});

test("the restrictions of section 7", () => {
  check(`element a { attribute b { text }, attribute b { text }?,
                                            ^ The attribute \`b\` can occur twice on one element. Remove one.
  element c { element d { empty }, xsd:int },
                                   ^^^^^^^ A value cannot stand beside elements, text or another value. Use \`text\`, or \`list\` for several values.
  element e { text & text } }
          ^ Text is on both sides of an interleave here. Keep it on one.`);
});

test("include overrides and combines, and passes its namespace on", () => {
  const files = {
    "base.rnc": "start = element doc { inline* } inline = element b { empty } extra = notAllowed",
    "part.rng": `<element ${NS} name="part"><empty/></element>`,
  };
  const schema = relaxNg(
    `default namespace = "urn:d" include "base.rnc" { extra = external "part.rng" } inline |= extra`,
    files,
  );
  expect(accepts(schema, '<doc xmlns="urn:d"><part/><b/></doc>')).toBe(true);
  expect(accepts(schema, '<doc xmlns="urn:d"><part xmlns=""/></doc>')).toBe(false);
});

test("an error in another file is also noted at the reference to it", () => {
  const files = { "a.rnc": 'include "b.rnc"', "b.rnc": "start = missing" };
  check(
    `include "a.rnc"
        ^^^^^^^ This reference leads to an error in \`b.rnc\`, so the schema is not used.`,
    files,
  );
});

test("every remote file is named for download, and nothing else is said", () => {
  const schema = relaxNg('include "https://example.com/a.rnc" start = a | external "https://example.com/b.rnc"');
  expect(schema.faults.map(({ fetch }) => fetch)).toEqual(["https://example.com/a.rnc", "https://example.com/b.rnc"]);
  expect(schema.attach).toBeUndefined();
});

test("embedded Schematron gets one note, and the schema still runs", () => {
  const rule = "[ s:pattern [ s:rule [ ] ] ]";
  const schema = relaxNg(`namespace s = "http://purl.oclc.org/dsdl/schematron" ${rule} element a { ${rule} empty }`);
  expect(schema.faults.map(({ severity }) => severity)).toEqual(["info"]);
  expect(schema.attach).toBeDefined();
});

test("ID types that disagree get a warning, and the schema still runs", () => {
  const twoTypes = relaxNg(
    "element r { element a { attribute id { xsd:ID } }*, element b { element a { attribute id { text } }* } }",
  );
  expect(twoTypes.faults.map(({ severity }) => severity)).toEqual(["warning"]);
  expect(new Validating('<r><b><a id="x"/><a id="x"/></b></r>', twoTypes).findings()).toEqual([]);
  const wildcard = relaxNg(
    "element r { element a { attribute id { xsd:ID } }*, element b { element * { attribute * { text }* }? } }",
  );
  expect(wildcard.faults.map(({ severity }) => severity)).toEqual(["warning"]);
  expect(new Validating('<r><a id="x"/><a id="x"/><b/></r>', wildcard).findings()).toHaveLength(1);
});

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));

test.each([
  ["parentheses", `element a { ${"(".repeat(20_000)}empty${")".repeat(20_000)} }`],
  ["XML", `<element ${NS} name="a">${"<group>".repeat(9000)}<empty/>${"</group>".repeat(9000)}</element>`],
  [
    "references",
    `start = element a { d0 } ${lines(9000, (i) => `d${i} = (element b { empty }, d${i + 1})?`).join(" ")} d9000 = empty`,
  ],
  [
    "patterns",
    `start = element a { ${lines(9000, (i) => `d${i}`).join("|")} } d0 = empty ${lines(9000, (i) => `d${i + 1} = (element b { empty }, d${i})?`).join(" ")}`,
  ],
])("a schema that is too deep in its %s is refused", (_, text) => {
  const schema = relaxNg(text);
  expect(schema.attach).toBeUndefined();
  expect(schema.faults[0].message).toMatch(/deep/);
});

test("files that multiply are refused", () => {
  const files = Object.fromEntries(lines(40, (i) => [`${i}.rnc`, `external "${i + 1}.rnc", external "${i + 1}.rnc"`]));
  const schema = relaxNg('element a { external "0.rnc" }', { ...files, "40.rnc": "empty" });
  expect(schema.faults.map(({ message }) => message).join()).toMatch(/too large/);
});

test("definitions that double, long sequences and long chains of elements are fine", () => {
  const doubling = `start = element a { d0 } ${lines(60, (i) => `d${i} = d${i + 1}, d${i + 1}`).join(" ")} d60 = element b { empty }`;
  expect(new Validating("<a><b/></a>", relaxNg(doubling)).findings()[0].message).toBe(
    "Element `a` is incomplete. Add `b`.",
  );
  const sequence = relaxNg(`element a { ${lines(3000, (i) => `element e${i} { empty }`).join()} }`);
  expect(accepts(sequence, `<a>${lines(3000, (i) => `<e${i}/>`).join("")}</a>`)).toBe(true);
  const chain = relaxNg(`start = d0 ${lines(5000, (i) => `d${i} = element a { d${i + 1}? }`).join(" ")} d5000 = empty`);
  expect(accepts(chain, "<a><a><a/></a></a>")).toBe(true);
});

test("exceptions that share their parts are matched once", () => {
  const levels = lines(60, (i) => `d${i} = (string - d${i + 1}) | (token - d${i + 1})`).join(" ");
  const schema = relaxNg(`start = element a { d0 } ${levels} d60 = "x"`);
  expect([accepts(schema, "<a>x</a>"), accepts(schema, "<a>y</a>")]).toEqual([true, false]);
});
