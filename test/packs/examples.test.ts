import { expect, test } from "vitest";
import { shipped } from "../../server/src/support/package.ts";
import { packs } from "../../server/src/workspace/config.ts";
import { hedgerow } from "../cli/hedgerow.ts";

test.each(packs())("every rule of the %s pack has examples, and passes them", async (pack) => {
  const { stdout, stderr, status } = await hedgerow(shipped(), `test --config languages/${pack}.yaml`);
  expect({ stdout, stderr, status }).toEqual({
    stdout: expect.stringMatching(/^Ran \d+ examples of \d+ rules: none failed\.\n$/),
    stderr: "",
    status: 0,
  });
});
