import { readFileSync } from "node:fs";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { Language, Parser } from "web-tree-sitter";
import { Token as JsonToken } from "../../server/src/formats/json/tokens.ts";
import { Grammar, loadGrammars, Syntax } from "../../server/src/formats/tree-sitter/index.ts";
import { Instance } from "../../server/src/formats/tree-sitter/instance.ts";
import { Token as XmlToken } from "../../server/src/formats/xml/tokens.ts";
import { finish } from "../../server/src/support/job.ts";
import { shipped } from "../../server/src/support/package.ts";

beforeAll(() => Promise.all([loadGrammars(), Parser.init()]));
afterEach(() => vi.restoreAllMocks());

async function byCursor(name: string, text: string) {
  const language = await Language.load(readFileSync(shipped("dist", "grammars", `${name}.wasm`)));
  const cursor = new Parser().setLanguage(language).parse(text).walk();
  const leaves = [];
  for (;;) {
    if (cursor.gotoFirstChild()) continue;
    if (cursor.currentDepth > 0) leaves.push([cursor.nodeType, cursor.startIndex, cursor.endIndex]);
    while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return leaves;
  }
}

function fromMemory(name: string, text: string) {
  const grammar = new Grammar(name);
  const { count, symbol, start, end } = grammar.parse(text);
  return Array.from(symbol.subarray(0, count), (id, token) => [grammar.type(id), start[token], end[token]]).slice(1);
}

const SAMPLES = [
  "",
  " ",
  `{"a😀": [1, "${"x".repeat(6000)}"],\n\n ?}`,
  `<a b="c">${"😀".repeat(6000)}<!-- \0 --></a`,
  "# a\0\r\nb = 'c'\n",
];

test.each(["json", "xml", "toml", "html", "markdown"])(
  "the %s tokens read from memory are the cursor's",
  async (name) => {
    for (const text of SAMPLES) expect(fromMemory(name, text)).toEqual(await byCursor(name, text));
  },
);

test.each([
  ["json", JsonToken],
  ["xml", XmlToken],
])("the %s reader numbers its tokens as the grammar does", (name, tokens) => {
  const grammar = new Grammar(name);
  expect(Object.fromEntries(Object.values(tokens).map((symbol) => [grammar.type(symbol), symbol]))).toEqual(tokens);
});

test("a part of a text has offsets into the whole", () => {
  expect([...new Grammar("json").parse("xx [1] yy", 3, 6).start.slice(1)]).toEqual([3, 4, 5]);
});

test("a long parse yields, and others may run in between", () => {
  const grammar = new Grammar("json");
  const job = grammar.parseInSlices("1,".repeat(50_000));
  expect(job.next().done).toBe(false);
  expect(grammar.parse("[]").count).toBe(3);
  expect(finish(job).count).toBe(50_001);
});

test("a trap is a fault for that text alone", () => {
  const grammar = new Grammar("json");
  const { advance } = Instance.prototype;
  vi.spyOn(Instance.prototype, "advance").mockImplementationOnce(function (operations) {
    this.bytes.fill(0xff);
    return advance.call(this, operations);
  });
  expect(grammar.parse("[1]")).toMatchObject({ rule: "limit", message: expect.stringContaining("failed") });
  expect(grammar.parse("[1]")).toBeInstanceOf(Syntax);
});

test("a parse that is past its budget of work is a fault", () => {
  const { begin } = Instance.prototype;
  vi.spyOn(Instance.prototype, "begin").mockImplementationOnce(function (...part) {
    begin.apply(this, part);
    this.operationsLeft = 200;
  });
  expect(new Grammar("json").parse("1,".repeat(1000))).toMatchObject({
    message: expect.stringContaining("too much work"),
  });
});
