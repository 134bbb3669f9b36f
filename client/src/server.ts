import * as vscode from "vscode";
import { LanguageClient, State, TransportKind } from "vscode-languageclient/node";
import type { Settings } from "../../server/src/lsp/protocol.ts";

/** The language server's process. The language client starts it again after a crash, unless crashes keep coming. */
export class Server {
  private readonly client: LanguageClient;
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server starts or stops, and when it publishes findings. */
  readonly onDidChange = this.changed.event;

  constructor(module: string, output: vscode.LogOutputChannel) {
    const options = { module, args: ["lsp"], transport: TransportKind.ipc };
    this.client = new LanguageClient("hedgerow", "Hedgerow", options, {
      // A config's `formats` can claim any file, so the server decides which documents it checks.
      documentSelector: [{ scheme: "file" }, { scheme: "untitled" }],
      outputChannel: output,
      synchronize: { configurationSection: "hedgerow" },
      initializationOptions: (): Settings => ({
        maxFindings: vscode.workspace.getConfiguration("hedgerow").get("maxFindings"),
        restricted: !vscode.workspace.isTrusted,
      }),
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          next(uri, diagnostics);
          this.changed.fire();
        },
      },
    });
    this.client.onDidChangeState(() => this.changed.fire());
  }

  get stopped(): boolean {
    return this.client.state === State.Stopped || this.client.state === State.StartFailed;
  }

  /** Sends a request. The answer is undefined while the server is down, or where it has nothing to say. */
  async ask<Answer>(method: string, params: object): Promise<Answer | undefined> {
    if (!this.client.isRunning()) return undefined;
    try {
      return (await this.client.sendRequest<Answer | null>(method, params)) ?? undefined;
    } catch (error) {
      this.client.error(`${method} failed.`, error, false);
      return undefined;
    }
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.client.start();
  }

  async stop(): Promise<void> {
    // A server that does not answer in time is killed, which is all that is wanted here.
    if (this.client.isRunning()) await this.client.stop().catch(() => undefined);
  }
}
