import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { shipped } from "../../server/src/support/package.ts";

const hedgerow = [shipped("dist", "hedgerow.js"), "lsp", "--stdio"];

/** An editor, as far as a language server can tell, on a temporary workspace. */
export class Client {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "hedgerow lsp é-")));
  readonly process;
  readonly connection;
  /** The last `publishDiagnostics` for each URI. */
  readonly published = new Map();
  /** Every other message from the server. */
  readonly heard = [];
  settings = {};
  private readonly listeners = new Set<() => void>();

  constructor(files = {}, command = hedgerow) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    this.process = spawn(process.execPath, command, { cwd: this.root, stdio: ["pipe", "pipe", "inherit"] });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    const hear = (method, params) => {
      if (method === "textDocument/publishDiagnostics") this.published.set(params.uri, params);
      else this.heard.push({ method, params });
      for (const listener of this.listeners) listener();
    };
    this.connection.onNotification(hear);
    this.connection.onUnhandledProgress((params) => hear("$/progress", params));
    this.connection.onRequest((method, params) => {
      hear(method, params);
      return params?.items?.map(({ section }) => this.settings[section] ?? null) ?? null;
    });
    this.connection.listen();
  }

  async start({ folders = ["."], capabilities = {}, options = {} } = {}) {
    await this.request("initialize", {
      processId: process.pid,
      rootUri: this.uri(folders[0]),
      workspaceFolders: folders.map((name) => ({ name, uri: this.uri(name) })),
      initializationOptions: options,
      capabilities: { workspace: { workspaceFolders: true, configuration: true }, ...capabilities },
    });
    await this.notify("initialized", {});
    return this;
  }

  uri(name: string) {
    return name.startsWith("untitled:") ? name : pathToFileURL(join(this.root, name)).href;
  }

  write(name: string, content) {
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    writeFileSync(join(this.root, name), typeof content === "string" ? content : JSON.stringify(content));
  }

  request(method: string, ...params) {
    return this.connection.sendRequest(method, ...params);
  }

  notify(method: string, ...params) {
    return this.connection.sendNotification(method, ...params);
  }

  /** Resolves to the first truthy value that `look` gives, now or after a message. */
  until(look) {
    return new Promise((resolve) => {
      const listener = () => {
        const value = look();
        if (!value) return;
        this.listeners.delete(listener);
        resolve(value);
      };
      this.listeners.add(listener);
      listener();
    });
  }

  /** Waits until a file's findings, each as "rule:line", are these. */
  shows(name: string, expected: string[]) {
    return this.until(
      () => String(brief(this.published.get(this.uri(name))?.diagnostics ?? ["none"])) === String(expected),
    );
  }

  /** Opens a document. `first` and `change` resolve to the diagnostics of their version. */
  open(name: string, text: string, languageId = name.split(".").at(-1), pull = false) {
    const uri = this.uri(name);
    let version = 1;
    const answer = async (method, params) => {
      const wanted = version;
      this.published.delete(uri);
      this.notify(method, params);
      if (pull) return (await this.request("textDocument/diagnostic", { textDocument: { uri } })).items;
      const arrived = () => (this.published.get(uri)?.version ?? wanted) >= wanted && this.published.get(uri);
      return (await this.until(arrived)).diagnostics;
    };
    return {
      uri,
      first: answer("textDocument/didOpen", { textDocument: { uri, languageId, version, text } }),
      change: (...contentChanges) =>
        answer("textDocument/didChange", { textDocument: { uri, version: ++version }, contentChanges }),
      close: () => this.notify("textDocument/didClose", { textDocument: { uri } }),
    };
  }

  stop() {
    this.connection.dispose();
    this.process.kill();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}

export function brief(diagnostics) {
  return diagnostics.map((found) => (found.range ? `${found.code}:${found.range.start.line + 1}` : found));
}

/** A change on one line. */
export function at(line: number, from: number, to: number, text: string) {
  return { range: { start: { line, character: from }, end: { line, character: to } }, text };
}
