import * as vscode from "vscode";
import { ForestView } from "./forest-view.ts";
import { Server } from "./server.ts";
import { StatusItem } from "./status-item.ts";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("Hedgerow", { log: true });
  const running = new Server(context.asAbsolutePath("dist/hedgerow.js"), output);
  server = running;
  const status = new StatusItem(running);
  const forest = new ForestView(running);
  const command = vscode.commands.registerCommand;
  context.subscriptions.push(
    output,
    status,
    forest,
    command("hedgerow.restart", () => running.restart()),
    command("hedgerow.showOutput", () => output.show()),
    command("hedgerow.showStatus", () => status.explain()),
    command("hedgerow.showForest", () => vscode.commands.executeCommand("hedgerow.forest.focus")),
    command("hedgerow.copyPath", (item?: unknown) => forest.copyPath(item)),
    command("hedgerow.init", () => init(running)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => running.restart()),
  );
  await running.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}

/** Has the server write a starter config in a workspace folder, and opens it. */
async function init(running: Server): Promise<void> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) {
    vscode.window.showErrorMessage("Open a folder first: hedgerow.yaml is written at its top.");
    return;
  }
  const folder = folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick();
  if (!folder) return;
  const written = await running.ask<string>("hedgerow/init", { uri: folder.uri.toString() });
  if (written) await vscode.window.showTextDocument(vscode.Uri.parse(written));
}
