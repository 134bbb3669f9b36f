// node test/editor/run.mjs             the extension's suite in desktop VS Code, which it downloads
// node test/editor/run.mjs EDITOR…     the packaged hedgerow.vsix in these code-server folders: suite and workbench
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { withEditor } from "./code-server.mjs";
import { writeFixture } from "./fixture.mjs";
import { lookWhileRestricted, typeAndLook } from "./workbench.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const suite = path.join(root, "test", "editor", "suite.cjs");

async function onDesktop() {
  const { runTests } = await import("@vscode/test-electron");
  const workspace = fs.mkdtempSync(path.join(os.tmpdir(), "hedgerow-editor-"));
  writeFixture(workspace);
  const launchArgs = [workspace, "--disable-extensions", "--disable-workspace-trust"];
  try {
    await runTests({ extensionDevelopmentPath: root, extensionTestsPath: suite, launchArgs });
  } finally {
    fs.rmSync(workspace, { recursive: true, force: true });
  }
}

/** The workbench reports a test run through two functions of the page. */
async function runSuite({ page, url, workspace, extension }) {
  let report;
  const status = new Promise((resolve) => {
    report = resolve;
  });
  await page.exposeFunction("codeAutomationExit", report);
  await page.exposeFunction("codeAutomationLog", (_level, [first, ...rest]) => {
    if (/^\s|^$/.test(first)) console.log(first, ...rest);
  });
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const remote = (file) => `vscode-remote://${new URL(url).host}${file}`;
  const payload = Object.entries({ extensionDevelopmentPath: remote(extension), extensionTestsPath: remote(suite) });
  await page.goto(`${url}?${new URLSearchParams({ folder: workspace, payload: JSON.stringify(payload) })}`);
  const outcome = await Promise.race([status, sleep(300_000, "no answer", { ref: false })]);
  if (outcome !== 0) throw new Error(`The extension's suite failed: ${outcome}.`);
}

const editors = process.argv.slice(2);
if (editors.length === 0) await onDesktop();
for (const editor of editors) {
  const screenshots = path.join(root, ".cache", "screenshots");
  const options = { editor: path.resolve(editor), vsix: path.join(root, "hedgerow.vsix") };
  const passed = (title) => console.log(`  ✔ ${title}`);
  console.log(path.basename(editor));
  await withEditor(options, runSuite);
  await withEditor(options, (running) => typeAndLook(running, screenshots, passed));
  await withEditor({ ...options, trusted: false }, (running) => lookWhileRestricted(running, screenshots, passed));
}
