// A worker thread that compiles one grammar to a WebAssembly side module.
import { parentPort, workerData } from "node:worker_threads";
import { runClang } from "@yowasp/clang";

const { files, args } = workerData;
const tree = {};
for (const [file, text] of Object.entries(files)) {
  const parts = file.split("/");
  let folder = tree;
  for (const part of parts.slice(0, -1)) folder = folder[part] ??= {};
  folder[parts.at(-1)] = text;
}

const output = [];
const collect = (bytes) => bytes && output.push(Buffer.from(bytes));
try {
  const options = { stdout: collect, stderr: collect, decodeASCII: false };
  const result = await runClang(["clang", ...args, "-o", "grammar.wasm"], tree, options);
  parentPort.postMessage(result["grammar.wasm"]);
} catch (error) {
  throw new Error(`${Buffer.concat(output)}${error.message}`);
}
