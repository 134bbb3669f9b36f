import {
  type Connection,
  createConnection,
  ErrorCodes,
  IPCMessageReader,
  IPCMessageWriter,
  Message,
  type MessageStrategy,
  ProposedFeatures,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

/** How long messages that were already read get to be answered once the input ends. */
const LAST_WORDS_MS = 500;

/** A connection that keeps to LSP's life cycle, which the library leaves to each server. */
export function connect(): Connection {
  const [reader, writer] = process.argv.includes("--node-ipc")
    ? [new IPCMessageReader(process), new IPCMessageWriter(process)]
    : [new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout)];
  let phase: "new" | "serving" | "shut down" = "new";

  const messageStrategy: MessageStrategy = {
    handleMessage(message, handle) {
      if (Message.isNotification(message) && phase !== "serving" && message.method !== "exit") return;
      if (!Message.isRequest(message)) return handle(message);
      if (phase === (message.method === "initialize" ? "new" : "serving")) {
        phase = message.method === "shutdown" ? "shut down" : "serving";
        return handle(message);
      }
      const error =
        phase === "new"
          ? { code: ErrorCodes.ServerNotInitialized, message: "Send `initialize` first." }
          : { code: ErrorCodes.InvalidRequest, message: `The server is already ${phase}.` };
      const refusal: ResponseMessage = { jsonrpc: "2.0", id: message.id, error };
      return writer.write(refusal);
    },
  };

  const end = (): void => void setTimeout(() => process.exit(phase === "shut down" ? 0 : 1), LAST_WORDS_MS);
  if (reader instanceof IPCMessageReader) process.once("disconnect", end);
  else process.stdin.once("end", end);
  return createConnection(ProposedFeatures.all, reader, writer, { messageStrategy });
}
