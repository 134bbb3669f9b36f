// Hedgerow's own LSP messages, as plain types that the extension shares. docs/editors.md describes them.
import type { Position, Range } from "../document/span.ts";

/** `initializationOptions`, and the `hedgerow` section of the client's settings. */
export interface Settings {
  /** The most findings listed for one document. */
  readonly maxFindings?: number;
  /** Read at start-up only: the workspace is not trusted, so nothing outside it is read and nothing is downloaded. */
  readonly restricted?: boolean;
}

/** The answer to `hedgerow/status`. */
export interface Status {
  readonly format: string;
  readonly errors: number;
  readonly warnings: number;
  /** Whether findings were left out. */
  readonly more: boolean;
  /** The path of the config that applies. */
  readonly config?: string;
  readonly rules: number;
  readonly schemas: readonly { readonly name: string; readonly reason: string }[];
  /** How long the last check took. */
  readonly milliseconds: number;
}

/** `hedgerow/forest` lists the children of `parent` (0 for the roots), or the surroundings of `node` or `position`. */
export interface ForestParams {
  readonly uri: string;
  readonly parent?: number;
  readonly node?: number;
  readonly position?: Position;
}

export interface ForestNode {
  /** Good until the document changes. */
  readonly id: number;
  readonly label: string;
  readonly detail: string;
  /** The node's head. */
  readonly range: Range;
  readonly children: number;
}

/** Some consecutive children of one node. */
export interface ForestPage {
  readonly parent: number;
  readonly nodes: readonly ForestNode[];
  readonly moreBefore: boolean;
  readonly moreAfter: boolean;
}

export interface ForestAnswer {
  /** For a node or a position: one page for each node from the root down to the focus, around that node. */
  readonly pages: readonly ForestPage[];
  /** The node at the position, and a rule path that selects it. */
  readonly focus?: { readonly id: number; readonly path: string };
}
