import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { checkLiveEqualsFresh, relaxNg, Validating } from "../support/grammars.ts";
import { dice } from "../support/shapes.ts";

beforeAll(loadGrammars);

const CATALOGUE = `
namespace p = "urn:p"
start = element items { attribute version { xsd:int }, element title { text }, item* }
item = element item {
  attribute id { xsd:ID }, attribute see { xsd:IDREFS }?, attribute type { xsd:QName "p:a" }?,
  element kind { "book" | "disc" }, element price { xsd:decimal | xsd:QName "p:free" },
  (element tag { list { xsd:NCName+ } }* & element note { mixed { element b { text }* } }?),
  ((element size { xsd:int }, element unit { text }) | element size { "none" })?, item*
}`;

const item = (id: number | string, kind = "book") =>
  `<item id="i${id}">\n<kind>${kind}</kind>\n<price>1.5</price>\n<tag>a b</tag>\n</item>\n`;
const catalogue = (content: string) => `<items version="1" xmlns:x="urn:p">\n<title/>\n${content}</items>`;
const items = (count: number) => Array.from({ length: count }, (_, id) => item(id)).join("");

test("live findings equal fresh ones under random edits", () => {
  const rich = `<item id="r" see="i0 i1" type="x:a">\n<kind>di<!-- -->sc</kind>\n<price>x:free</price>
<note>a <b>b</b></note>\n<size>3</size>\n<unit/>\n${item("n")}</item>\n`;
  checkLiveEqualsFresh({
    compile: () => relaxNg(CATALOGUE),
    text: catalogue(items(3) + rich),
    snippets: [
      item(0),
      item("x", "toy"),
      "x",
      "1",
      " ",
      "<!-- -->",
      "<tag/>",
      "<knid>book</knid>",
      "<size>none</size>",
      "<b>",
      ' see="i2"',
      ' xmlns:x="urn:q"',
      ' xmlns="urn:p"',
      ' type="x:a"',
      ' idd="a"',
      "<![CDATA[]]>",
    ],
    runs: 30,
  });
});

test("a change of namespaces reaches the values that use them", () => {
  const text = catalogue(`${items(50)}<item id="q" type="x:a"><kind>book</kind><price>x:free</price></item>`);
  const live = new Validating(text, relaxNg(CATALOGUE));
  const at = text.indexOf("urn:p");
  expect(live.cost(at, at, "x").found).toBe(2);
  expect(live.cost(at, at + 1, "").found).toBe(0);
});

test.each([300, 10_000])("an edit among %i items takes a bounded number of steps", (count) => {
  const text = catalogue(items(count));
  const live = new Validating(text, relaxNg(CATALOGUE));
  const middle = text.indexOf(item(count / 2));
  const edits = [
    [middle, 0, item("new"), 0],
    [middle, 0, item("new", "toy"), 1],
    [middle, 0, "<stray/>", 1],
    [middle, 0, "<title/>", 1],
    [middle, 0, "text", 1],
    [text.indexOf("book", middle), 0, "x", 1],
    [text.indexOf("1.5", middle), 0, "1", 0],
    [text.indexOf(' version="1"'), ' version="1"'.length, "", 1],
    [text.indexOf("<title/>"), "<title/>".length, "", 1],
  ];
  for (const [from, length, inserted, expected] of edits) {
    const done = live.cost(from, from + length, inserted);
    const undone = live.cost(from, from + inserted.length, text.slice(from, from + length));
    expect([done.found, undone.found]).toEqual([expected, 0]);
    expect(Math.max(done.work, undone.work), inserted).toBeLessThan(400);
  }
});

test("10,000 levels deep, an edit takes as few steps", () => {
  const text = `${"<a>".repeat(9999)}<n>1</n>${"</a>".repeat(9999)}`;
  const live = new Validating(text, relaxNg("start = a a = element a { a | element n { xsd:int } }"));
  const { work, found } = live.cost(text.indexOf("1"), text.indexOf("1"), "x");
  expect(found).toBe(1);
  expect(work).toBeLessThan(400);
});

test("new names and values make no new states", () => {
  const text = catalogue(items(5));
  const live = new Validating(text, relaxNg(CATALOGUE));
  const at = text.indexOf(item(2));
  const states = Array.from({ length: 200 }, (_, round) => {
    const inserted = `<unknown${round}/><item id="n${round}" other${round}=""><kind>k${round}</kind></item>`;
    live.cost(at, at, inserted);
    live.cost(at, at + inserted.length, "");
    return live.check.stats.states;
  });
  expect(states.at(-1)).toBe(states[0]);
});

test("optional attributes and interleaved repetitions make no new states, in any subset", () => {
  const names = Array.from({ length: 30 }, (_, index) => `a${index}`);
  const roll = dice(1);
  const some = (show) =>
    names
      .filter(() => roll(2))
      .map(show)
      .join(" ");
  const record = () => `<e ${some((name) => `${name}=""`)}>${some((name) => `<${name}/>`)}</e>`;
  const parts = names.map((name) => `attribute ${name} { text }? & element ${name} { empty }*`);
  const schema = relaxNg(`element r { element e { ${parts.join(" & ")} }* }`);
  const live = new Validating(`<r>${Array.from({ length: 200 }, record).join("")}</r>`, schema);
  expect(live.findings()).toEqual([]);
  expect(live.check.stats.states).toBeLessThan(names.length + 10);
});

test("a document that needs too many states gets a limit finding, and is checked again once it has shrunk", () => {
  const schema = relaxNg(`start = element r { x*, a, ${"x, ".repeat(40)} empty }
    x = a | element b { empty } a = element a { empty }`);
  const roll = dice(2);
  const content = Array.from({ length: 200_000 }, () => (roll(2) ? "<a/>" : "<b/>")).join("");
  const live = new Validating(`<r>${content}</r>`, schema);
  expect(live.findings().map(({ rule }) => rule)).toEqual(["limit"]);
  live.apply([{ from: 3, to: 3 + content.length, text: "<a/>".repeat(41) }]);
  expect(live.findings()).toEqual([]);
});

test("findings that an edit does not touch are neither looked for nor worded again", () => {
  const text = `<r>${"<a/><a/><a/><b/>".repeat(500)}<a>x</a></r>`;
  const live = new Validating(text, relaxNg("element r { element a { text }*, element c { text }* }"));
  const before = live.check.findings(1000);
  const last = text.indexOf("<a>x</a>");
  expect(live.cost(last, last + "<a>x</a>".length, "<c>x</c>").work).toBeLessThan(400);
  expect(before).toHaveLength(500);
  expect(live.check.findings(1000).every((finding, index) => finding === before[index])).toBe(true);
});

test.each([10, 1500, 9000])("the %i findings that are asked for are the first ones", (most) => {
  const branch = (depth: number) => (depth ? `<a n="">${branch(depth - 1)}<b/>${branch(depth >> 1)}</a>` : "<b/>");
  const text = `<a>${branch(50)}</a>`;
  const live = new Validating(text, relaxNg("start = a a = element a { a* }"));
  const places = (asked: number) => live.check.findings(asked).map(({ node }) => node);
  const first = places(most);
  const all = places(Number.POSITIVE_INFINITY);
  expect(all).toHaveLength(text.match(/<b|n=/g).length);
  expect(all.length).toBeGreaterThan(most);
  expect(first).toEqual(all.toSorted((a, b) => a - b).slice(0, most));
});
