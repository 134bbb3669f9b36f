import {
  CodeActionKind,
  type Connection,
  type InitializeParams,
  type InitializeResult,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { loadGrammars } from "../formats/index.ts";
import { codeActions, FETCH_COMMAND } from "./code-actions.ts";
import { download, writeConfig } from "./commands.ts";
import { connect } from "./connection.ts";
import { Documents } from "./documents.ts";
import { describeForest } from "./forest.ts";
import type { ForestParams, Settings } from "./protocol.ts";
import { hoverOf, statsOf, statusOf } from "./reports.ts";
import { fileOf } from "./uris.ts";

/** Starts the language server on the transport that the command line names, or else on standard input and output. */
export async function serve(): Promise<void> {
  await loadGrammars();
  const connection = connect();
  const documents = new Documents(connection);
  connection.onInitialize((params) => initialize(params, connection, documents));
  followEditor(connection, documents);
  answerRequests(connection, documents);
  connection.listen();
}

function initialize(params: InitializeParams, connection: Connection, documents: Documents): InitializeResult {
  const settings: Settings = params.initializationOptions ?? {};
  const folders = new Set(params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []));
  const takeFolders = (): void =>
    documents.reset({
      roots: [...folders].flatMap((uri) => fileOf(uri) ?? []),
      restricted: settings.restricted === true,
    });
  takeFolders();
  documents.setMaxFindings(settings.maxFindings);
  connection.onInitialized(() => {
    if (!params.capabilities.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const { uri } of removed) folders.delete(uri);
      for (const { uri } of added) folders.add(uri);
      takeFolders();
    });
  });
  return {
    serverInfo: { name: "hedgerow" },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      hoverProvider: true,
      executeCommandProvider: { commands: [FETCH_COMMAND] },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
}

function followEditor(connection: Connection, documents: Documents): void {
  const changedOnDisk = (uris: string[]): void => documents.invalidate(uris.flatMap((uri) => fileOf(uri) ?? []));
  connection.onDidOpenTextDocument(({ textDocument }) => documents.open(textDocument));
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
    documents.byUri.get(uri)?.change(version, contentChanges),
  );
  connection.onDidCloseTextDocument(({ textDocument }) => documents.close(textDocument.uri));
  connection.onDidSaveTextDocument(({ textDocument }) => changedOnDisk([textDocument.uri]));
  connection.onDidChangeWatchedFiles(({ changes }) => changedOnDisk(changes.map(({ uri }) => uri)));
  connection.onDidChangeConfiguration(({ settings }) => {
    if (settings?.hedgerow) documents.setMaxFindings(settings.hedgerow.maxFindings);
  });
}

function answerRequests(connection: Connection, documents: Documents): void {
  connection.onCodeAction(async ({ textDocument, range }) => {
    const document = await documents.current(textDocument.uri);
    return document ? codeActions(document, range, documents.publisher, !documents.workspace.options.restricted) : [];
  });
  connection.onHover(async ({ textDocument: { uri }, position }) => {
    // Other documents' hovers must not wait for a check.
    const document = documents.byUri.get(uri)?.setup?.isConfig ? await documents.current(uri) : undefined;
    return document && hoverOf(document, position, documents.workspace);
  });
  connection.onExecuteCommand(({ command, arguments: [uri, url] = [] }) =>
    command === FETCH_COMMAND ? download(connection, documents, uri, url) : undefined,
  );
  connection.onRequest("hedgerow/init", ({ uri }: { uri: string }) => writeConfig(connection, documents, uri) ?? null);
  connection.onRequest("hedgerow/status", async ({ uri }: { uri: string }) => {
    const document = await documents.current(uri);
    return (document && statusOf(document)) ?? null;
  });
  connection.onRequest("hedgerow/forest", async (params: ForestParams) => {
    const checker = (await documents.current(params.uri))?.checker;
    return checker ? describeForest(checker.document, params) : null;
  });
  connection.onRequest("hedgerow/stats", async (params?: { uri?: string }) => {
    const wanted = [...documents.byUri.values()].filter(({ uri }) => (params?.uri ?? uri) === uri);
    await Promise.all(wanted.map((document) => document.upToDate()));
    return statsOf(wanted);
  });
}
