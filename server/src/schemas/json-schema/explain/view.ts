import type { Subject } from "../../../checker/check.ts";
import type { NodeId } from "../../../engine/shape.ts";
import type { State, Summary } from "../../../engine/walker.ts";
import type { Instance, Subschema } from "../subschema.ts";
import type { Automaton, Entry } from "../validate/automaton.ts";
import type { Fact } from "../validate/facts.ts";
import type { Slot } from "../validate/slot.ts";
import type { UniqueItems } from "../validate/unique-items.ts";
import type { Verdict } from "../validate/verdict.ts";
import type { Messages } from "./messages.ts";
import type { Report } from "./report.ts";

/** A node that the explanation has entered. It is kept until an edit may change what is said of it. */
export interface Visit {
  readonly node: NodeId;
  readonly state: State;
  readonly below: Summary;
  readonly slot: Slot;
  readonly entry: Entry;
  readonly instance: Instance;
  readonly verdict: Verdict;
  readonly reports: Map<Subschema, Report>;
  /** The facts by which its children were looked for. */
  readonly sought: Set<Fact>;
}

/** A value, or a key, as an explanation takes it: perhaps with its misspelt keys read as what was meant. */
export interface View {
  readonly visit: Visit;
  readonly instance: Instance;
  readonly verdict: Verdict;
  /** An object's first members, by the key that each is taken to have. */
  readonly members: ReadonlyMap<string, NodeId>;
  readonly messages: Messages;
}

/** What an explanation can ask of the document. */
export interface Site {
  readonly subject: Subject;
  readonly automaton: Automaton;
  readonly unique: UniqueItems;
  /** The first `most` children that tell their parent a wanted fact. */
  children(visit: Visit, wanted: (fact: Fact) => boolean, most: number): Visit[];
  instance(node: NodeId): Instance;
}

/** A request for the report on a child, with up to about `room` problems. */
export interface Request {
  readonly visit: Visit;
  readonly schema: Subschema;
  readonly room: number;
}

/** An explanation yields its requests instead of calling itself, so a document's depth takes no stack. */
export type Explaining<Result = Report> = Generator<Request, Result, Report>;
