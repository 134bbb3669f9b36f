import { fileURLToPath } from "node:url";

/** The path of a `file:` URI; undefined for an untitled or virtual document. */
export function fileOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
