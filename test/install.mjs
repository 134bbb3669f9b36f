// Installs Hedgerow in an empty folder, from its tarball and from a git URL, and checks a file there.
import assert from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hedgerow install-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
const npm = (cwd, ...args) => execFileSync("npm", [...args, "--loglevel=error"], { cwd, encoding: "utf8" });

npm(root, "pack", "--pack-destination", scratch);
const sources = {
  "the tarball": path.join(scratch, fs.readdirSync(scratch)[0]),
  "a git URL": `git+${pathToFileURL(root).href.replace(/\/$/, "")}`,
};

for (const [title, source] of Object.entries(sources)) {
  const folder = fs.mkdtempSync(path.join(scratch, "user-"));
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  write("package.json", "{}");
  npm(folder, "install", source);
  write("hedgerow.yaml", "extends: [html]\nrules: { html/img-alt: error }\n");
  write("page.html", '<p><img src="a.png"></p>\n');
  const command = path.join(folder, "node_modules", ".bin", "hedgerow");
  const { status, stdout, stderr } = spawnSync(command, ["check", "page.html", "--format", "json"], {
    cwd: folder,
    encoding: "utf8",
  });
  assert.strictEqual(status, 1, stderr);
  assert.deepStrictEqual(
    JSON.parse(stdout).map(({ rule }) => rule),
    ["html/img-alt"],
  );
  execFileSync(process.execPath, ["--input-type=module", "-e", 'await import("hedgerow")'], { cwd: folder });
  console.log(`  ✔ installs from ${title}, and checks a file`);
}
