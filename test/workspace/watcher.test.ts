import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Watcher } from "../../server/src/workspace/watcher.ts";
import { folder } from "../support/check.ts";

test("a file that is written just after it is added is reported, and no other", async () => {
  const root = folder({});
  const paths = Array.from({ length: 300 }, (_, index) => join(root, `${index}.yaml`));
  const changed: string[] = [];
  const watcher = new Watcher((path) => changed.push(path));
  watcher.add(paths);
  writeFileSync(paths[299], "rules: {}");
  await vi.waitFor(() => expect(changed).toEqual([paths[299]]), { timeout: 60_000 });
  expect(watcher.keep(new Set(paths.slice(1)))).toEqual([paths[0]]);
  watcher.keep(new Set());
});
