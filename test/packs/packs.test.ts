import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { shipped } from "../../server/src/support/package.ts";
import { packs } from "../../server/src/workspace/config.ts";
import { hedgerow } from "../cli/hedgerow.ts";
import { check, open } from "../support/check.ts";

const manual = readFileSync(shipped("docs", "packs.md"), "utf8").replaceAll("\r", "");

test.each(packs())("every rule of the %s pack has examples, and passes them", async (pack) => {
  const { stdout, stderr, status } = await hedgerow(shipped(), `test --config languages/${pack}.yaml`);
  expect({ stdout, stderr, status }).toEqual({
    stdout: expect.stringMatching(/^Ran \d+ examples of \d+ rules: none failed\.\n$/),
    stderr: "",
    status: 0,
  });
});

test.each(packs())("the manual has the files, rules and severities of the %s pack", (pack) => {
  const { rules } = parse(readFileSync(shipped("languages", `${pack}.yaml`), "utf8"));
  const section = manual.split("\n## ").find((text) => text.startsWith(`${pack}\n`));
  const rows = [...section.matchAll(/^\| `(.+?)` \| (\w+) \|/gm)].map(([, id, severity]) => [id, severity]);
  expect(rows).toEqual(Object.entries(rules).map(([id, { severity = "error" }]) => [id, severity]));
  for (const glob of Object.values(rules).flatMap(({ files }) => files)) expect(section).toContain(`\`${glob}\``);
});

test("the manual's config is sound", () => {
  const [, config] = /```yaml\n(.*?)```/s.exec(manual);
  expect(open({ "hedgerow.yaml": config }, "hedgerow.yaml").found()).toEqual([]);
});

test("a pack is silent on files that only look like its own", () =>
  check(`
    //- hedgerow.yaml
    extends: [${packs().join(", ")}]
    //- compose.yaml
    services: { web: { image: "nginx:latest", privileged: true } }
    //- .circleci/config.yml
    on: push
    jobs: { build: { runs-on: a, steps: [{ uses: a/b@v1 }] } }
    //- workflows/argo.yaml
    { apiVersion: argoproj.io/v1alpha1, kind: Workflow, spec: { containers: [{ image: a }] } }
    //- package.json
    { "swagger": "2.0", "paths": { "/a/": { "get": {} } } }
    //- page.xml
    <html><img src="a.png"/><h1/><h3/></html>
    //- tools/action.yml
    runs: { using: composite, steps: [{ uses: a/b@v1 }, { uses: ./local }] }
                                        ^^^^ warning github-actions/pinned-actions
  `));
