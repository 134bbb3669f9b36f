import type { Connection, WorkDoneProgressServerReporter } from "vscode-languageserver/node";

/** Work that ends sooner than this shows nothing. */
const QUIET_MS = 400;
const REPORT_EVERY_MS = 200;

/** The editor's progress indicator for one document. */
export class Progress {
  private since: number | undefined;
  private reported = 0;
  private percentage = 0;
  private reporter: Promise<WorkDoneProgressServerReporter | undefined> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly title: string,
  ) {}

  report(fraction: number | undefined): void {
    const now = performance.now();
    this.since ??= now;
    if (now - this.since < QUIET_MS || now - this.reported < REPORT_EVERY_MS) return;
    this.reported = now;
    const percentage = Math.max(this.percentage, Math.round(100 * (fraction ?? 0)));
    this.percentage = percentage;
    this.reporter ??= this.begin();
    this.reporter.then((reporter) => reporter?.report(percentage));
  }

  end(): void {
    this.reporter?.then((reporter) => reporter?.done());
    this.since = this.reporter = undefined;
    this.percentage = 0;
  }

  private async begin(): Promise<WorkDoneProgressServerReporter | undefined> {
    const reporter = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    reporter?.begin(this.title, 0);
    return reporter;
  }
}
