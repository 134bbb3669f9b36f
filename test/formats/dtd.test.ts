import { expect, test } from "vitest";
import { readDoctype, readDtd } from "../../server/src/formats/xml/dtd/index.ts";
import { resolverOn } from "./reading.ts";

const dtdOf = (text: string, files = {}) => readDtd({ url: "file:///a.dtd", file: "/a.dtd", text }, resolverOn(files));

test("declarations are read with their places", () => {
  const dtd = dtdOf(`<!ELEMENT a (b, (c | d)+)?> <!ELEMENT b (#PCDATA | c)*> <!ELEMENT c EMPTY>
    <!ATTLIST a x (p | q) " p " y NOTATION (n) #REQUIRED x ID #IMPLIED>
    <!NOTATION n PUBLIC "n"> <!ENTITY e SYSTEM "e.png" NDATA n>`);
  const name = (text) => ({ type: "name", name: text, occurs: "" });
  const choice = { type: "choice", items: [name("c"), name("d")], occurs: "+" };
  expect(dtd.problems).toEqual([]);
  expect([...dtd.elements.values()]).toMatchObject([
    {
      place: { from: 10, to: 11 },
      content: { particle: { type: "sequence", items: [name("b"), choice], occurs: "?" } },
    },
    { content: { type: "mixed", names: ["c"] } },
    { content: { type: "empty" } },
  ]);
  expect([...dtd.attributes.get("a").values()]).toMatchObject([
    { name: "x", type: "enumeration", choices: ["p", "q"], use: "default", value: "p" },
    { name: "y", type: "NOTATION", choices: ["n"], use: "required" },
  ]);
  expect(dtd.entities.get("e")).toMatchObject({ systemId: "e.png", notation: "n", external: true });
});

test.each([
  ["<!ELEMENT a ANY><!ELEMENT «a» EMPTY>", "validity", "declared twice"],
  ['<!ENTITY % p "(b"><!ELEMENT a %p;«)»>', "validity", "different entities"],
  ['<!ENTITY % p "ANY>"><!ELEMENT a «%p;»', "validity", "starts in one entity"],
  ["«%p;»", "validity", "not declared"],
  ['<!ENTITY % p "<!ELEMENT a">«%p;» ANY>', "syntax", "whole declarations"],
  ['<!ENTITY % p "&#37;p;">«%p;»', "syntax", "refers to itself"],
  ["<!ATTLIST a b «STRING» #IMPLIED>", "syntax", "a type such as `CDATA`"],
  ["<![INCLUDE[ «»", "syntax", "`]]>`"],
  ['<!ENTITY % p SYSTEM "no.ent">«%p;»<!ELEMENT a (%q;)>', "unavailable", "is missing"],
  [`<!ELEMENT a ${"(".repeat(201)}«b»`, "limit", "nested"],
])("%s", (fixture, type, message) => {
  const place = { from: fixture.indexOf("«"), to: fixture.indexOf("»") - 1 };
  const { problems } = dtdOf(fixture.replace(/[«»]/g, ""));
  expect(problems).toMatchObject([{ type, place, message: expect.stringContaining(message) }]);
});

test("documents share a DTD until one of its files changes", () => {
  const read = (name, text) =>
    readDoctype('<!DOCTYPE a SYSTEM "a.dtd">', { url: `file:///${name}`, resolver: resolverOn({ "a.dtd": text }) });
  const first = read("1.xml", "<!ELEMENT a ANY>");
  expect(read("2.xml", "<!ELEMENT a ANY>")).toBe(first);
  expect([...read("2.xml", "<!ELEMENT b ANY>").elements.keys()]).toEqual(["b"]);
});
