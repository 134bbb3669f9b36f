import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const root = resolve(import.meta.dirname, "../..");
const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(root, "docs/library.md"), "utf8")) ?? [];

// A user's project, with the built package among its dependencies.
const project = mkdtempSync(join(tmpdir(), "hedgerow-library-"));
mkdirSync(join(project, "node_modules"));
symlinkSync(root, join(project, "node_modules/hedgerow"), "junction");
afterAll(() => rmSync(project, { recursive: true }));

function node(...args: string[]): string {
  return execFileSync(process.execPath, args, {
    cwd: project,
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: "0" },
  });
}

test("the manual's example prints what its comments say", () => {
  writeFileSync(join(project, "example.mjs"), example);
  const expected = [...example.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  expect(expected).toHaveLength(4);
  expect(node("example.mjs").trimEnd().split(/\r?\n/)).toEqual(expected);
});

test("the package exports two functions", () => {
  const names = node("--input-type=module", "-e", 'console.log(Object.keys(await import("hedgerow")).join())');
  expect(names.trim()).toBe("check,compileAutomaton");
});

test("the example has types under `strict`, and a wrong call has none", () => {
  writeFileSync(join(project, "typed.mts"), `${example}// @ts-expect-error\ntracker.relabel("1", "a");\n`);
  const options = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  expect(node(join(root, "node_modules/typescript/bin/tsc"), ...options, "typed.mts")).toBe("");
});
