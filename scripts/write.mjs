import fs from "node:fs";
import path from "node:path";

/** Renames the file into place, so that a running server, test or build never reads half of it. */
export function write(file, bytes, mode) {
  const partial = `${file}.${process.pid}`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(partial, bytes, { mode });
  fs.renameSync(partial, file);
}
