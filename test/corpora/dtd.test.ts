import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Checker } from "../../server/src/checker/checker.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { corpus } from "../support/corpora.ts";

beforeAll(loadGrammars);

/** Their DOCTYPE declares no element, so it is not a schema. */
const NO_SCHEMA = [
  "sun/invalid/id04.xml",
  ...["inclbom_be", "inclbom_le", "incl8bom", "inclbombom_be", "inclbombom_le", "incl8bombom", "140", "141"].map(
    (name) => `eduni/errata-4e/${name}.xml`,
  ),
];

test("the valid and invalid documents of xmlconf", () => {
  const workspace = new Workspace({ roots: [corpus("xmlconf")] });
  const cases = JSON.parse(readFileSync(corpus("xmlconf", "cases.json"), "utf8")).filter(
    ({ type, namespace }) => namespace && type.endsWith("valid"),
  );
  const wrong = cases.filter(({ path, type }) => {
    const file = corpus("xmlconf", path);
    const bytes = readFileSync(file);
    const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? /encoding=.(iso-8859-1)/i.exec(`${bytes}`)?.[1];
    const text = new TextDecoder(encoding).decode(bytes);
    if (!text.includes("<!DOCTYPE")) return false;
    const { diagnostics } = finish(Checker.open(text, workspace.setup({ file }), false)).diagnostics(100);
    const rules = diagnostics.filter(({ severity }) => severity === "error").map(({ rule }) => rule);
    return rules.includes("syntax") || rules.length > 0 !== (type === "invalid");
  });
  expect(cases.length).toBeGreaterThan(600);
  expect(wrong.map(({ path }) => path)).toEqual(NO_SCHEMA);
});
