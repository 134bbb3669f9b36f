import { join } from "node:path";
import { shipped } from "../../server/src/support/package.ts";

/** A path in the public test data, which lives beside the checkout unless CORPORA names another folder. */
export function corpus(...parts: string[]): string {
  return join(process.env.CORPORA ?? shipped("..", "shared", "corpora"), ...parts);
}
