import { expect, test } from "vitest";
import { isVisible, pathOf } from "../../server/src/checker/node-path.ts";
import { NONE } from "../../server/src/engine/shape.ts";
import { open } from "../support/check.ts";

test.each([
  [
    "a.json",
    `{"paths": {"/pets": [1, {"$ref": 2}], "200": 3, "it's": 4, "": 5, "or": 6, "a.b": 7, "*": 8, "text": 9}}`,
  ],
  ["a.xml", '<r xmlns:x="urn:x" x:id="1">a<p/>b<x:p><größe a="1"/></x:p></r>'],
])("as a rule, the path of each node of %s selects that node alone", (name, text) => {
  const { forest } = open({ [name]: text }, name).checker.document;
  const rules: Record<string, { forbid: string }> = {};
  for (let node = forest.following(forest.firstChild[NONE]); node !== NONE; node = forest.following(node)) {
    if (isVisible(forest, node)) rules[`n${node}`] = { forbid: pathOf(forest, node) };
  }
  const { checker, diagnostics } = open({ [name]: text, "hedgerow.yaml": JSON.stringify({ rules }) }, name);
  expect(checker.setupDiagnostics().map(({ message }) => message)).toEqual([]);
  expect(diagnostics.map(({ rule, node }) => `${rule} n${node}`).sort()).toEqual(
    Object.keys(rules)
      .map((id) => `${id} ${id}`)
      .sort(),
  );
});
