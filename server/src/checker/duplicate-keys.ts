import { Kind } from "../document/forest.ts";
import { NO_NAME } from "../document/names.ts";
import type { Update } from "../engine/hierarchy.ts";
import { KeyIndex } from "../engine/key-index.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { grown } from "../support/arrays.ts";
import type { Job } from "../support/job.ts";
import { code } from "../support/wording.ts";
import type { Check, Finding, Subject } from "./check.ts";

/** An object with no more members than this, all different, enters the index only when an edit touches it. */
const SMALL_OBJECT = 32;
const NODES_A_SLICE = 100_000;

/** A key twice in one object. The index's scope is the object, and its key the name's id. */
export class DuplicateKeys implements Check {
  private readonly index = new KeyIndex();
  /** By node: whether all its members are in the index. */
  private indexed = new Uint8Array(0);

  private constructor(private readonly subject: Subject) {}

  static *attach(subject: Subject): Job<Check> {
    const check = new DuplicateKeys(subject);
    const { forest, live } = subject;
    const lastSeenIn = new Int32Array(forest.names.bound);
    for (let node = 1; node < forest.bound; node++) {
      if (node % NODES_A_SLICE === 0) yield node / forest.bound;
      if (forest.kind[node] !== Kind.Object || !forest.has(node)) continue;
      let wanted = live && forest.childCount[node] > SMALL_OBJECT;
      for (let member = forest.firstChild[node]; member !== NONE && !wanted; member = forest.nextSibling[member]) {
        wanted = lastSeenIn[forest.name[member]] === node;
        lastSeenIn[forest.name[member]] = node;
      }
      if (wanted) check.enter(node);
    }
    return check;
  }

  update({ added, removed, relabelled }: Update): void {
    const { forest } = this.subject;
    for (const node of removed) {
      this.index.forget(node);
      this.indexed[node] = 0;
    }
    for (const nodes of [added, relabelled]) {
      for (const node of nodes) {
        const parent = forest.parent[node];
        if (forest.name[node] === NO_NAME) this.index.forget(node);
        else if (this.indexed[parent]) this.index.define(node, parent, forest.name[node]);
        else this.enter(parent);
      }
    }
  }

  findings(most: number): Finding[] {
    const { forest, format, compare } = this.subject;
    const json = format === "json" || format === "jsonc";
    const findings: Finding[] = [];
    for (const group of this.index.duplicates()) {
      const [first, ...repeats] = group.sort(compare);
      const name = code(forest.nameOf(first));
      const message = `The key ${name} is already in this ${json ? "object" : format === "yaml" ? "map" : "table"}. Remove or rename one of the two.`;
      const related = [{ node: first, message: `${name} first appears here.` }];
      for (const node of repeats) {
        const severity = json ? "warning" : "error";
        findings.push({ rule: "duplicate-key", severity, message, node, related, fixes: [{ type: "remove" }] });
        if (findings.length >= most) return findings;
      }
    }
    return findings;
  }

  private enter(object: NodeId): void {
    const { forest } = this.subject;
    this.indexed = grown(this.indexed, object + 1);
    this.indexed[object] = 1;
    for (const member of forest.children(object)) {
      if (forest.name[member] !== NO_NAME) this.index.define(member, object, forest.name[member]);
    }
  }
}
