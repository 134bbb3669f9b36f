// Compiles each grammars/NAME/src/parser.c to dist/grammars/NAME.wasm. Usage: node grammars/build.mjs [NAME…]
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { write } from "../scripts/write.mjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const target = path.join(here, "..", "dist", "grammars");
const manifest = JSON.parse(fs.readFileSync(path.join(here, "..", "package.json"), "utf8"));
const compiler = manifest.devDependencies["@yowasp/clang"];
/** Each compiler holds several hundred megabytes. */
const MOST_WORKERS = 4;
const FLAGS = ["-fPIC", "-shared", "-O2", "-DNDEBUG", "-nostdlib", "-fvisibility=hidden"];
const LINKER_FLAGS = ["-Wl,--allow-undefined", "-Wl,--no-entry", "-Wl,--strip-debug"];

function cacheFolder() {
  const { HEDGEROW_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (HEDGEROW_CACHE) return path.join(HEDGEROW_CACHE, "grammars");
  const usual = path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return path.join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "hedgerow", "grammars");
}

/** The cache only saves time, so a build goes on without one. */
function withCache(action) {
  try {
    return action(cacheFolder());
  } catch {
    return undefined;
  }
}

function plan(name) {
  const read = (...parts) => fs.readFileSync(path.join(here, ...parts), "utf8");
  const files = { "parser.c": read(name, "src", "parser.c"), tree_sitter: { "parser.h": read("parser.h") } };
  const args = [...FLAGS, ...LINKER_FLAGS, `-Wl,--export=tree_sitter_${name}`, "parser.c"];
  const hash = createHash("sha256")
    .update(JSON.stringify([compiler, args, files]))
    .digest("hex");
  return { name, files, args, key: `${name}-${hash.slice(0, 32)}.wasm` };
}

async function build({ name, files, args, key }) {
  let wasm = withCache((cache) => fs.readFileSync(path.join(cache, key)));
  if (!wasm || !WebAssembly.validate(wasm)) {
    console.error(`Compiling the ${name} grammar…`);
    // The compiler logs its own loading to standard output, which is dropped.
    const worker = new Worker(new URL("compile.mjs", import.meta.url), { workerData: { files, args }, stdout: true });
    [wasm] = await once(worker, "message");
    await worker.terminate();
    withCache((cache) => write(path.join(cache, key), wasm));
  }
  write(path.join(target, `${name}.wasm`), wasm);
}

const known = fs.readdirSync(here).filter((name) => fs.existsSync(path.join(here, name, "grammar.js")));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`There is no grammar named ${unknown.join(" or ")}. The grammars are: ${known.join(", ")}.`);
  process.exit(2);
}

const runtime = createRequire(import.meta.url).resolve("web-tree-sitter/web-tree-sitter.wasm");
write(path.join(target, "web-tree-sitter.wasm"), fs.readFileSync(runtime));

const queue = wanted.map(plan);
async function drain() {
  for (let grammar = queue.pop(); grammar; grammar = queue.pop()) {
    await build(grammar).catch((error) => {
      console.error(`The ${grammar.name} grammar did not compile.\n${error.message}`);
      process.exitCode = 1;
    });
  }
}
await Promise.all(Array.from({ length: Math.min(os.availableParallelism(), MOST_WORKERS) }, drain));
