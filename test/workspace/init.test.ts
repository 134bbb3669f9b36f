import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeStarterConfig } from "../../server/src/workspace/init.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { folder, Open } from "../support/check.ts";

test("a starter config has the packs and schemas that suit the folder, and no fault", () => {
  const root = folder({
    ".github/workflows/ci.yml": "on: push",
    "api.json": '{"info": {}, "openapi": "3.1.0"}',
    "deploy/pod.yaml": "apiVersion: v1\nkind: Pod\n",
    "node_modules/x/index.html": "",
    "app.schema.json": "false",
    "conf/app.json": "1",
  });
  expect(writeStarterConfig(root)).toMatchObject({ created: true, packs: ["github-actions", "kubernetes", "openapi"] });
  const workspace = new Workspace({ roots: [root] });
  expect(new Open(workspace, "hedgerow.yaml").found()).toEqual([]);
  expect(new Open(workspace, "conf/app.json").found()).toEqual(["schema 1"]);
});

test("an empty folder gets a sound config, which is never replaced", () => {
  const root = folder();
  const { file } = writeStarterConfig(root);
  const text = readFileSync(file, "utf8");
  expect(new Open(new Workspace({ roots: [root] }), "hedgerow.yaml").found()).toEqual([]);
  expect(writeStarterConfig(root)).toMatchObject({ created: false, reason: "it is there already" });
  expect(readFileSync(file, "utf8")).toBe(text);
});

test("a starter config in a subfolder keeps the rules from above", () => {
  const root = folder({ "hedgerow.yaml": "rules: { r: { forbid: /a } }", "sub/a.json": '{ "a": 1 }' });
  writeStarterConfig(join(root, "sub"));
  expect(new Open(new Workspace({ roots: [root] }), "sub/a.json").found()).toEqual(['r "a"']);
});
