import { resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { formatOf } from "../../server/src/workspace/file-formats.ts";
import { GlobIndex } from "../../server/src/workspace/globs.ts";

const matchings = vi.hoisted(() => ({ count: 0 }));
vi.mock("picomatch", async (original) => {
  const { default: picomatch } = await original();
  return {
    default: (glob, options) => {
      const matches = picomatch(glob, options);
      return (path) => ++matchings.count > 0 && matches(path);
    },
  };
});

const folder = resolve("project");

test.each([
  ["**/*.yml", ".github/workflows/a.yml", true],
  ["*.yml", "sub/a.yml", false],
  ["*.html", "INDEX.HTML", true],
  ["index.*", "INDEX.HTML", false],
  ["./api/*.{json,yaml}", "api/a.yaml", true],
  ["docs", "docs/deep/a.md", true],
  ["docs/", "docs/a.md", true],
  ["docs", "docs-old/a.md", false],
  ["**/build/", "a/build/b.json", true],
  ["pages/[id].json", "pages/[id].json", true],
  ["a (copy).json", "a (copy).json", true],
  ["caf\u00e9/*.json", "cafe\u0301/a.json", true],
  ["**/*.json", "../elsewhere/a.json", true],
  [["**/*.json", "!gen/**"], "gen/a.json", false],
  ["!gen/**", "src/a.json", true],
])("%j on %s: %s", (globs, path, expected) => {
  const index = new GlobIndex().add({ folder, globs: [globs].flat() }, true);
  expect(index.has(resolve(folder, path))).toBe(expected);
});

test("thousands of names, and one glob many times, cost one matching a file", () => {
  const index = new GlobIndex<number>();
  for (let at = 0; at < 3000; at++) index.add({ folder, globs: [`cases/${at}.json`, "**/*.xml"] }, at);
  matchings.count = 0;
  for (let at = 0; at < 3000; at++) expect(index.matches(resolve(folder, `cases/${at}.json`))).toEqual([at]);
  expect(matchings.count).toBe(3000);
});

test.each([
  ["A.YML", undefined, "yaml"],
  ["logo.SVG", undefined, "xml"],
  ["package.json", undefined, "json"],
  ["tsconfig.build.json", undefined, "jsonc"],
  [".vscode/settings.json", undefined, "jsonc"],
  ["keybindings.json", "jsonc", "jsonc"],
  ["Pipfile", "toml", "toml"],
  ["notes.txt", "plaintext", undefined],
  [undefined, "markdown", "markdown"],
])("the format of %s with the language %s is %s", (name, languageId, expected) => {
  expect(formatOf(name && resolve(folder, name), languageId)).toBe(expected);
});
