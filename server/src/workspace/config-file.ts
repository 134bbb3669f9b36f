import type { Place, SetupFault } from "../checker/check.ts";
import { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { FormatName } from "../formats/format.ts";
import { formats } from "../formats/index.ts";
import type { Written } from "../rules/definition.ts";
import { finish } from "../support/job.ts";
import type { Resource } from "../support/resource.ts";
import { closest, code, didYouMean, list } from "../support/wording.ts";

/** A parsed config, or a file that it names, read value by value. A value of the wrong type is a fault at its place. */
export class ConfigFile {
  readonly document: Document;
  readonly wellFormed: boolean;
  /** How many values were refused so far. */
  refusals = 0;

  constructor(
    readonly resource: Resource,
    private readonly faults: SetupFault[],
    format: FormatName = "yaml",
  ) {
    this.document = finish(Document.open(resource.text, formats[format]({ url: resource.url })));
    const malformed = this.document.faults();
    for (const { from, to, message } of malformed) {
      faults.push({ place: { resource, from, to }, severity: "error", message });
    }
    this.wellFormed = malformed.length === 0;
  }

  /** The top value; NONE in an empty file. */
  get root(): NodeId {
    return this.document.forest.firstChild[NONE];
  }

  place(node: NodeId, part: "head" | "value" = "head"): Place {
    const { from, to } = this.document.span(node, part);
    return from === to && part === "value" ? this.place(node) : { resource: this.resource, from, to };
  }

  kind(node: NodeId): number {
    return node === NONE ? Kind.Null : this.document.forest.kind[node];
  }

  /** Reports a fault on a scalar's value, or on the node's head. In broken text it would only be an echo. */
  refuse(node: NodeId, message: string, part: "head" | "value" = "value"): undefined {
    this.refusals++;
    if (this.document.doubts(node)) return;
    const scalar = this.kind(node) !== Kind.Object && this.kind(node) !== Kind.Array;
    this.faults.push({ place: this.place(node, scalar ? part : "head"), severity: "error", message });
  }

  /** The members of a map, which may be left empty. `example` shows what it should hold. */
  members(node: NodeId, example: string): Map<string, NodeId> {
    const { forest } = this.document;
    const members = new Map<string, NodeId>();
    if (this.kind(node) === Kind.Null) return members;
    if (this.kind(node) !== Kind.Object) {
      this.refuse(node, `${this.subject(node)} must be a map, such as \`${example}\`.`);
      return members;
    }
    for (const member of forest.children(node)) {
      const key = forest.nameOf(member);
      if (!members.has(key)) members.set(key, member);
      else this.refuse(member, `The key ${code(key)} appears twice. Merge the two, or remove one.`, "head");
    }
    return members;
  }

  /** The members of a map with fixed keys; NONE for one that is absent. */
  fields<Key extends string>(node: NodeId, keys: readonly Key[], example: string): Record<Key, NodeId> {
    const fields = Object.fromEntries(keys.map((key) => [key, NONE])) as Record<Key, NodeId>;
    for (const [key, member] of this.members(node, example)) {
      if (Object.hasOwn(fields, key)) fields[key as Key] = member;
      else this.refuse(member, `The key ${code(key)} is not known here.${suggest(key, keys)}`, "head");
    }
    return fields;
  }

  /** A list's items. Any other value counts as a list of one. */
  items(node: NodeId): NodeId[] {
    if (this.kind(node) === Kind.Null) return [];
    return this.kind(node) === Kind.Array ? [...this.document.forest.children(node)] : [node];
  }

  text(node: NodeId, mayBeEmpty = false): Written | undefined {
    if (node === NONE) return undefined;
    const text = this.document.forest.value(node);
    const kind = this.kind(node);
    if (kind === Kind.String && (mayBeEmpty || text !== "")) return { text, place: this.place(node, "value") };
    if (kind === Kind.Null || kind === Kind.String) {
      return this.refuse(node, `${this.subject(node)} is empty. Give it a value, or remove it.`, "head");
    }
    return this.refuse(node, `${this.subject(node)} must be a string. If it is meant as one, put it in quotes.`);
  }

  texts(node: NodeId, mayBeEmpty = false): Written[] {
    return this.items(node).flatMap((item) => this.text(item, mayBeEmpty) ?? []);
  }

  choice<Choice extends string>(node: NodeId, choices: readonly Choice[], what: string): Choice | undefined {
    if (node === NONE) return undefined;
    const text = this.document.forest.value(node);
    const choice = choices.find((candidate) => candidate === text);
    return choice ?? this.refuse(node, `${text === "" ? "This" : code(text)} is not ${what}.${suggest(text, choices)}`);
  }

  private subject(node: NodeId): string {
    const name = this.document.forest.nameOf(node);
    return name !== "" ? code(name) : node === this.root ? "The file" : "This item";
  }
}

/** " Did you mean `x`?", or else " Use `a`, `b` or `c`." */
export function suggest(word: string, choices: readonly string[]): string {
  const quoted = choices.map((choice) => code(choice));
  return didYouMean(closest(word, choices)) || ` Use ${list(quoted, "or", 14)}.`;
}
