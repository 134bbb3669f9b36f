import { basename } from "node:path";
import type { Document } from "../document/document.ts";
import { NONE } from "../engine/shape.ts";
import { CONFIG_NAME } from "../workspace/config.ts";
import type { Setup } from "../workspace/setup.ts";
import type { Remark } from "./diagnostic.ts";

/** The warning for a file that is meant as a config, but is never read as one. Its rules would pass in silence. */
export function misnamedConfig(document: Document, { file, isConfig }: Setup): Remark | undefined {
  const name = basename(file);
  if (isConfig || name === CONFIG_NAME || !/^\.?hedgerow(rc|\.config)?\.(ya?ml|jsonc?|toml)$/i.test(name))
    return undefined;
  const { forest } = document;
  const root = forest.firstChild[NONE];
  const keys = root === NONE ? [] : ["extends", "schemas", "rules"].map((key) => forest.child(root, key));
  const key = keys.find((node) => node !== NONE);
  if (key === undefined) return undefined;
  const message = `Hedgerow does not read this file as its config. Name it \`${CONFIG_NAME}\`.`;
  return { ...document.span(key, "head"), rule: "setup", severity: "warning", message };
}
