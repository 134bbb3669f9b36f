import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runExamples } from "../../server/src/checker/examples.ts";
import { shipped } from "../../server/src/support/package.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { folder } from "../support/check.ts";

const configs = ["rules.md", "cookbook.md"].flatMap((page) => {
  const blocks = readFileSync(shipped("docs", page), "utf8").matchAll(/^```yaml\r?\n(.*?)^```/gms);
  return Array.from(blocks, ([, config]) => [/^ {2}([\w-]+):/m.exec(config)[1], config]);
});

test("the manual has rules", () => {
  expect(configs.length).toBeGreaterThan(10);
});

test.each(configs)("the manual's config with %s passes its own examples", (_, config) => {
  const root = folder({ "hedgerow.yaml": config });
  const project = new Workspace({ roots: [root] }).project(root);
  for (const configured of project.config.rules.values()) {
    const rule = project.rules.compile(configured);
    const { valid, invalid } = configured.examples;
    expect(project.faults).toEqual([]);
    expect(Math.min(valid.length, invalid.length)).toBeGreaterThan(0);
    expect(runExamples(configured, rule, project).filter(({ outcome }) => outcome !== "passed")).toEqual([]);
  }
  expect(project.config.rules.size).toBeGreaterThan(0);
  expect(project.faults).toEqual([]);
});
