// What the editor can ask the server to write into the workspace.

import { pathToFileURL } from "node:url";
import { type Connection, MessageType, ShowMessageNotification } from "vscode-languageserver/node";
import { counted } from "../support/wording.ts";
import { fetchSchemas } from "../workspace/fetch.ts";
import { writeStarterConfig } from "../workspace/init.ts";
import type { Documents } from "./documents.ts";
import { fileOf } from "./uris.ts";

/** Downloads a schema, if one of the document's findings asks for it. */
export async function download(connection: Connection, documents: Documents, uri: string, url: string): Promise<void> {
  const document = await documents.current(uri);
  if (!document?.setup || !documents.publisher.shownIn(document).some(({ fetch }) => fetch === url)) return;
  const { config, saved, failures } = await fetchSchemas(documents.workspace, document.setup.file, [url]);
  documents.invalidate([config]);
  for (const { message } of failures) tell(connection, MessageType.Error, message);
  if (saved.length === 0) return;
  const count = counted(saved.length, "file");
  tell(connection, MessageType.Info, `Hedgerow downloaded ${count}, and added to the catalog in hedgerow.yaml.`);
}

/** Writes a starter config in a folder that has none, and gives the config's URI. */
export function writeConfig(connection: Connection, documents: Documents, folderUri: string): string | undefined {
  const folder = fileOf(folderUri);
  if (folder === undefined) return undefined;
  const starter = writeStarterConfig(folder);
  if (starter.created) documents.invalidate([starter.file]);
  else tell(connection, MessageType.Warning, `hedgerow.yaml was not written: ${starter.reason}.`);
  return pathToFileURL(starter.file).href;
}

/** An editor makes a link of `[text](target)` in a message, so that form is broken up. */
function tell(connection: Connection, type: MessageType, message: string): void {
  connection.sendNotification(ShowMessageNotification.type, { type, message: message.replaceAll("](", "] (") });
}
