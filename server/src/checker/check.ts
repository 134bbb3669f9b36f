import type { Forest } from "../document/forest.ts";
import type { Span } from "../document/span.ts";
import type { Hierarchy, Update } from "../engine/hierarchy.ts";
import type { NodeId } from "../engine/shape.ts";
import type { FormatName } from "../formats/format.ts";
import type { Job } from "../support/job.ts";
import type { Resource } from "../support/resource.ts";

export type Severity = "error" | "warning" | "info";

/** A span of a config, rule or schema file. */
export interface Place extends Span {
  readonly resource: Resource;
}

/** A fault in a config, rule or schema, reported under the rule id `setup`. */
export interface SetupFault {
  readonly place: Place;
  readonly severity: Severity;
  readonly message: string;
  /** The URL that `hedgerow fetch` would have to download to mend it. */
  readonly fetch?: string;
}

/** A way to mend a finding's node, in no format's syntax. */
export type Fix =
  | { readonly type: "rename"; readonly name: string }
  | { readonly type: "set-value"; readonly value: string | number | boolean | null }
  /** Gives the node a member or an attribute. `value` is JSON data. */
  | { readonly type: "add"; readonly name: string; readonly value: unknown }
  | { readonly type: "remove" };

/** What a check says of a node. */
export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly node: NodeId;
  /** Set where it sits on the node's value instead of its head. */
  readonly onValue?: boolean;
  /** Other nodes that explain it, such as a duplicate's first occurrence. */
  readonly related?: readonly { readonly node: NodeId; readonly message: string }[];
  /** The rule, or the place in the schema, that raised it. */
  readonly origin?: Place;
  readonly fixes?: readonly Fix[];
}

/** A document as checks see it. */
export interface Subject {
  readonly format: FormatName;
  readonly forest: Forest;
  readonly hierarchy: Hierarchy;
  /** False where no edit will come, as on the command line: a check may then skip what only speeds updates up. */
  readonly live: boolean;
  /** The entities of the DOCTYPE that have a notation. */
  readonly unparsedEntities?: ReadonlySet<string>;
  /** Negative where `a` comes before `b` in the text. */
  compare(a: NodeId, b: NodeId): number;
}

/** Rules or a schema, resident on one document. */
export interface Check {
  /** Follows a change, which the forest and the hierarchy already hold. */
  update(update: Update): void;
  /** The findings; it may stop once it has `most`. Its cost depends on their number, not on the document's size. */
  findings(most: number): Finding[];
  /** Counters of the work done so far, by name. */
  readonly stats?: Readonly<Record<string, number>>;
}

/** A compiled schema. It is shared by all the documents that it applies to. */
export interface Schema {
  readonly faults: readonly SetupFault[];
  /** Undefined where the faults leave nothing to check against. */
  readonly attach: ((subject: Subject) => Job<Check>) | undefined;
}
