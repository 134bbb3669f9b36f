import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path in the public test data, which lives beside the checkout unless CORPORA names another folder. */
export function corpus(...parts: string[]): string {
  return join(process.env.CORPORA ?? fileURLToPath(new URL("../../../shared/corpora", import.meta.url)), ...parts);
}
