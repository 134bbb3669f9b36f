import type { Fix, Subject } from "../../../checker/check.ts";
import { type Forest, Kind } from "../../../document/forest.ts";
import { NO_NAME } from "../../../document/names.ts";
import { NONE, type NodeId } from "../../../engine/shape.ts";
import { code, didYouMean, list } from "../../../support/wording.ts";
import type { Json } from "../compile/json.ts";
import { isBuiltIn } from "../compile/meta-schemas.ts";
import { isScalar, type Subschema } from "../subschema.ts";
import { expectationOf, MOST_FIXES } from "./expectation.ts";
import { keysOf } from "./keys.ts";
import { KIND_PHRASES, type Option } from "./outline.ts";
import type { Lack, Problem } from "./report.ts";

/** An unknown key is told the known ones where they are no more than this. */
const MOST_LISTED_KEYS = 8;

const codes = (names: Iterable<string>) => Array.from(names, (name) => code(name));

/** Words the problems of one node's value or, with `isKey`, of its key. */
export class Messages {
  private readonly forest: Forest;

  constructor(
    private readonly subject: Subject,
    private readonly node: NodeId,
    private readonly isKey = false,
  ) {
    this.forest = subject.forest;
  }

  /** The messages of another node of the document. */
  on(node: NodeId, isKey = false): Messages {
    return new Messages(this.subject, node, isKey);
  }

  /** A problem on the node's head. `predicate` follows the node's name. */
  say(at: Json, topic: string, predicate: string, more: Partial<Problem> = {}): Problem {
    return this.problem(at, this.isKey ? "key" : topic, `${this.label()} ${predicate}`, more);
  }

  /** The value is none of `options`. */
  expected(at: Json, options: readonly Option[], more: Pick<Partial<Problem>, "severity" | "wrongKind"> = {}): Problem {
    if (options.length === 0) return this.rejected(at);
    const kind = this.isKey ? Kind.String : this.forest.kind[this.node];
    const text = this.isKey ? this.forest.nameOf(this.node) : this.forest.value(this.node);
    const isYaml = this.subject.format === "yaml";
    const expectation = expectationOf(options);
    const { hint, values } = expectation.advise(kind, text, isYaml);
    const fixes = values.map(
      (value): Fix => (this.isKey ? { type: "rename", name: `${value}` } : { type: "set-value", value }),
    );
    const verb = more.severity === "warning" ? "should" : "must";
    const found = this.isKey || !(more.wrongKind || isScalar(kind)) ? "" : `, not ${shown(kind, text, more.wrongKind)}`;
    // A YAML null may be no text at all.
    const onValue = !this.isKey && isScalar(kind) && !(kind === Kind.Null && isYaml);
    const predicate = `${verb} be ${expectation.phrase}${found}.${hint}`;
    return this.say(at, "value", predicate, {
      ...more,
      options: expectation.options,
      onValue,
      fixes,
    });
  }

  /** The node may not be there at all. */
  rejected(at: Json, advice = " Remove it.", fixes: Fix[] = []): Problem {
    if (this.forest.parent[this.node] === NONE) return this.say(at, "value", "is not allowed by its schema.");
    return this.say(at, "value", `is not allowed here.${advice}`, {
      rejected: true,
      fixes: [...fixes, { type: "remove" }],
    });
  }

  /** A member's key is not among those that `owner` allows. `present` tells its siblings' keys. */
  unknownKey(at: Json, owner: Subschema, present: (name: string) => boolean): Problem {
    const keys = keysOf(owner);
    const name = keys.meant(this.forest.nameOf(this.node), present);
    if (name !== undefined) return this.rejected(at, didYouMean(name), [{ type: "rename", name }]);
    if (keys.names.size > MOST_LISTED_KEYS) return this.rejected(at);
    const uses = codes([...keys.names].filter((other) => !present(other)));
    const patterns = codes(keys.patterns.map(({ source }) => source));
    if (patterns.length > 0) uses.push(`a key that matches ${list(patterns, "or", 3)}`);
    return this.rejected(at, uses.length > 0 ? ` Remove it, or use ${list(uses, "or", 9)}.` : undefined);
  }

  /** A member's key is harmless in itself, but stands where `name` is wanted. */
  misspelt(at: Json, name: string): Problem {
    return this.say(at, "value", `is not a known property.${didYouMean(name)}`, { fixes: [{ type: "rename", name }] });
  }

  /** An object needs one of these sets of properties. */
  missing(at: Json, lacks: readonly (readonly Lack[])[]): Problem {
    const sets = [...new Set(lacks.map((set) => list(codes(set.map(({ name }) => name)), "and", 8)))];
    const [first] = lacks;
    const given = first.every((lack) => lack.given === first[0].given) ? first[0].given : undefined;
    let predicate = `is missing the required ${first.length > 1 ? "properties" : "property"} ${sets[0]}.`;
    if (sets.length > 1 && lacks.every((set) => set.length === 1)) predicate = `needs one of ${list(sets, "or", 8)}.`;
    else if (sets.length > 1)
      predicate = `needs ${sets.slice(0, 4).join("; or ")}${sets.length > 4 ? "; or others" : ""}.`;
    else if (given !== undefined) predicate = `has ${code(given)}, so it also needs ${sets[0]}.`;
    const distinct = [...new Map(lacks.flat().map((lack) => [lack.name, lack])).values()];
    const fixes = distinct.slice(0, MOST_FIXES).map(({ name, sample }): Fix => ({ type: "add", name, value: sample }));
    return this.say(at, `missing ${sets}`, predicate, { lacks, fixes });
  }

  /** This member excludes its `others`, which are siblings. */
  conflict(at: Json, others: readonly NodeId[]): Problem {
    const names = list(codes(others.map((other) => this.forest.nameOf(other))), "and");
    const related = others.map((node) => ({ node, message: `${code(this.forest.nameOf(node))} is here.` }));
    return this.say(at, "value", `cannot be used together with ${names}. Remove one of them.`, {
      related,
      fixes: [{ type: "remove" }],
    });
  }

  /** This item equals an earlier one. */
  repeated(at: Json, first: NodeId): Problem {
    const related = [{ node: first, message: "The first occurrence is here." }];
    const predicate = "repeats an earlier one, and the items must all differ. Remove it.";
    return this.say(at, "repeated", predicate, { related, fixes: [{ type: "remove" }] });
  }

  private problem(at: Json, topic: string, message: string, more: Partial<Problem>): Problem {
    const origin = isBuiltIn(at.resource) ? undefined : at.place();
    return { rule: "schema", severity: "error", node: this.node, message, topic, at, origin, ...more };
  }

  private label(): string {
    const { forest, node } = this;
    if (forest.name[node] !== NO_NAME) return `${this.isKey ? "The key " : ""}${code(forest.nameOf(node) || '""')}`;
    return forest.parent[node] === NONE ? "The document" : "This item";
  }
}

function shown(kind: number, text: string, withKind = false): string {
  if (!isScalar(kind) || kind === Kind.Null) return KIND_PHRASES.get(kind) as string;
  if (text === "") return "an empty string";
  return withKind ? `${KIND_PHRASES.get(kind)?.replace("a", "the")} ${code(text, 40)}` : code(text, 40);
}
