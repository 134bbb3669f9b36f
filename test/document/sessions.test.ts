import { join } from "node:path";
import { expect, test } from "vitest";
import { SMALL_TEXT } from "../../server/src/document/attempt.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { folder } from "../support/check.ts";
import { large, RULES } from "../support/large.ts";
import { samples } from "../support/samples.ts";
import { checkLiveSession } from "../support/sessions.ts";

test.each(Object.keys(large))("random edits of a large %s text leave the findings of a fresh open", (format) => {
  const root = folder({ "hedgerow.yaml": RULES });
  const { file, snippets } = samples[format];
  const setup = new Workspace({ roots: [root] }).setup({ file: join(root, file) });
  const text = large[format](520);
  expect(text.length).toBeGreaterThan(SMALL_TEXT);
  const starts = [text, text.replaceAll("\n", "\r\n"), `${text.slice(0, 9000)}<a "[${text.slice(9000)}`];
  for (const [seed, start] of starts.entries()) checkLiveSession(setup, start, snippets, seed, 12);
});
