import { isMainThread } from "node:worker_threads";
import { serveWorker } from "./pool.ts";
import { run } from "./run.ts";

if (isMainThread) {
  // A reader that has seen enough, as `head` has, is no failure of ours.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      if (stream === process.stdout)
        process.stderr.write(`hedgerow: The output cannot be written: ${error.message}.\n`);
      process.exit(2);
    });
  }
  // The process ends by itself, once a pipe has taken all the output.
  process.exitCode = await run(process.argv.slice(2));
} else {
  await serveWorker();
}
