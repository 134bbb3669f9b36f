import type { Document } from "../document/document.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { Finding } from "./check.ts";
import type { Remark } from "./diagnostic.ts";
import type { Resident } from "./resident.ts";
import type { Suppressions } from "./suppressions.ts";

/** Gathers what is to be shown of a document: nothing twice, nothing suppressed, nothing that broken text explains. */
export class Collection {
  readonly remarks: Remark[] = [];
  /** False once a finding was left unseen. */
  complete = true;
  private readonly seen = new Set<string>();

  /** Each source is asked for one more than `most`, to tell whether there are more. */
  constructor(
    private readonly document: Document,
    private readonly suppressions: Suppressions,
    private readonly most: number,
  ) {}

  /** The faults and notes of the text itself. Text that is not well-formed cannot be suppressed. */
  addText(): void {
    const { document } = this;
    for (const { rule, message, from, to, related } of document.faults()) {
      const explanation = rule === "duplicate-key" ? "It first appears here." : "The trouble starts here.";
      const explained = related && related.from !== from ? [{ ...related, message: explanation }] : undefined;
      const remark: Remark = { rule, severity: "error", message, from, to, related: explained };
      if (rule === "duplicate-key") this.add(remark);
      else this.remarks.push(remark);
      this.complete &&= rule === "duplicate-key";
    }
    const plain = new Set<string>();
    for (const note of document.notes) {
      if (note.type !== "finding") continue;
      // One note says that XIncludes are not expanded, however many there are.
      if (note.rule === "setup" && note.severity === "info" && plain.size === plain.add(note.message).size) continue;
      this.add(note);
    }
  }

  addFindings(resident: Resident): void {
    const { muted, covers } = resident.task;
    const wanted = this.remarks.length + this.most + 1;
    // Findings that are not shown take no room, so ask for more until enough are left.
    for (let asked = muted ? 1 : this.most + 1; ; asked *= 4) {
      const findings = resident.findings(asked);
      const counted = covers ? findings.filter(({ node }) => covers(node)) : findings;
      for (const finding of counted) if (!this.doubts(finding.node)) this.add(this.place(finding));
      if (findings.length < asked || (muted && counted.length > 0)) break;
      if (this.remarks.length >= wanted) {
        this.complete = false;
        break;
      }
    }
    if (!resident.failure) return;
    this.remarks.push(resident.failure);
    this.complete = false;
  }

  /** Aliases show one text in several places of the forest, and its finding once. */
  add(remark: Remark): void {
    const key = `${remark.from} ${remark.to} ${remark.rule} ${remark.rule === "duplicate-key" ? "" : remark.message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (!this.suppressions.hides(remark)) this.remarks.push(remark);
  }

  /** A template, or a text past a limit, has no top value, and yet it is not empty. */
  private doubts(node: NodeId): boolean {
    const { document } = this;
    if (node !== NONE) return document.doubts(node);
    return document.faults().length > 0 || document.notes.some(({ type }) => type === "finding");
  }

  private place({ rule, severity, message, node, onValue, related, origin, fixes }: Finding): Remark {
    const { document } = this;
    const { from, to } = document.span(node, onValue ? "value" : "head");
    const others = related?.map((other) => ({ ...document.span(other.node, "head"), message: other.message }));
    return { from, to, rule, severity, message, related: others, origin, node, fixes };
  }
}
