import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

let root = dirname(fileURLToPath(import.meta.url));
while (!existsSync(join(root, "package.json")) && dirname(root) !== root) root = dirname(root);

/** The path of a file that ships with Hedgerow, whether this code runs bundled or from source. */
export function shipped(...parts: string[]): string {
  return join(root, ...parts);
}
