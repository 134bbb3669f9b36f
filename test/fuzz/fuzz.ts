// npm run fuzz [-- SECONDS [SEED]]: mutates the sample of each format, and fails on a crash, a hang, or a document
// that differs after its edits from a fresh one. A worker does the work, so that a hang can be seen.
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { checkSession } from "../support/editing.ts";
import { large } from "../support/large.ts";
import { samples } from "../support/samples.ts";
import { dice } from "../support/shapes.ts";

const HANG_MS = 10_000;
const ODD = [
  "\0",
  "\r",
  "\r\n",
  "\t",
  "\ufeff",
  "\uffff",
  "\ud800",
  "\u0085",
  "😀",
  "\n<<<<<<< ours\n",
  "\n=======\n",
  "{{",
  "%",
  "!",
];

function session(format, seed: number) {
  const roll = dice(seed);
  const { text, snippets } = samples[format];
  const all = [...snippets, ...snippets, ...ODD];
  const pick = () => all[roll(all.length)];
  const typed = [...all, ...Array.from({ length: 4 }, () => (pick() + pick()).repeat(roll(4) ? 1 : roll(2000)))];
  const starts = [
    text,
    text.replaceAll("\n", "\r\n"),
    text.slice(roll(text.length)),
    Array.from({ length: roll(40) }, pick).join(""),
  ];
  // A small text with a fault is read whole, which would hide the flaws of windows.
  const start = roll(10) === 0 ? large[format](520) : starts[roll(2) ? 0 : roll(starts.length)];
  checkSession(format, start, typed, seed);
}

if (isMainThread) {
  const [seconds = 60, seed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
  let [current, sessions] = ["start-up", 0];
  const fail = (cause) => {
    console.error(`${current}: ${cause}`);
    process.exit(1);
  };
  const watchdog = setTimeout(() => fail(`no answer in ${HANG_MS} ms`), HANG_MS);
  new Worker(new URL(import.meta.url), { workerData: { until: Date.now() + 1000 * seconds, seed } })
    .on("message", (started) => {
      [current, sessions] = [started, sessions + 1];
      watchdog.refresh();
    })
    .on("error", (error) => fail(error.stack))
    .on("exit", () => {
      clearTimeout(watchdog);
      console.log(`${sessions} editing runs from seed ${seed}: no crash, hang or difference.`);
    });
} else {
  await loadGrammars();
  for (let { seed } = workerData; Date.now() < workerData.until; seed++) {
    for (const format of Object.keys(samples)) {
      parentPort.postMessage(`${format}, seed ${seed}`);
      session(format, seed);
    }
  }
}
