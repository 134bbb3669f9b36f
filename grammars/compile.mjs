// A worker thread that compiles one grammar to a WebAssembly side module.
import { parentPort, workerData } from "node:worker_threads";
import { runClang } from "@yowasp/clang";

const { files, args } = workerData;
const output = [];
const collect = (bytes) => bytes && output.push(Buffer.from(bytes));
try {
  const options = { stdout: collect, stderr: collect, decodeASCII: false };
  const result = await runClang(["clang", ...args, "-o", "grammar.wasm"], files, options);
  parentPort.postMessage(result["grammar.wasm"]);
} catch (error) {
  throw new Error(`${Buffer.concat(output)}${error.message}`);
}
