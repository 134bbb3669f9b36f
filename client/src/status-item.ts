import * as vscode from "vscode";
import type { Status } from "../../server/src/lsp/protocol.ts";
import type { Server } from "./server.ts";
import { throttled } from "./throttle.ts";

/** The status bar's word on the active document: valid or not, what applies to it and why, and how long that took. */
export class StatusItem {
  private readonly item = vscode.window.createStatusBarItem("hedgerow.status", vscode.StatusBarAlignment.Right, 101);
  private readonly listeners: vscode.Disposable[];
  private status: Status | undefined;

  constructor(private readonly server: Server) {
    this.item.name = "Hedgerow";
    this.item.command = "hedgerow.showStatus";
    const refresh = throttled(() => this.refresh(), 150);
    this.listeners = [server.onDidChange(refresh), vscode.window.onDidChangeActiveTextEditor(refresh)];
  }

  /** Lists what applies, with the commands that act on it. */
  async explain(): Promise<void> {
    const { status } = this;
    const run = (command: string) => () => vscode.commands.executeCommand(command);
    const config = status?.config;
    const choices = [
      config
        ? { label: "$(gear) Open hedgerow.yaml", act: () => vscode.window.showTextDocument(vscode.Uri.file(config)) }
        : { label: "$(add) Write a starter hedgerow.yaml", act: run("hedgerow.init") },
      { label: "$(list-tree) Show the forest", act: run("hedgerow.showForest") },
      { label: "$(output) Show the output", act: run("hedgerow.showOutput") },
      { label: "$(debug-restart) Restart the server", act: run("hedgerow.restart") },
    ];
    const choice = await vscode.window.showQuickPick(choices, {
      title: "Hedgerow",
      placeHolder: status && describe(status).join(" "),
    });
    await choice?.act();
  }

  dispose(): void {
    for (const disposable of [this.item, ...this.listeners]) disposable.dispose();
  }

  private async refresh(): Promise<void> {
    const uri = vscode.window.activeTextEditor?.document.uri.toString();
    const status = uri === undefined ? undefined : await this.server.ask<Status>("hedgerow/status", { uri });
    if (uri !== vscode.window.activeTextEditor?.document.uri.toString()) return;
    this.status = status;
    vscode.commands.executeCommand("setContext", "hedgerow.checked", status !== undefined);
    if (status) {
      const icon = status.errors > 0 ? "error" : status.warnings > 0 ? "warning" : "check";
      this.item.text = `$(${icon}) Hedgerow: ${verdict(status)}`;
      // A plain string, so that names from users' files are never read as Markdown.
      this.item.tooltip = describe(status).join("\n");
    } else if (this.server.stopped) {
      this.item.text = "$(debug-disconnect) Hedgerow: stopped";
      this.item.tooltip = "The server is not running. Click to restart it or to see its output.";
    } else return this.item.hide();
    this.item.show();
  }
}

function verdict({ errors, warnings, more }: Status): string {
  const parts = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")].filter(Boolean);
  return parts.length === 0 ? "valid" : `${parts.join(", ")}${more ? " and more" : ""}`;
}

function describe({ schemas, rules, config, milliseconds }: Status): string[] {
  return [
    ...(schemas.length === 0 ? ["No schema."] : schemas.map(({ name, reason }) => `Schema ${name}: ${reason}.`)),
    config
      ? `${counted(rules, "rule")} from ${vscode.workspace.asRelativePath(config)}, the nearest config.`
      : "No rules: there is no hedgerow.yaml at or above this file.",
    `Last checked in ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms.`,
  ];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
