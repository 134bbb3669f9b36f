import { beforeAll, expect, test } from "vitest";
import { quickFix } from "../../server/src/fixes/index.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { openDocument } from "../support/editing.ts";
import { nodesOf } from "../support/shapes.ts";

beforeAll(loadGrammars);

const rename = (name) => ({ type: "rename", name });
const set = (value) => ({ type: "set-value", value });
const add = (name, value) => ({ type: "add", name, value });
const remove = { type: "remove" };

/** Applies a fix to the outermost node whose head starts at `$0`, or to the root without one. */
function fixed(format, marked, fix) {
  let text = marked.replace("$0", "");
  const document = openDocument(format, text);
  const [root, ...others] = nodesOf(document.forest);
  const node = marked.includes("$0")
    ? others.find((n) => document.span(n, "head").from === marked.indexOf("$0"))
    : root;
  const edits = quickFix(document, format, node, fix)?.edits;
  if (!edits) return undefined;
  for (const edit of edits.toSorted((a, b) => b.from - a.from))
    text = text.slice(0, edit.from) + edit.text + text.slice(edit.to);
  expect(openDocument(format, text).faults()).toEqual([]);
  return text;
}

test.each([
  ["json", '{$0"nme": 1}', rename('na"me'), '{"na\\"me": 1}'],
  ["json", '{$0"a": "bok"}', set("book"), '{"a": "book"}'],
  ["json", "{}", add("a", []), '{ "a": [] }'],
  ["json", '{\r\n  "a": 1\r\n}', add("b", ""), '{\r\n  "a": 1,\r\n  "b": ""\r\n}'],
  ["json", '{\n  $0"a": 1,\n  "b": 2\n}', remove, '{\n  "b": 2\n}'],
  ["json", '{\n  "a": 1,\n  $0"b": 2\n}', remove, '{\n  "a": 1\n}'],
  ["json", "[$01]", remove, "[]"],
  ["jsonc", '{"a": 1, // one,\n$0"b": 2}', remove, '{"a": 1 // one,\n}'],
  ["yaml", "$0of: push\n", rename("on"), '"on": push\n'],
  ["yaml", "$0a: &x bok # why\n", set("book"), "a: &x book # why\n"],
  ["yaml", "$0a:\nb: 1\n", set(3), "a: 3\nb: 1\n"],
  ["yaml", "l:\n  - $0a: |\n      text\n  - b: 1\n", add("c", {}), "l:\n  - a: |\n      text\n    c: {}\n  - b: 1\n"],
  ["yaml", "a: 1 # one", add("b", "x y"), 'a: 1 # one\nb: "x y"'],
  ["yaml", "$0m: {a: 1}\n", add("b", 2), "m: {a: 1, b: 2}\n"],
  ["yaml", "a: 1\n$0b:\n  c: 2 # two\nd: 3\n", remove, "a: 1\nd: 3\n"],
  ["yaml", "a:\n  $0b: 1\n", remove, "a:\n  {}\n"],
  ["yaml", "a:\n- x\n- $0y\n", remove, "a:\n- x\n"],
  ["yaml", "a:\n- $0x\n", remove, "a:\n  []\n"],
  ["yaml", "a: [$0x, y]\n", remove, "a: [y]\n"],
  ["toml", "[t]\n$0nme = 1\n", rename("a name"), '[t]\n"a name" = 1\n'],
  ["toml", "a.$0b = 'bok'\n", set("book"), 'a.b = "book"\n'],
  ["toml", "#:schema s.json\n[t]\n", add("a", 0), "#:schema s.json\na = 0\n[t]\n"],
  ["toml", "[s.$0t] # note\nx = 1\n", add("a", { b: [] }), "[s.t] # note\na = { b = [] }\nx = 1\n"],
  ["toml", "$0t = { x = 1 }\n", add("a", true), "t = { x = 1, a = true }\n"],
  ["toml", "$0t.x = 1\n", add("a", true), undefined],
  ["toml", "a = 1\nb.$0c = 2 # two\nd = 3\n", remove, "a = 1\nd = 3\n"],
  ["toml", "t = { x = 1, $0y = 2 }\n", remove, "t = { x = 1 }\n"],
  ["toml", "a = 1\n[$0t]\nx = 1\n[u]\n", remove, "a = 1\n[u]\n"],
  ["xml", "<r><$0titel a='1'>x</titel ></r>", rename("title"), "<r><title a='1'>x</title ></r>"],
  ["xml", "<r $0a='bok'/>", set('b"k'), '<r a="b&quot;k"/>'],
  ["xml", "<r><$0k a='>'>bok</k></r>", set("book"), "<r><k a='>'>book</k></r>"],
  ["xml", "<r><$0k/></r>", set(1), "<r><k>1</k></r>"],
  ["xml", "<r><k>$0bok</k></r>", set("book"), "<r><k>book</k></r>"],
  ["xml", "<$0r xmlns='u' a='1'/>", add("id", ""), "<r xmlns='u' a='1' id=\"\"/>"],
  ["xml", "<r>\n  <$0x>\n  </x>\n</r>", remove, "<r>\n</r>"],
  ["xml", "<r a='1'\n  $0b='2'/>", remove, "<r a='1'/>"],
  ["xml", "<$0r/>", remove, undefined],
  ["xml", "<!DOCTYPE r [<!ENTITY e '<x/>'>]><r>$0&e;</r>", rename("y"), undefined],
  ["html", "<p><$0IMG src=a>", add("alt", ""), '<p><IMG src=a alt="">'],
  ["html", "<$0CENTER>x</center>", rename("div"), "<div>x</div>"],
  ["html", "<$0font>x</font>", remove, ""],
])("%s: %j with %j", (format, before, fix, after) => {
  expect(fixed(format, before, fix)).toBe(after);
});
