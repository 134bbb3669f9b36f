import { readFileSync } from "node:fs";
import fontoxpath from "fontoxpath";
import { Document, parseXmlDocument } from "slimdom";
import { beforeAll, describe, expect, test } from "vitest";
import { subjectOf } from "../../server/src/checker/subject.ts";
import { Kind } from "../../server/src/document/forest.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { attachRules } from "../../server/src/rules/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { ruleOf } from "../rules/support.ts";
import { corpus } from "../support/corpora.ts";
import { openDocument } from "../support/editing.ts";
import { nodesOf } from "../support/shapes.ts";

beforeAll(loadGrammars);

/** Compares rules with XPath queries on a DOM that was parsed apart. Both name an element by its place in the document. */
function compare(file: string, format: string, domOf: (text: string) => Document, cases: [object, string][]) {
  let select: (fields: object) => number[];
  let query: (path: string) => number[];

  beforeAll(() => {
    const text = readFileSync(corpus("real", file), "utf8");
    const document = openDocument(format, text);
    const { forest } = document;
    const subject = subjectOf(document, format, false);
    const elements = nodesOf(forest).filter(
      (node) => forest.kind[node] === Kind.Element || forest.kind[node] >= Kind.Object,
    );
    const ours = new Map(elements.map((node, index) => [node, index]));
    select = (fields) =>
      finish(attachRules([ruleOf(fields)], subject))
        .findings(Number.POSITIVE_INFINITY)
        .map(({ node }) => ours.get(node) ?? ours.get(forest.parent[node]));
    const dom = domOf(text);
    const theirs = new Map(dom.getElementsByTagName("*").map((node, index) => [node, index]));
    expect(theirs.size).toBe(ours.size);
    query = (path) => fontoxpath.evaluateXPathToNodes(path, dom).map((node) => theirs.get(node.ownerElement ?? node));
  });

  test.each(cases)("%j", (fields, path) => {
    const expected = query(path);
    expect(expected.length).toBeGreaterThan(0);
    expect(select(fields).sort()).toEqual(expected.sort());
  });
}

describe("the Spring book", () => {
  const namespaces = { xl: "http://www.w3.org/1999/xlink" };
  compare("docbook5/spring-book.xml", "xml", parseXmlDocument, [
    [{ each: "//table", require: "@xml:id" }, "/descendant::*:table[not(@xml:id)]"],
    [{ forbid: "//section[count(ancestor::section) >= 3]" }, "/descendant::*:section[count(ancestor::*:section) >= 3]"],
    [
      { forbid: "//link[starts-with(@xl:href, 'http:')]", namespaces },
      "/descendant::*:link[starts-with(@*:href, 'http:')]",
    ],
    [
      { forbid: "//programlisting[preceding-sibling::*[1][self::programlisting]]" },
      "/descendant::*:programlisting[preceding-sibling::*[1][self::*:programlisting]]",
    ],
    [{ forbid: "//section[contains(., 'deprecated')]" }, "/descendant::*:section[contains(., 'deprecated')]"],
    [
      { each: "//title", require: "string-length(normalize-space()) <= 60" },
      "/descendant::*:title[string-length(normalize-space(.)) > 60]",
    ],
    [
      { forbid: "//tbody[count(row/entry) mod 2 = 1]/row[last()]" },
      "/descendant::*:tbody[count(*:row/*:entry) mod 2 = 1]/*:row[last()]",
    ],
    [
      { each: "//note", children: "title?, para" },
      "/descendant::*:note[not(matches(string-join(*/local-name(), ' '), '^(title )?para$'))]",
    ],
    [
      { unique: "//chapter/section/title" },
      "let $all := /descendant::*:chapter/*:section/*:title, $texts := $all ! string() return $all[position() != index-of($texts, string())[1]]",
    ],
    [
      { each: "//xref/@linkend", refersTo: "//chapter/@xml:id" },
      "let $ids := /descendant::*:chapter/@xml:id ! string() return /descendant::*:xref/@linkend[not(. = $ids)]",
    ],
  ]);
});

/** JSON as elements `n`, with the key in `@k`, the type in `@t` and a scalar in `@v`. */
function jsonDom(text: string): Document {
  const dom = new Document();
  const add = (parent, key: string | undefined, value: unknown): void => {
    const element = parent.appendChild(dom.createElement("n"));
    if (key !== undefined) element.setAttribute("k", key.slice(1));
    element.setAttribute("t", value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
    if (Array.isArray(value)) for (const item of value) add(element, undefined, item);
    else if (value && typeof value === "object") for (const entry of Object.entries(value)) add(element, ...entry);
    else element.setAttribute("v", String(value));
  };
  // A mark in front of each key keeps JavaScript from moving those that are numbers to the front.
  const marked = text.replace(/"(?:[^"\\]|\\.)*"(\s*:)?/g, (string, colon) =>
    colon ? `"#${string.slice(1)}` : string,
  );
  add(dom, undefined, JSON.parse(marked));
  return dom;
}

describe("Twilio's API", () => {
  const operations = "/n/n[@k = 'paths']/n/n[@k = ('get', 'post', 'delete')]";
  compare("openapi/twilio_api_v2010.json", "json", jsonDom, [
    [
      { each: "/paths/*/(get | post | delete)", require: "responses/200" },
      `${operations}[not(n[@k = 'responses']/n[@k = '200'])]`,
    ],
    [
      { forbid: "/paths/*/(get | post | delete)[count(parameters/*) > 5]" },
      `${operations}[count(n[@k = 'parameters']/n) > 5]`,
    ],
    [
      { each: "//parameters/*[in = 'query']", require: "matches(name, '^[A-Za-z]+$')" },
      "/descendant::n[@k = 'parameters']/n[n[@k = 'in']/@v = 'query'][not(matches(n[@k = 'name']/@v, '^[A-Za-z]+$'))]",
    ],
    [{ forbid: "//$ref[ancestor::items]" }, "/descendant::n[@k = '$ref'][ancestor::n/@k = 'items']"],
    [
      { forbid: "//*[starts-with(name(), 'x-')][type() != 'object']" },
      "/descendant::n[starts-with(@k, 'x-')][@t != 'object']",
    ],
    [
      { forbid: "//maximum[. >= 1000] | //enum/*[5]" },
      "/descendant::n[(@k = 'maximum' and number(@v) >= 1000) or (../@k = 'enum' and count(preceding-sibling::n) = 4)]",
    ],
    [
      { forbid: "/paths/*[count(../*[delete]) > 30][not(get)]" },
      "/n/n[@k = 'paths'][count(n[n/@k = 'delete']) > 30]/n[not(n/@k = 'get')]",
    ],
  ]);
});
