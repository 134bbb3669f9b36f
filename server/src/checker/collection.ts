import type { Document } from "../document/document.ts";
import type { Offset } from "../document/span.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { Setup } from "../workspace/setup.ts";
import type { Finding } from "./check.ts";
import type { Remark } from "./diagnostic.ts";
import type { Resident } from "./resident.ts";
import type { Suppressions } from "./suppressions.ts";

/** Gathers what is to be shown of a document: nothing twice, nothing suppressed, nothing that broken text explains. */
export class Collection {
  readonly remarks: Remark[] = [];
  /** False once a finding was left unseen. */
  complete = true;
  /** The remarks by where they start. */
  private readonly seen = new Map<Offset, Remark[]>();

  /** Each source is asked for one more than `most`, to tell whether there are more. */
  constructor(
    private readonly document: Document,
    private readonly setup: Setup,
    private readonly suppressions: Suppressions,
    private readonly most: number,
  ) {
    suppressions.restart();
  }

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
    const before = this.remarks.length;
    // Findings that are not shown take no room, so ask for more until enough are left. A check answers the same
    // question fastest, so the first one is the one that is likely to be the last.
    let asked = muted ? 1 : this.most + 1;
    while (!muted && asked < resident.needed) asked *= 4;
    for (; ; asked *= 4) {
      const findings = resident.findings(asked);
      const counted = covers ? findings.filter(({ node }) => covers(node)) : findings;
      for (const finding of counted) {
        if (!this.suppressions.hides(finding) && !this.doubts(finding.node)) this.addOnce(this.place(finding));
      }
      const excess = Math.max(0, this.remarks.length - before - this.most);
      resident.needed = findings.length + 1 - excess;
      if (excess > 0) this.complete = false;
      if (excess > 0 || findings.length < asked || (muted && counted.length > 0)) break;
    }
    if (!resident.failure) return;
    this.remarks.push(resident.failure);
    this.complete = false;
  }

  add(remark: Remark): void {
    if (!this.suppressions.hidesRemark(remark)) this.addOnce(remark);
  }

  /** Aliases show one text in several places of the forest, and its finding once. */
  private addOnce(remark: Remark): void {
    const { from, to, rule, message } = remark;
    const severity = this.setup.severityOf(rule);
    if (severity === "off") return;
    const here = this.seen.get(from);
    const isSame = (other: Remark) =>
      other.to === to && other.rule === rule && (rule === "duplicate-key" || other.message === message);
    if (here?.some(isSame)) return;
    if (!here?.push(remark)) this.seen.set(from, [remark]);
    this.remarks.push(severity ? { ...remark, severity } : remark);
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
