// What a recipe needs to gather a grammar's C sources.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** The `.c` and `.h` files below a folder (a path or a file URL), by their relative path. */
export function fromFolder(folder) {
  const root = folder instanceof URL ? fileURLToPath(folder) : folder;
  const files = fs.readdirSync(root, { recursive: true }).filter((file) => /\.[ch]$/.test(file));
  const read = (file) => fs.readFileSync(path.join(root, file), "utf8").replaceAll("\r\n", "\n");
  return Object.fromEntries(files.sort().map((file) => [file.replaceAll(path.sep, "/"), read(file)]));
}

/** The same, for a folder of an installed npm package. */
export function fromPackage(name, folder = "src") {
  const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
  return fromFolder(path.join(path.dirname(manifest), folder));
}

/** `text` with each `before` (a string or a global pattern) replaced. A patch that no longer applies is an error. */
export function patched(text, before, after) {
  const result = text.replaceAll(before, after);
  if (result === text) throw new Error(`The patch of ${before} no longer applies.`);
  return result;
}
