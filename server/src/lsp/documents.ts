import { basename, dirname, join } from "node:path";
import type { Connection, TextDocumentItem } from "vscode-languageserver/node";
import { CONFIG_NAME } from "../workspace/config.ts";
import { Watcher } from "../workspace/watcher.ts";
import { Workspace, type WorkspaceOptions } from "../workspace/workspace.ts";
import { type Host, OpenDocument } from "./open-document.ts";
import { Progress } from "./progress.ts";
import { Publisher } from "./publisher.ts";
import { Scheduler } from "./scheduler.ts";
import { fileOf } from "./uris.ts";

const DEFAULT_MAX_FINDINGS = 1000;

/** The open documents, kept in step with the editor and with the files that they depend on. */
export class Documents implements Host {
  readonly workspace = new Workspace({ roots: [] });
  readonly scheduler = new Scheduler();
  readonly publisher: Publisher;
  readonly byUri = new Map<string, OpenDocument>();
  maxFindings = DEFAULT_MAX_FINDINGS;
  private readonly watcher = new Watcher((path) => this.invalidate([path]));

  constructor(private readonly connection: Connection) {
    this.publisher = new Publisher(connection, this.byUri);
  }

  open(item: TextDocumentItem): void {
    if (this.byUri.has(item.uri)) this.close(item.uri);
    const name = basename(fileOf(item.uri) ?? item.uri);
    // An editor may read `$(…)` or a link in a progress title.
    const progress = new Progress(this.connection, `Hedgerow: checking ${name.replace(/[$[\]]/g, "")}`);
    const document = new OpenDocument(item, this, progress);
    this.byUri.set(item.uri, document);
    this.configure(document);
  }

  close(uri: string): void {
    const document = this.byUri.get(uri);
    if (!document) return;
    this.byUri.delete(uri);
    document.close();
    this.publisher.withdraw(document);
    const needed = new Set([...this.byUri.values()].flatMap((other) => [...this.dependencies(other)]));
    // What is no longer watched must not be trusted later.
    this.invalidate(this.watcher.keep(needed));
  }

  /** The document, once its findings are those of its latest version. */
  async current(uri: string): Promise<OpenDocument | undefined> {
    await this.byUri.get(uri)?.upToDate();
    return this.byUri.get(uri);
  }

  /** Checks again what depends on files that changed on disk. */
  invalidate(paths: readonly string[]): void {
    if (paths.length === 0) return;
    for (const path of paths) this.workspace.invalidate(path);
    for (const document of this.byUri.values()) if (document.setup?.stale ?? true) this.configure(document);
  }

  reset(options: WorkspaceOptions): void {
    this.workspace.reset(options);
    for (const document of this.byUri.values()) this.configure(document);
  }

  setMaxFindings(most: unknown): void {
    const before = this.maxFindings;
    this.maxFindings = typeof most === "number" && most >= 1 ? Math.floor(most) : DEFAULT_MAX_FINDINGS;
    if (this.maxFindings !== before) for (const document of this.byUri.values()) document.refresh();
  }

  reported(document: OpenDocument): void {
    this.publisher.publish(document);
    if (document.setup) this.watcher.add(document.setup.dependencies);
  }

  log(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }

  private configure(document: OpenDocument): void {
    document.configure();
    this.watcher.add(this.dependencies(document));
  }

  private dependencies({ setup, file }: OpenDocument): Iterable<string> {
    return setup?.dependencies ?? (file === undefined ? [] : possibleConfigs(file));
  }
}

/** A document that is not checked has no setup, but a config in any of these places could claim it. */
function possibleConfigs(file: string): string[] {
  const configs: string[] = [];
  for (let inner = file; dirname(inner) !== inner; inner = dirname(inner))
    configs.push(join(dirname(inner), CONFIG_NAME));
  return configs;
}
