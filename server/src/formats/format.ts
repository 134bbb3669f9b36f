import type { Reader } from "../document/reader.ts";
import type { Resolver } from "../support/resource.ts";

export type FormatName = "json" | "jsonc" | "xml" | "yaml" | "toml" | "html" | "markdown";

export interface ReadOptions {
  /** The document's own URL, against which its references resolve. */
  readonly url: string;
  /** How an XML document reaches its external DTD and entities. Without it, none can be had. */
  readonly resolver?: Resolver;
}

/** Makes the reader for one document. `loadGrammars` must have finished. */
export type Format = (options: ReadOptions) => Reader;
