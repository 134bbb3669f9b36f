// The import rules of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { expect, test } from "vitest";
import { shipped } from "../server/src/support/package.ts";

const moduleOf = (file: string) => (file.startsWith("client/") ? "client" : file.split("/")[2].replace(".ts", ""));

const imports = ["client/src", "server/src"]
  .flatMap((root) =>
    readdirSync(shipped(root), { recursive: true }).map((name) => `${root}/${name.replaceAll(sep, "/")}`),
  )
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...readFileSync(shipped(file), "utf8").matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm)].map(([, name]) => {
      const target = name.startsWith(".") ? posix.join(posix.dirname(file), name) : name;
      return { file, from: moduleOf(file), target, to: target.includes("/src/") ? moduleOf(target) : target };
    }),
  );

const offending = (breaks) => imports.filter(breaks).map(({ file, target }) => `${file} imports ${target}`);

test("the scan sees the imports", () => {
  expect(offending(({ from, to }) => from === "client" && to === "vscode").length).toBeGreaterThan(0);
});

test("algebra and engine see integers only", () => {
  const plain = ["server/src/support/arrays.ts", "server/src/support/job.ts"];
  const core = ["algebra", "engine"];
  expect(
    offending(({ from, to, target }) => core.includes(from) && !core.includes(to) && !plain.includes(target)),
  ).toEqual([]);
});

test.each([
  ["LSP", /^vscode-(languageserver|jsonrpc)/, ["lsp"]],
  ["VS Code", /^vscode($|-languageclient)/, ["client"]],
  ["tree-sitter", /tree-sitter/, ["formats"]],
  ["the network", /^node:(https?|http2|net|dns|tls)/, ["workspace"]],
])("only its own module knows %s", (_, names, modules) => {
  expect(offending(({ from, target }) => names.test(target) && !modules.includes(from))).toEqual([]);
});

test("of other validators, the product takes only meta-schemas and the table of string formats", () => {
  const data = /\/refs\/.*\.json$|^ajv-formats\/dist\/formats\.js$/;
  expect(offending(({ target }) => /^ajv/.test(target) && !data.test(target))).toEqual([]);
});

test("only the workspace reads files, apart from those that ship with Hedgerow", () => {
  const shippedOnly = /support\/package\.ts|formats\/tree-sitter\//;
  expect(
    offending(({ file, from, to }) => /^node:fs/.test(to) && from !== "workspace" && !shippedOnly.test(file)),
  ).toEqual([]);
});

test("the two fronts are thin: nothing depends on them, and the client takes only the protocol's types", () => {
  const allowed = ["server/src/lsp/protocol.ts", "server/src/lsp/server.ts"];
  expect(
    offending(({ from, to, target }) => ["lsp", "cli"].includes(to) && from !== to && !allowed.includes(target)),
  ).toEqual([]);
  expect(
    offending(({ from, target }) => from === "client" && target.startsWith("server/") && target !== allowed[0]),
  ).toEqual([]);
});
