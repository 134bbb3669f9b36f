import { once } from "node:events";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { shipped } from "../../server/src/support/package.ts";
import { MAX_FILE_SIZE } from "../../server/src/workspace/files.ts";
import { folder } from "../support/check.ts";
import { findings, hedgerow, start } from "./hedgerow.ts";

const RULE = "rules: { secret: { forbid: //secret, message: No secrets. } }";

test("the examples have their findings", async () => {
  expect(await findings(shipped("examples"), "deploy manual site")).toEqual({
    status: 1,
    found: [
      "deploy/mailer.toml schema",
      "deploy/shop.yaml schema",
      "deploy/shop.yaml no-plain-passwords",
      "manual/operations.xml schema",
      "manual/operations.xml steps-need-company",
      "site/index.html html/img-alt",
    ],
  });
  expect((await hedgerow(shipped("examples"), "test no-plain-passwords steps-need-company")).status).toBe(0);
});

test("a glob that the shell left alone is expanded", async () => {
  const root = folder({
    "api/a.json": "[",
    "api/deep/b.json": "[",
    "api/c.yaml": "[",
    "[id].json": "[",
    "i.json": "[",
  });
  expect((await findings(root, "api/**/*.json")).found).toEqual(["api/a.json syntax", "api/deep/b.json syntax"]);
  expect((await findings(root, "[id].json")).found).toEqual(["[id].json syntax"]);
  expect(await findings(root, "*.toml")).toEqual({ status: 2, found: [] });
});

describe("the exit status", () => {
  test("is 0 with warnings alone", async () => {
    expect(await findings(folder({ "a.json": '{"a": 1, "a": 2}' }))).toEqual({
      status: 0,
      found: ["a.json duplicate-key"],
    });
  });

  test("is 2 with a setup error, which is listed once, beside the other findings", async () => {
    const root = folder({ "hedgerow.yaml": `${RULE}\nignroe: []`, "a.yaml": "secret: 1", "b.yaml": "" });
    expect(await findings(root)).toEqual({ status: 2, found: ["a.yaml secret", "hedgerow.yaml setup"] });
  });

  test("is 2 with a config that cannot be decoded or is not well-formed", async () => {
    const latin = folder({ "hedgerow.yaml": Buffer.from("# caf\xe9", "latin1") });
    expect(await findings(latin)).toEqual({ status: 2, found: ["hedgerow.yaml setup"] });
    expect(await findings(folder({ "hedgerow.yaml": "rules: [" }))).toEqual({
      status: 2,
      found: ["hedgerow.yaml setup"],
    });
  });

  test("is 2 with a path that gives no document, and the others are still checked", async () => {
    const { stdout, stderr, status } = await hedgerow(
      folder({ "a.json": "[", "b.txt": "" }),
      "check none.json a.json b.txt --format json",
    );
    expect([status, JSON.parse(stdout).length]).toEqual([2, 1]);
    expect(stderr).toMatch(/`none.json` cannot be read: it does not exist.*\n.*`b.txt` has no known format/);
  });

  test.each([
    ["--shema s.json", "Did you mean `--schema`?"],
    ["--config", "`--config` needs a value."],
    ["--config none.yaml", "`none.yaml` cannot be read"],
    ["--schema none.json", "does not exist"],
    ["-", "Add `--stdin-filename NAME`."],
  ])("is 2 for %s, with an empty array", async (line, part) => {
    const result = await hedgerow(folder(), `check ${line} --format json`);
    expect(result).toEqual({ status: 2, stdout: "[]\n", stderr: expect.stringContaining(part) });
  });
});

test("`--config` and `--schema` take the place of the usual ones", async () => {
  const root = folder({
    "hedgerow.yaml": "schemas: [{ files: a.yaml, schema: none.json }]",
    "ci/strict.yaml": RULE,
    "s.json": '{"required": ["name"]}',
    "a.yaml": "name: a\nsecret: 1",
    "b.yaml": "{}",
  });
  expect(await findings(root, "a.yaml --config ci/strict.yaml")).toEqual({ status: 1, found: ["a.yaml secret"] });
  expect(await findings(root, "a.yaml b.yaml --schema s.json")).toEqual({ status: 1, found: ["b.yaml schema"] });
});

test("standard input is checked as the file that it names", async () => {
  const root = folder({ "sub/hedgerow.yaml": RULE, "sub/a.yaml": "clean: 1" });
  expect(await findings(root, "--stdin-filename sub/a.yaml", { input: "secret: 1" })).toEqual({
    status: 1,
    found: ["sub/a.yaml secret"],
  });
});

test("a walk honours .gitignore and `ignore`, and follows no link out", async () => {
  const broken = [
    "a.JSON",
    ".github/é b.json",
    "dist/a.json",
    "node_modules/a.json",
    "vendor/a.json",
    "sub/x.gen.json",
    "sub/keep.gen.json",
  ];
  const root = folder({
    ".git/HEAD": "",
    ".gitignore": "dist/\r\n*.gen.json\r\n",
    "sub/.gitignore": "!keep.gen.json",
    "hedgerow.yaml": 'ignore: ["vendor/**"]',
    ...Object.fromEntries(broken.map((name) => [name, "["])),
  });
  symlinkSync(join(folder({ "a.json": "[" }), "a.json"), join(root, "link.json"));
  symlinkSync(root, join(root, "sub", "loop"), "junction");
  const all = [".github/é b.json syntax", "a.JSON syntax", "sub/keep.gen.json syntax"];
  expect(await findings(root)).toEqual({ status: 1, found: all });
  expect((await findings(join(root, "sub"))).found).toEqual(["keep.gen.json syntax"]);
  expect(await findings(root, "dist vendor/a.json")).toEqual({ status: 1, found: ["dist/a.json syntax"] });
});

test("bytes: UTF-16 is read, and what cannot be is one finding at its place", async () => {
  const root = folder({
    "hedgerow.yaml": Buffer.from(`\ufeff${RULE}`, "utf16le"),
    "wide.yaml": Buffer.from("\ufeffa: é\r\nsecret: 1\r\n", "utf16le"),
    "latin.yaml": Buffer.from("a: 1\rb: caf\xe9\r", "latin1"),
    "huge.json": "",
  });
  truncateSync(join(root, "huge.json"), MAX_FILE_SIZE + 1);
  expect(JSON.parse((await hedgerow(root, "check --format json")).stdout)).toMatchObject([
    { file: "huge.json", rule: "limit" },
    { file: "latin.yaml", rule: "syntax", range: { start: { line: 1, character: 6 } } },
    { file: "wide.yaml", rule: "secret", severity: "error", range: { start: { line: 1, character: 0 } } },
  ]);
});

test("much work is shared among threads, with the same findings", async () => {
  const names = Array.from({ length: 12 }, (_, at) => `${String(at).padStart(2, "0")}.json`);
  const files = Object.fromEntries(names.map((name) => [name, `{"text": "${"x".repeat(400_000)}", "secret": 1}`]));
  const root = folder({ ...files, "hedgerow.yaml": `${RULE}\nignroe: []` });
  expect(await findings(root)).toEqual({
    status: 2,
    found: [...names.map((name) => `${name} secret`), "hedgerow.yaml setup"],
  });
});

test("long output passes a pipe whole, and a closed pipe is no crash", async () => {
  const root = folder({ "a.json": `{${'"a": 1,\n'.repeat(5000)}"a": 1}` });
  expect((await findings(root)).found).toHaveLength(5000);
  const child = start(root, ["check"]);
  child.stdout.once("data", () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
});
