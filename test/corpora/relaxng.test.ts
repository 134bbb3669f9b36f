import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Kind } from "../../server/src/document/forest.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { datatype, XSD_LIBRARY } from "../../server/src/schemas/datatypes/index.ts";
import { compileXsdRegex } from "../../server/src/schemas/datatypes/xsd-regex.ts";
import { Scopes } from "../../server/src/schemas/grammar/scope.ts";
import { Loader } from "../../server/src/schemas/relaxng/loader.ts";
import { corpus } from "../support/corpora.ts";
import { openDocument } from "../support/editing.ts";
import { relaxNg, resolverOf, resourceOf, Validating } from "../support/grammars.ts";

beforeAll(loadGrammars);

const read = (...path: string[]) => readFileSync(corpus(...path), "utf8");

/** The children of a suite's root element, as plain objects. */
function suite(file: string) {
  const source = read("relaxng", file);
  const document = openDocument("xml", source);
  const { forest } = document;
  const scopes = new Scopes(forest);
  const convert = (node: number) => {
    const ofKind = (kind: number) => [...forest.children(node)].filter((child) => forest.kind[child] === kind);
    const { from, to } = document.span(node, "whole");
    const children = ofKind(Kind.Element).map(convert);
    return {
      name: forest.nameOf(node),
      markup: source.slice(from, to),
      text: ofKind(Kind.Text)
        .map((child) => forest.value(child))
        .join(""),
      attributes: Object.fromEntries(
        ofKind(Kind.Attribute).map((child) => [forest.nameOf(child), forest.value(child)]),
      ),
      bindings: scopes.at(node),
      children,
      all: (name: string) => children.filter((child) => child.name === name),
    };
  };
  return convert(forest.firstChild[0]).children[0].children;
}

test("spectest.xml", () => {
  const cases = JSON.parse(read("relaxng", "cases.json"));
  const wrong = cases.filter(({ schema: text, resources, correct, valid, invalid }) => {
    const schema = relaxNg(text, resources);
    if (!correct)
      return !schema.faults.some(({ severity, place }) => severity === "error" && place.resource.file === "schema");
    const accepts = (instance: string) => new Validating(instance, schema).findings().length === 0;
    return !schema.attach || !valid.every(accepts) || invalid.some(accepts);
  });
  expect(cases).toHaveLength(385);
  expect(wrong.map(({ id }) => id)).toEqual([]);
});

/** What a schema reads as, without its places and the prefixes that it happens to use. */
function syntaxOf(text: string, files: Record<string, string>) {
  const loader = new Loader(resolverOf(files));
  const syntax = loader.read(resourceOf("schema", text));
  const plain = (key: string, value: unknown) => (["place", "bindings", "written"].includes(key) ? undefined : value);
  return loader.complete ? JSON.parse(JSON.stringify(syntax, plain)) : loader.faults.map(({ message }) => message);
}

test("compacttest.xml", () => {
  const cases = suite("compacttest.xml");
  const accepted = [];
  for (const testCase of cases) {
    const [[compact], [xml]] = [testCase.all("compact"), testCase.all("xml")];
    const files = (side, content) =>
      Object.fromEntries(side.all("resource").map((file) => [file.attributes.name, content(file)]));
    const [[correct], [incorrect]] = [compact.all("correct"), compact.all("incorrect")];
    if (incorrect && relaxNg(incorrect.text).attach) accepted.push(incorrect.text);
    if (!correct) continue;
    const compactFiles = files(compact, (file) => file.text);
    const { markup } = xml.all("correct")[0].children[0];
    // One case gives the file that it includes in the compact syntax alone.
    const expected =
      xml.all("resource").length > 0
        ? syntaxOf(
            markup,
            files(xml, (file) => file.children[0].markup),
          )
        : syntaxOf(markup.replace('.rng"', '.rnc"'), compactFiles);
    expect.soft(syntaxOf(correct.text, compactFiles), correct.text).toEqual(expected);
    expect.soft(expected, correct.text).toHaveProperty("type");
  }
  expect(cases).toHaveLength(88);
  expect(accepted).toEqual([]);
});

test("xsdtest.xml", () => {
  const types = suite("xsdtest.xml");
  const contextOf = ({ bindings, attributes }) => ({
    namespace: (prefix: string) => bindings.get(prefix),
    isUnparsedEntity: (name: string) => attributes.internalSubset?.includes(`ENTITY ${name} `) ?? false,
  });
  for (const { attributes, all } of types) {
    const allows = (value, ...parameters) =>
      datatype(XSD_LIBRARY, attributes.name, parameters).allows(value.text, contextOf(value));
    const isBelow = (a, b) => allows(a, { name: "maxExclusive", value: b.text });
    const holds = (actual, expected, { markup }) =>
      expect.soft(actual, `${attributes.name}: ${markup}`).toEqual(expected);
    for (const value of all("valid")) holds(allows(value), true, value);
    for (const value of all("invalid")) holds(allows(value), false, value);
    for (const value of all("length"))
      holds(allows(value, { name: "length", value: value.attributes.value }), true, value);
    for (const pair of [...all("lessThan"), ...all("incomparable")]) {
      const [a, b] = pair.children;
      holds([isBelow(a, b), isBelow(b, a)], [pair.name === "lessThan", false], pair);
    }
    for (const equiv of all("equiv")) {
      const keyOf = (value) => datatype(XSD_LIBRARY, attributes.name, []).key(value.text, contextOf(value));
      const keys = equiv.children.flatMap((members) => [...new Set(members.children.map(keyOf))]);
      holds(
        [keys.length, new Set(keys).size, keys.includes(undefined)],
        [equiv.children.length, equiv.children.length, false],
        equiv,
      );
    }
  }
  expect(types).toHaveLength(44);
});

test("regextest.xml", () => {
  const cases = suite("regextest.xml");
  for (const {
    children: [source, ...samples],
  } of cases) {
    const pattern = compileXsdRegex(source.text);
    expect.soft("fault" in pattern, source.text).toBe(source.name === "incorrect");
    if (source.name === "correct") expect.soft(pattern.test(""), source.text).toBeTypeOf("boolean");
    for (const { name, text } of samples)
      expect.soft(pattern.test(text), `${source.text} on ${text}`).toBe(name === "valid");
  }
  expect(cases).toHaveLength(48);
});

test("DocBook in either syntax flags as much of the Spring book as Jing", () => {
  const book = read("real", "docbook5", "spring-book.xml");
  const [xml, compact] = ["docbook.rng", "docbook.rnc"].map((file) =>
    new Validating(book, relaxNg(read("real", "docbook5", "schema", file)))
      .findings()
      .map(({ from, message }) => [from, message]),
  );
  const jing = JSON.parse(read("real", "verdicts.json")).find(
    ({ file, tool }) => file === "docbook5/spring-book.xml" && tool.startsWith("jing"),
  );
  expect(xml).toHaveLength(jing.errors);
  expect(compact).toEqual(xml);
});
