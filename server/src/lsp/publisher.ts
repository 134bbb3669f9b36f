import { pathToFileURL } from "node:url";
import { type Connection, DiagnosticSeverity, type Diagnostic as LspDiagnostic } from "vscode-languageserver/node";
import type { Diagnostic, Location } from "../checker/diagnostic.ts";
import type { OpenDocument } from "./open-document.ts";

const severities = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
} as const;

/** Sends findings. A config or schema gets the faults that any open document found in it, whether or not it is open. */
export class Publisher {
  /** For each document, the faults that it found in other files, by file and then by identity. */
  private readonly elsewhere = new Map<OpenDocument, Map<string, Map<string, Diagnostic>>>();
  private readonly urls = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: ReadonlyMap<string, OpenDocument>,
  ) {}

  publish(document: OpenDocument): void {
    const changed = this.replaceElsewhere(document, document.report?.elsewhere ?? []);
    this.send(document);
    for (const file of changed) if (file !== document.file) this.sendFile(file);
  }

  /** For a document that is no longer open. */
  withdraw(document: OpenDocument): void {
    const changed = this.replaceElsewhere(document, []);
    this.notify(document.uri, undefined, document.file === undefined ? [] : this.faultsIn(document.file));
    for (const file of changed) if (file !== document.file) this.sendFile(file);
  }

  /** All that is shown in a document. An open config is checked as it is typed, so it takes no faults from others. */
  shownIn({ report, file, setup }: OpenDocument): Diagnostic[] {
    const others = file === undefined || setup?.isConfig ? [] : this.faultsIn(file);
    return [...(report?.diagnostics ?? []), ...others];
  }

  toLsp({ range, severity, rule, message, related, origin }: Diagnostic, uri: string): LspDiagnostic {
    return {
      range,
      severity: severities[severity],
      code: rule,
      source: "hedgerow",
      message,
      codeDescription: origin && { href: this.link(origin) },
      relatedInformation: related?.map((other) => ({ location: { uri, range: other.range }, message: other.message })),
    };
  }

  private send(document: OpenDocument): void {
    const { report, uri } = document;
    if (!report) return;
    const shown = this.shownIn(document);
    if (report.more) {
      const { file, from, to, range } = report.diagnostics[report.diagnostics.length - 1];
      const message = `There are more findings than these ${report.diagnostics.length}. Raise \`hedgerow.maxFindings\`, or run \`hedgerow check\`.`;
      shown.push({ file, from, to, range, rule: "limit", severity: "info", message });
    }
    this.notify(uri, report.version, shown);
  }

  private sendFile(file: string): void {
    const open = [...this.documents.values()].find((document) => document.file === file);
    if (!open) this.notify(pathToFileURL(file).href, undefined, this.faultsIn(file));
    else if (!open.setup?.isConfig) this.send(open);
  }

  private notify(uri: string, version: number | undefined, shown: readonly Diagnostic[]): void {
    const diagnostics = shown.map((diagnostic) => this.toLsp(diagnostic, uri));
    // It fails only once the client is gone.
    this.connection.sendDiagnostics({ uri, version, diagnostics }).catch(() => undefined);
  }

  private faultsIn(file: string): Diagnostic[] {
    return [...new Map([...this.elsewhere.values()].flatMap((files) => [...(files.get(file) ?? [])])).values()];
  }

  /** Returns the files whose faults changed. */
  private replaceElsewhere(document: OpenDocument, faults: readonly Diagnostic[]): string[] {
    const before = this.elsewhere.get(document);
    const after = new Map<string, Map<string, Diagnostic>>();
    for (const fault of faults) {
      const identity = `${fault.range.start.line} ${fault.range.start.character} ${fault.to} ${fault.message}`;
      after.set(fault.file, (after.get(fault.file) ?? new Map<string, Diagnostic>()).set(identity, fault));
    }
    if (after.size > 0) this.elsewhere.set(document, after);
    else this.elsewhere.delete(document);
    const listed = (files: typeof before, file: string): string => [...(files?.get(file)?.keys() ?? [])].join("\n");
    return [...new Set([...(before?.keys() ?? []), ...after.keys()])].filter(
      (file) => listed(before, file) !== listed(after, file),
    );
  }

  private link({ file, range }: Location): string {
    const url = this.urls.get(file) ?? pathToFileURL(file).href;
    this.urls.set(file, url);
    return `${url}#L${range.start.line + 1},${range.start.character + 1}`;
  }
}
