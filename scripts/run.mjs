// node scripts/run.mjs FILE.ts [ARGUMENT…] runs a TypeScript program, which Node 20 cannot do by itself.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { forNode } from "./esbuild-options.mjs";

const [entry] = process.argv.splice(2, 1);
const outfile = path.resolve(".cache", "run", entry.replace(/\.ts$/, ".mjs"));
await build({ ...forNode, entryPoints: [entry], outfile });
process.argv[1] = outfile;
await import(pathToFileURL(outfile).href);
