import { beforeAll, expect, test } from "vitest";
import { Kind } from "../../server/src/document/forest.ts";
import { NO_NAME } from "../../server/src/document/names.ts";
import { quickFix } from "../../server/src/fixes/index.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { dataOf } from "../support/data.ts";
import { openDocument } from "../support/editing.ts";
import { nodesOf } from "../support/shapes.ts";

beforeAll(loadGrammars);

const texts = {
  jsonc: '{ // top\n  "a": [1, {"b": null}, []], /* c */\n  "c": {"d": "x",},\n  "e": {}\n}',
  yaml: `# top
list:
- a: 1 # one
  b: |
    text

  c:
- - x
  - y
- {d: [1, {}], "e f": 2}
-
  g: !!str 3
- long
  scalar
- !Ref z
map: &m
  only: >-
    folded
flow: [
  p, # why
  q: 1,
  ]
? explicit
: value
last: "q"`,
  toml: `a = 1 # one
b.c.d = [1, [2], { f.e = 3, k = 0, f.g = 4, m = 1 }]
b.c.z = 0
b.y = 0
h = [
  "x", # why
  "y",
]
[t]
i = """
text"""
[ t.'u v' ] # sub
[[l]]
j = {}
[l.s]
[[l]]
j = 2
[l.s]`,
};

/** What a fix should make of the data. */
function expected(document, node, fix) {
  const { forest } = document;
  const steps = [];
  for (let at = node; at !== 0; at = forest.parent[at]) {
    steps.unshift(
      forest.name[at] === NO_NAME ? [...forest.children(forest.parent[at])].indexOf(at) : forest.nameOf(at),
    );
  }
  const roots = dataOf(document);
  const key = steps.pop();
  const holder = steps.reduce((value, step) => value[step], roots);
  if (fix.type === "add") holder[key][fix.name] = fix.value;
  if (fix.type === "set-value") holder[key] = fix.value;
  if (fix.type === "rename") holder[fix.name] = holder[key];
  if (fix.type === "rename" || fix.type === "remove")
    Array.isArray(holder) ? holder.splice(key, 1) : delete holder[key];
  return roots;
}

const cases = Object.entries(texts).flatMap(([format, text]) => [
  [format, "LF", text],
  [format, "CRLF", text.replaceAll("\n", "\r\n")],
]);

test.each(cases)("each fix that is offered in %s with %s does just what it says", (format, _, text) => {
  const document = openDocument(format, text);
  const { forest } = document;
  let offered = 0;
  for (const node of nodesOf(forest)) {
    const fixes = [
      forest.parent[node] !== 0 && { type: "remove" },
      forest.name[node] !== NO_NAME && { type: "rename", name: "new name" },
      forest.kind[node] === Kind.Object && { type: "add", name: "added", value: [] },
      forest.kind[node] >= Kind.String && { type: "set-value", value: "no" },
    ];
    for (const fix of fixes.filter(Boolean)) {
      const edits = quickFix(document, format, node, fix)?.edits.toSorted((a, b) => b.from - a.from);
      if (!edits) continue;
      offered++;
      const after = edits.reduce((all, edit) => all.slice(0, edit.from) + edit.text + all.slice(edit.to), text);
      const fixed = openDocument(format, after);
      const story = `${fix.type} ${JSON.stringify(edits)} on ${JSON.stringify(text.slice(edits[0].from - 8, edits[0].to + 8))}`;
      expect.soft([fixed.faults(), dataOf(fixed)], story).toEqual([[], expected(document, node, fix)]);
    }
  }
  expect(offered).toBeGreaterThan(1.5 * forest.size);
});
