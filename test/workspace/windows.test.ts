import { expect, test, vi } from "vitest";
import { formatOf } from "../../server/src/workspace/file-formats.ts";
import { GlobIndex } from "../../server/src/workspace/globs.ts";
import { hasScheme, isInside, slashed } from "../../server/src/workspace/paths.ts";

vi.mock("node:path", async (original) => (await original()).win32);

test.each([
  ["api/*.yaml", "C:\\site\\api\\a.yaml", true],
  ["api/*.yaml", "c:\\site\\api\\a.yaml", true],
  ["api/a.yaml", "c:\\Site\\api\\a.yaml", true],
  ["api", "c:\\site\\api\\deep\\a.yaml", true],
  ["*.yaml", "C:\\site\\api\\a.yaml", false],
  ["**/*.yaml", "D:\\elsewhere\\a.yaml", true],
  ["api/*.yaml", "D:\\site\\api\\a.yaml", false],
])("in C:\\site, %s on %s: %s", (glob, file, expected) => {
  expect(new GlobIndex().add({ folder: "C:\\site", globs: [glob] }, true).has(file)).toBe(expected);
});

test.each([
  ["c:\\site\\a.xml", true],
  ["C:\\site-old\\a.xml", false],
  ["D:\\site\\a.xml", false],
  ["\\\\server\\site\\a.xml", false],
])("%s is in C:\\site: %s", (path, expected) => {
  expect(isInside("C:\\site", path)).toBe(expected);
});

test("a drive is no URL scheme, and a backslash parts folders", () => {
  expect(hasScheme("C:\\schemas\\a.json")).toBe(false);
  expect(slashed("C:\\site", "c:\\site\\api\\a.yaml")).toBe("api/a.yaml");
  expect(formatOf("C:\\site\\.vscode\\settings.json")).toBe("jsonc");
});
