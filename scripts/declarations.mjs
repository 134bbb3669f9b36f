// Writes dist/library.d.ts. The entry declares every public type itself, so no other file is read.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);
const manifest = "typescript/package.json";
const tsc = path.join(path.dirname(require.resolve(manifest)), require(manifest).bin.tsc);
const only = ["--ignoreConfig", "--noResolve", "--noCheck", "--declaration", "--emitDeclarationOnly"];
execFileSync(process.execPath, [tsc, ...only, "--outDir", "dist", "server/src/library.ts"], { stdio: "inherit" });
