import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver/node";
import { Checker } from "../checker/checker.ts";
import type { Diagnostic } from "../checker/diagnostic.ts";
import { Rope } from "../document/rope.ts";
import type { TextEdit } from "../document/span.ts";
import type { Job } from "../support/job.ts";
import type { Setup } from "../workspace/setup.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Progress } from "./progress.ts";
import type { Scheduler } from "./scheduler.ts";
import { fileOf } from "./uris.ts";

/** What a check of one version found. */
interface Report {
  readonly version: number;
  readonly diagnostics: readonly Diagnostic[];
  readonly more: boolean;
  /** Faults in the config and schemas that apply. */
  readonly elsewhere: readonly Diagnostic[];
  readonly milliseconds: number;
}

/** What an open document needs of the server. */
export interface Host {
  readonly workspace: Workspace;
  readonly scheduler: Scheduler;
  readonly maxFindings: number;
  reported(document: OpenDocument): void;
  log(error: unknown): void;
}

/** How long typing must pause before broken text is read whole. */
const IDLE_MS = 300;

/** A document that the editor has open, and the job that keeps its findings up to date. */
export class OpenDocument {
  readonly uri: string;
  readonly file: string | undefined;
  /** Undefined for a document that is not checked. */
  setup: Setup | undefined;
  /** Undefined, too, until the first reading ends. */
  checker: Checker | undefined;
  report: Report | undefined;

  private readonly languageId: string;
  private version: number;
  /** The text while there is no checker to hold it. It becomes a rope only when it is edited. */
  private text: string | Rope;
  /** The changes that the text has yet to take. */
  private backlog: TextDocumentContentChangeEvent[] = [];
  private opening = false;
  private busy = false;
  private waiting: (() => void)[] = [];
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    { uri, languageId, version, text }: TextDocumentItem,
    private readonly host: Host,
    private readonly progress: Progress,
  ) {
    this.uri = uri;
    this.file = fileOf(uri);
    this.languageId = languageId;
    this.version = version;
    this.text = text;
  }

  change(version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    this.version = version;
    for (const change of changes) this.backlog.push(change);
    // Dropping a first reading for each keystroke would never let it end.
    if (!this.opening) this.refresh();
  }

  /** Finds what applies to the document, and checks it against that. */
  configure(): void {
    try {
      this.setup = this.host.workspace.setup({ file: this.file, languageId: this.languageId });
    } catch (error) {
      this.host.log(error);
      this.setup = undefined;
    }
    if (this.setup) this.checker?.reconfigure(this.setup);
    else this.release();
    this.refresh();
  }

  refresh(): void {
    this.run(this.check(performance.now()));
  }

  /** Resolves when `checker` and `report` stand for the latest version. */
  async upToDate(): Promise<void> {
    while (this.busy) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  close(): void {
    this.host.scheduler.drop(this);
    this.checker = undefined;
    this.rest();
  }

  private *check(began: number): Job {
    if (this.setup && !this.checker) {
      this.opening = true;
      this.checker = yield* Checker.open(this.text.toString(), this.setup);
      this.text = "";
    }
    this.opening = false;
    const { checker } = this;
    for (const change of this.backlog.splice(0)) {
      if (checker) checker.edit(editOf(change, checker.document.text));
      else {
        if (typeof this.text === "string") this.text = new Rope(this.text);
        const { from, to, text } = editOf(change, this.text);
        this.text.replace(from, to, text);
      }
    }
    if (checker) yield* checker.update();
    this.publish(began);
  }

  private *settle(checker: Checker): Job {
    const began = performance.now();
    yield* checker.settle();
    this.publish(began, false);
  }

  private publish(began: number, maySettle = true): void {
    const { checker, version } = this;
    const found = checker?.diagnostics(this.host.maxFindings) ?? { diagnostics: [], more: false };
    const elsewhere = checker?.setupDiagnostics() ?? [];
    this.report = { version, ...found, elsewhere, milliseconds: performance.now() - began };
    this.host.reported(this);
    this.rest();
    if (maySettle && checker && !checker.settled)
      this.idleTimer = setTimeout(() => this.run(this.settle(checker)), IDLE_MS);
  }

  private run(job: Job): void {
    clearTimeout(this.idleTimer);
    this.busy = true;
    this.host.scheduler.start(this, {
      job,
      progress: (fraction) => this.progress.report(fraction),
      failed: (error) => this.fail(error),
    });
  }

  /** Says that the check failed, and starts from the text again at the next edit. */
  private fail(error: unknown): void {
    this.host.log(error);
    this.release();
    this.opening = false;
    const start = { line: 0, character: 0 };
    const message = `Hedgerow could not check this file: ${error instanceof Error ? error.message : error}`;
    const place = { file: this.file ?? this.uri, from: 0, to: 0, range: { start, end: start } };
    const diagnostics: Diagnostic[] = [{ ...place, rule: "limit", severity: "error", message }];
    this.report = { version: this.version, diagnostics, more: false, elsewhere: [], milliseconds: 0 };
    this.host.reported(this);
    this.rest();
  }

  private release(): void {
    if (this.checker) this.text = this.checker.document.text;
    this.checker = undefined;
  }

  private rest(): void {
    clearTimeout(this.idleTimer);
    this.busy = false;
    this.progress.end();
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}

function editOf(change: TextDocumentContentChangeEvent, text: Rope): TextEdit {
  // Some clients spell an absent range as null.
  if (!("range" in change && change.range)) return { from: 0, to: text.length, text: change.text };
  const ends = [text.offsetAt(change.range.start), text.offsetAt(change.range.end)];
  return { from: Math.min(...ends), to: Math.max(...ends), text: change.text };
}
