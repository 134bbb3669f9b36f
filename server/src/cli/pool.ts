import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { loadGrammars } from "../formats/index.ts";
import { finish, type Job } from "../support/job.ts";
import type { Found } from "../workspace/walk.ts";
import { Workspace, type WorkspaceOptions } from "../workspace/workspace.ts";
import { checkFile, type Outcome, only } from "./check-file.ts";
import { shownPath } from "./report.ts";
import { Progress } from "./terminal.ts";

/** What a file costs beside its bytes, in bytes. */
const FILE_WEIGHT = 1_000;
/** A thread has to load the program, the config and the schemas again, which pays only for this much work. */
const WEIGHT_A_WORKER = 3_000_000;
const MOST_WORKERS = 7;

interface Assignment {
  readonly options: WorkspaceOptions;
  readonly files: readonly string[];
  /** Shared by all threads: the index of the next file that nobody has taken. */
  readonly next: Int32Array;
}

/** Checks files, on as many cores as are worth starting. The outcomes come in no order. */
export async function checkAll(workspace: Workspace, found: readonly Found[]): Promise<Outcome[]> {
  const queue = found.toSorted((a, b) => b.size - a.size);
  const weights = queue.map(({ size }) => size + FILE_WEIGHT);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const files = queue.map(({ file }) => file);
  const assignment = { options: workspace.options, files, next: new Int32Array(new SharedArrayBuffer(4)) };

  const outcomes = new Map<number, Outcome>();
  const progress = new Progress();
  let done = 0;
  let wake = () => {};
  const record = (index: number, outcome: Outcome) => {
    outcomes.set(index, outcome);
    done += weights[index];
    progress.show(done / total, `${outcomes.size} of ${files.length} files`);
    wake();
  };

  const worthwhile = Math.floor((total - (weights[0] ?? 0)) / WEIGHT_A_WORKER);
  const workers = new Set<Worker>();
  while (workers.size < Math.min(worthwhile, files.length - 1, availableParallelism() - 1, MOST_WORKERS)) {
    const worker = new Worker(new URL(import.meta.url), { workerData: assignment });
    worker.on("message", ([index, outcome]) => record(index, outcome));
    // The file that it had taken is reported below.
    worker.on("error", () => {});
    worker.on("exit", () => workers.delete(worker) && wake());
    workers.add(worker);
  }

  for (const [index, job] of take(workspace, assignment)) {
    let step = job.next();
    for (; !step.done; step = job.next()) {
      if (step.value) progress.show((done + step.value * weights[index]) / total, shownPath(files[index]));
    }
    record(index, step.value);
    if (workers.size > 0) await setImmediate();
  }
  while (outcomes.size < files.length && workers.size > 0) await new Promise<void>((resolve) => (wake = resolve));
  for (const worker of workers) void worker.terminate();
  progress.clear();

  const lost = "The thread that checked this file stopped, most likely for lack of memory. Check the file on its own.";
  return files.map((file, index) => outcomes.get(index) ?? only(file, "", { from: 0, to: 0 }, "limit", lost));
}

export async function serveWorker(): Promise<void> {
  const assignment: Assignment = workerData;
  await loadGrammars();
  for (const [index, job] of take(new Workspace(assignment.options), assignment)) {
    parentPort?.postMessage([index, finish(job)]);
  }
}

function* take(workspace: Workspace, { files, next }: Assignment): Generator<[number, Job<Outcome>]> {
  for (let index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) {
    const setup = workspace.setup({ file: files[index] });
    if (setup) yield [index, checkFile(setup)];
  }
}
