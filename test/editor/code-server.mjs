// Runs VS Code's real workbench and extension host, from a code-server installation, in headless Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { chromium } from "playwright-core";
import { writeFixture } from "./fixture.mjs";

const settings = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "security.workspace.trust.startupPrompt": "never",
  // So that a squiggle is ours, and typed text arrives as typed.
  "json.validate.enable": false,
  "editor.autoClosingBrackets": "never",
  "editor.quickSuggestions": { other: "off", strings: "off" },
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
};

const offline = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Installs `vsix` in a new profile, starts the editor on a new fixture, and calls `use` with a blank page. */
export async function withEditor({ editor, vsix, trusted = true }, use) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "hedgerow-editor-")));
  const [workspace, data, extensions] = ["workspace", "data", "extensions"].map((name) => path.join(home, name));
  writeFixture(workspace);
  fs.mkdirSync(path.join(data, "User"), { recursive: true });
  fs.writeFileSync(path.join(data, "User", "settings.json"), JSON.stringify(settings));

  const node = path.join(editor, "runtime", "bin", "node");
  const base = [path.join(editor, "out", "node", "entry.js"), "--user-data-dir", data, "--extensions-dir", extensions];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: home, XDG_DATA_HOME: home };
  execFileSync(node, [...base, "--install-extension", vsix], { env });
  const installed = fs.readdirSync(extensions).find((name) => name.startsWith("hedgerow."));

  const { version } = JSON.parse(fs.readFileSync(path.join(editor, "package.json"), "utf8"));
  const flags = [
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-proxy",
    "--disable-telemetry",
    "--disable-update-check",
  ];
  if (trusted) flags.push("--disable-workspace-trust");
  // Later versions run extension tests only with this option.
  if (!version.startsWith("4.100.")) flags.push("--vscode-option", "enable-smoke-test-driver");
  const server = spawn(node, [...base, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const kill = () => server.exitCode === null && process.kill(-server.pid, "SIGKILL");
  process.once("exit", kill);

  let browser;
  try {
    const url = await address(server);
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    browser = await chromium.launch({ executablePath, args: offline });
    const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
    page.setDefaultTimeout(60_000);
    await use({ page, url, workspace, version, extension: path.join(extensions, installed) });
  } finally {
    await browser?.close();
    process.off("exit", kill);
    if (kill()) await once(server, "exit");
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function address(server) {
  for await (const line of readline.createInterface(server.stdout)) {
    const url = /listening on (http:\S+)/.exec(line)?.[1];
    if (!url) continue;
    server.stdout.resume();
    return url;
  }
  throw new Error("code-server ended before it listened.");
}
