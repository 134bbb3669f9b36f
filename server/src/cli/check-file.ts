import { pathToFileURL } from "node:url";
import { Checker } from "../checker/checker.ts";
import { type Diagnostic, describeFault } from "../checker/diagnostic.ts";
import { failure } from "../checker/resident.ts";
import { TOO_LARGE } from "../checker/session.ts";
import type { Span } from "../document/span.ts";
import type { Job } from "../support/job.ts";
import { code } from "../support/wording.ts";
import { decode } from "../workspace/decoding.ts";
import { MAX_FILE_SIZE, readText } from "../workspace/files.ts";
import type { Setup } from "../workspace/setup.ts";
import { type Report, report, shownPath } from "./report.ts";

/** What came of one file. */
export interface Outcome {
  readonly reports: readonly Report[];
  /** Faults of configs and schemas that this thread has not reported before. */
  readonly setup: readonly Report[];
  /** Why it could not be checked. */
  readonly trouble?: string;
}

const reported = new Set<string>();

/** Checks a file, or `bytes` in its place. */
export function* checkFile(setup: Setup, bytes?: Uint8Array): Job<Outcome> {
  const { file, format } = setup;
  if (bytes && bytes.length > MAX_FILE_SIZE) return only(file, "", { from: 0, to: 0 }, "limit", TOO_LARGE);
  const read = bytes ? decode(bytes, format) : readText(file, format);
  if ("reason" in read) {
    if (read.cause === "large") return only(file, "", { from: 0, to: 0 }, "limit", TOO_LARGE);
    return { reports: [], setup: [], trouble: cannotRead(file, read.reason) };
  }
  const { text, fault } = read;
  // What follows undecodable bytes is a guess, and so would its findings be.
  if (fault) return only(file, text, fault, setup.isConfig ? "setup" : "syntax", fault.message);
  try {
    const checker = yield* Checker.open(text, setup, false);
    const reports = checker.diagnostics(Number.POSITIVE_INFINITY).diagnostics.map((found) => report(found, text));
    return { reports, setup: unreported(checker.setupDiagnostics()) };
  } catch (error) {
    const remark = failure("this file", error);
    return only(file, text, remark, remark.rule, remark.message);
  }
}

export function unreported(faults: readonly Diagnostic[]): Report[] {
  return faults
    .filter(({ file, from, message }) => reported.size < reported.add(`${file} ${from} ${message}`).size)
    .map((fault) => report(fault, ""));
}

export function cannotRead(file: string, reason: string): string {
  return `${code(shownPath(file), 200)} cannot be read: ${reason}.`;
}

/** The outcome of a file that has one error, and is not checked beyond it. */
export function only(file: string, text: string, { from, to }: Span, rule: string, message: string): Outcome {
  const resource = { url: pathToFileURL(file).href, file, text };
  const diagnostic = describeFault({ place: { resource, from, to }, severity: "error", message });
  return { reports: [report({ ...diagnostic, rule }, text)], setup: [] };
}
