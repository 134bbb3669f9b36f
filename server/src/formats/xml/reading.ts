import type { Offset, Span } from "../../document/span.ts";
import type { Fault, Note, Tree } from "../../document/tree.ts";
import { addFault, MOST_QUIET_REPAIRS } from "../recovery.ts";
import { Tokens } from "../tree-sitter/index.ts";
import { lineAt } from "./characters.ts";
import { grammar } from "./tokens.ts";

type FindingNote = Extract<Note, { type: "finding" }>;

/** The text of an entity, as it is being expanded. */
export interface Replacement {
  readonly text: string;
  /** Where its content starts, after any text declaration. */
  readonly start: Offset;
  /** What messages call it. */
  readonly label: string;
  readonly isFile: boolean;
}

/** A text that waits for an entity in it to end. */
interface Suspended extends Pick<Reading, "text" | "tokens" | "reference" | "floor"> {
  readonly entity: Replacement | undefined;
}

/**
 * Where a parse is: in the document, or in the text of an entity. Offsets count in the current `text`, and what is
 * reported in an entity is moved to the reference in the document.
 */
export class Reading {
  tokens: Tokens;
  /** Inside an entity, the outermost reference. */
  reference: Span | undefined;
  /** The number of elements that were open when the current text began, which it cannot close. */
  floor = 0;
  /** Set once nothing more should be read. */
  stopped = false;

  private quietRepairs = 0;
  private entity: Replacement | undefined;
  private readonly outer: Suspended[] = [];

  constructor(
    public text: string,
    start: Offset,
    private readonly tree: Tree,
  ) {
    this.tokens = new Tokens(grammar, text, start);
  }

  /** Goes on in an entity's text. The current token is the reference to it. */
  enter(entity: Replacement, depth: number): void {
    const { text, tokens, reference, floor } = this;
    this.outer.push({ text, tokens, reference, floor, entity: this.entity });
    this.reference ??= { from: tokens.from, to: tokens.to };
    this.entity = entity;
    this.text = entity.text;
    this.tokens = new Tokens(grammar, entity.text, entity.start);
    this.floor = depth;
  }

  leave(): void {
    Object.assign(this, this.outer.pop());
  }

  /** Reports text that is not well-formed. */
  syntax(message: string, from: Offset, to: Offset, more?: Pick<Fault, "related" | "seenAt">): void {
    this.fault({ rule: "syntax", message, from, to, ...more });
  }

  fault(fault: Fault): void {
    if (this.stopped) return;
    const { rule, message, from, related } = fault;
    let placed = fault;
    if (this.reference) {
      const filled = related ? message.replace("{line}", String(lineAt(this.text, related.from))) : message;
      placed = { rule, message: this.located(filled, from), ...this.reference };
    }
    if (!addFault(this.tree, placed)) this.stopped = true;
  }

  /** Counts a repair that is not reported, as it follows from an earlier fault. */
  repairQuietly(): void {
    if (++this.quietRepairs > MOST_QUIET_REPAIRS) this.stopped = true;
  }

  /** Reports something that leaves the nodes exact. */
  finding(
    rule: FindingNote["rule"],
    message: string,
    span: Span,
    severity: FindingNote["severity"] = "error",
    fetch?: string,
  ): void {
    const { from, to } = this.reference ?? span;
    const last = this.tree.notes.at(-1);
    // One finding is enough for one reference.
    if (this.reference && last?.from === from && last.type === "finding" && last.severity === severity) return;
    const located = severity === "info" ? message : this.located(message, span.from);
    this.tree.notes.push({ type: "finding", rule, severity, message: located, from, to, ...(fetch && { fetch }) });
  }

  /** Records a note that counts only in the document's own text. */
  note(note: Note): void {
    if (!this.reference) this.tree.notes.push(note);
  }

  private located(message: string, at: Offset): string {
    const { entity } = this;
    if (!entity) return message;
    return `In ${entity.label}${entity.isFile ? `, line ${lineAt(entity.text, at)}` : ""}: ${message}`;
  }
}
