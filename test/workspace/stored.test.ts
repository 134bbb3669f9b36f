import { basename } from "node:path";
import { expect, test } from "vitest";
import { shipped } from "../../server/src/support/package.ts";
import { slashed } from "../../server/src/workspace/paths.ts";
import { findDocuments } from "../../server/src/workspace/walk.ts";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { Open } from "../support/check.ts";

test("stored configs, automata and suppression comments keep their meaning", () => {
  const root = shipped("test", "workspace", "stored");
  const workspace = new Workspace({ roots: [root] });
  const found = findDocuments(workspace, [root]).found.flatMap(({ file }) => {
    const { checker, diagnostics } = new Open(workspace, slashed(root, file));
    return [...diagnostics, ...checker.setupDiagnostics()];
  });
  expect(
    found
      .map(({ file, range, severity, rule }) => `${basename(file)}:${range.start.line + 1} ${severity} ${rule}`)
      .sort(),
  ).toEqual([
    "note.xml:2 error schema",
    "people.jsonc:4 error named",
    "people.jsonc:4 warning inherited",
    "play.tei:1 error even",
    "play.tei:2 error shape",
    "play.tei:2 error targets",
    "play.tei:3 error unique-ids",
    "play.tei:3 info no-links",
    "server.toml:5 error schema",
  ]);
});
