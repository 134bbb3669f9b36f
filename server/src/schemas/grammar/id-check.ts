import type { Check, Finding, Subject } from "../../checker/check.ts";
import { Kind } from "../../document/forest.ts";
import type { Change, NodeId } from "../../engine/shape.ts";
import type { Job } from "../../support/job.ts";
import { TextKeyIndex } from "../../support/text-key-index.ts";
import { closest, code, didYouMean } from "../../support/wording.ts";
import { tokens } from "../datatypes/datatype.ts";
import type { IdTypes } from "./grammar.ts";
import type { Instance } from "./instance.ts";
import { attributesOf } from "./scope.ts";

/** All IDs share one scope: the document. */
const SCOPE = 0;
const SLICE = 32_768;
/** Past either number, a reference that dangles gets no "did you mean". */
const MOST_IDS_SEARCHED = 5000;
const MOST_SUGGESTIONS = 50;

/** Checks that IDs are unique and that references lead to one. */
export class IdCheck implements Check {
  private readonly index = new TextKeyIndex();
  private readonly indexed = new Set<NodeId>();
  /** The last answer, until the index changes. */
  private known: { most: number; findings: Finding[] } | undefined;
  /** The IDs as they last were, and the one that each dangling key was then taken to mean. */
  private suggested = { ids: new Set<string>(), meant: new Map<string, string | undefined>() };

  constructor(
    private readonly subject: Subject,
    private readonly instance: Instance,
    private readonly types: IdTypes,
  ) {}

  *build(): Job {
    const { forest } = this.subject;
    for (let node = 1; node < forest.bound; node++) {
      if (forest.kind[node] === Kind.Attribute && forest.has(node)) this.enter(node);
      if (node % SLICE === 0) yield;
    }
  }

  update({ added, removed, relabelled }: Change): void {
    const { forest } = this.subject;
    for (const node of removed) this.forget(node);
    for (const node of added) this.enter(node);
    for (const node of relabelled) {
      this.enter(node);
      for (const attribute of attributesOf(forest, node)) this.enter(attribute);
    }
  }

  findings(most: number): Finding[] {
    if (this.known?.most !== most) this.known = { most, findings: [...this.duplicates(most), ...this.dangling(most)] };
    return this.known.findings;
  }

  private forget(node: NodeId): void {
    if (!this.indexed.delete(node)) return;
    this.index.forget(node);
    this.known = undefined;
  }

  private enter(node: NodeId): void {
    const { instance, types } = this;
    const { forest } = instance;
    this.forget(node);
    if (forest.kind[node] !== Kind.Attribute) return;
    const type = types.typeOf(instance.name(forest.parent[node]), instance.name(node));
    if (!type) return;
    const words = tokens(forest.value(node));
    if ((type !== "IDREFS" && words.length !== 1) || !words.every(types.isId)) return;
    if (type === "ID") this.index.define(node, SCOPE, words[0]);
    else this.index.refer(node, SCOPE, [...new Set(words)]);
    this.indexed.add(node);
    this.known = undefined;
  }

  private duplicates(most: number): Finding[] {
    const findings: Finding[] = [];
    for (const group of this.index.duplicates()) {
      const [first, ...others] = group.toSorted((a, b) => this.subject.compare(a, b));
      const id = code(this.subject.forest.value(first).trim());
      const message = `The ID ${id} is already in use. Give this element another.`;
      const related = [{ node: first, message: `${id} is first used here.` }];
      for (const node of others) {
        if (findings.push({ rule: "schema", severity: "error", message, node, onValue: true, related }) >= most) {
          return findings;
        }
      }
    }
    return findings;
  }

  private dangling(most: number): Finding[] {
    const references: { node: NodeId; key: string }[] = [];
    for (const reference of this.index.dangling()) {
      if (references.push(reference) > Math.max(most, MOST_SUGGESTIONS)) break;
    }
    const suggests = references.length > 0 && references.length <= MOST_SUGGESTIONS;
    const suggestions = suggests ? this.suggest(references.map(({ key }) => key)) : undefined;
    return references.map(({ node, key }) => {
      const meant = suggestions?.get(key);
      const message = `No element has the ID ${code(key)}.${didYouMean(meant) || " Add it, or refer to another."}`;
      const value = tokens(this.subject.forest.value(node)).map((word) => (word === key ? meant : word));
      const fixes = meant === undefined ? [] : [{ type: "set-value", value: value.join(" ") } as const];
      return { rule: "schema", severity: "error", message, node, onValue: true, fixes };
    });
  }

  /** The nearest ID to each key. A key that dangled before is compared with its last answer and the new IDs only. */
  private suggest(keys: readonly string[]): ReadonlyMap<string, string | undefined> {
    const before = this.suggested;
    const sorted = this.index.keys(SCOPE, MOST_IDS_SEARCHED);
    const ids = new Set(sorted);
    const added = sorted.filter((id) => !before.ids.has(id));
    const candidates = (key: string) => {
      const last = before.meant.get(key);
      if (last === undefined) return before.meant.has(key) ? added : sorted;
      return ids.has(last) ? [last, ...added].sort() : sorted;
    };
    this.suggested = { ids, meant: new Map(keys.map((key) => [key, closest(key, candidates(key))])) };
    return this.suggested.meant;
  }
}
