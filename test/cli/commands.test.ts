import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { shipped } from "../../server/src/support/package.ts";
import { folder } from "../support/check.ts";
import { findings, hedgerow } from "./hedgerow.ts";

test("help, version and a misspelt command", async () => {
  const root = folder();
  const { version } = JSON.parse(readFileSync(shipped("package.json"), "utf8"));
  expect(await hedgerow(root, "--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(await hedgerow(root, "check --help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Examples:"),
  });
  expect(await hedgerow(root, "")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
  expect(await hedgerow(root, "chekc")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean `check`?"),
  });
});

test("colour is for terminals, unless the environment says otherwise", async () => {
  const root = folder({ "a.json": "[" });
  const coloured = async (env: Record<string, string>) =>
    (await hedgerow(root, "check", { env })).stdout.includes("\x1b[");
  expect(await Promise.all([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured))).toEqual([
    false,
    true,
    false,
  ]);
});

test("tree", async () => {
  const root = folder({
    "a.xml": '<r xmlns="urn:r">\n<p id="1">a</p><p/></r>',
    "a.json": '{"a": [1, "b"], "/x": null}',
    "bad.json": "[1",
  });
  expect((await hedgerow(root, "tree a.xml")).stdout.replace(/^\S+ */gm, "")).toBe(
    '/\nr (namespace "urn:r")\ntext() = "\\n"\np\n@id = "1"\ntext() = "a"\np\n',
  );
  expect((await hedgerow(root, "tree a.json")).stdout).toBe(
    `1:1   / {}\n1:2     a []\n1:8       * = 1\n1:11      * = "b"\n1:17    '/x' = null\n`,
  );
  expect((await hedgerow(root, "tree a.json --paths")).stdout).toContain('1:11  /a/*[2] = "b"\n');
  expect(await hedgerow(root, "tree bad.json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[syntax]"),
  });
});

test("test tells noisy from missing, and reads an example by `files` or by its look", async () => {
  const rules = {
    looks: {
      forbid: "//a",
      examples: { invalid: ["<a/>", '{"a": 1}', "a: 1", "[t]\na = 1", "<p><a href=x>", "See [x](y)."] },
    },
    files: { files: "**/*.{md,markdown}", forbid: "//h1", examples: { invalid: ["# Title\n\nkey: value"] } },
    wrong: { files: "*.xml", forbid: "//a", examples: { valid: ["<a/>", "<b/>"], invalid: ["<b/>", "<a>"] } },
  };
  const root = folder({ "hedgerow.yaml": JSON.stringify({ rules }) });
  const { stdout, status } = await hedgerow(root, "test --format json");
  const failures = JSON.parse(stdout).filter(({ outcome }) => outcome !== "passed");
  expect(failures.map(({ rule, outcome }) => `${rule} ${outcome}`)).toEqual([
    "wrong noisy",
    "wrong missing",
    "wrong malformed",
  ]);
  expect(status).toBe(1);
  expect(await hedgerow(root, "test looks files")).toMatchObject({
    status: 0,
    stdout: "Ran 7 examples of 2 rules: none failed.\n",
  });
});

test("explain lists the sound rules, and tells of the others", async () => {
  const root = folder({ "hedgerow.yaml": "rules: { sound: { forbid: //a//a }, faulty: { forbid: '//[' } }" });
  const { stdout, stderr, status } = await hedgerow(root, "explain --format json");
  expect(JSON.parse(stdout)).toMatchObject([{ rule: "sound", engine: "cluster" }]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("hedgerow.yaml:1:") });
});

test("init, then fetch, then check", async () => {
  const server = createServer(({ url }, response) => response.writeHead(url === "/s.json" ? 200 : 404).end("false"));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const root = folder({ "a.json": `{"$schema": "${origin}/s.json"}`, "b.json": `{"$schema": "${origin}/none.json"}` });

  expect(await hedgerow(root, "init")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Wrote hedgerow.yaml"),
  });
  expect(await hedgerow(root, "fetch")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("Downloaded 1 file; 1 failed."),
    stderr: expect.stringContaining("status 404"),
  });
  expect(await findings(root)).toEqual({ status: 1, found: ["a.json schema", "b.json setup"] });
});
