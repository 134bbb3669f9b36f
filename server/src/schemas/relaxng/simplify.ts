import type { Place, SetupFault } from "../../checker/check.ts";
import { closest, code, didYouMean } from "../../support/wording.ts";
import type { Datatype } from "../datatypes/datatype.ts";
import { datatype } from "../datatypes/index.ts";
import { mentioned, type NameClass } from "../grammar/name-class.ts";
import { EMPTY, leaf, NOT_ALLOWED, type Pattern, type Patterns, TEXT } from "../grammar/pattern.ts";
import { combined, type Definition, MOST_NESTING, START, type Syntax, TOO_DEEP } from "./syntax.ts";

/** All the definitions of one name in one grammar. */
interface Entry {
  readonly body: Syntax;
  pattern: Pattern | "expanding" | undefined;
}

interface Scope {
  readonly entries: ReadonlyMap<string, Entry>;
  readonly parent: Scope | undefined;
}

/** How many undefined names get a "did you mean", which costs a pass over the definitions. */
const MOST_SUGGESTIONS = 20;

/** Turns a schema's syntax into the pattern that it stands for, as section 4 of the specification says. */
export function simplify(syntax: Syntax, patterns: Patterns, faults: SetupFault[]): Pattern {
  return new Simplifier(patterns, faults).schema(syntax);
}

class Simplifier {
  /** The contents of elements. They wait here, so that only what is inside one element is done by recursion. */
  private readonly contents: (() => void)[] = [];
  private readonly scopes: Scope[] = [];
  private reachable = true;
  private depth = 0;

  constructor(
    private readonly patterns: Patterns,
    private readonly faults: SetupFault[],
  ) {}

  schema(syntax: Syntax): Pattern {
    const start = this.pattern(syntax, undefined);
    this.drain();
    this.reachable = false;
    for (const scope of this.scopes) {
      for (const entry of scope.entries.values()) this.expand(entry, scope);
      this.drain();
    }
    return start;
  }

  private drain(): void {
    for (const content of this.contents) content();
    this.contents.length = 0;
  }

  private pattern(syntax: Syntax, scope: Scope | undefined): Pattern {
    if (this.depth > MOST_NESTING) return this.fail(syntax.place, TOO_DEEP);
    this.depth++;
    const pattern = this.convert(syntax, scope);
    this.depth--;
    return pattern;
  }

  private convert(syntax: Syntax, scope: Scope | undefined): Pattern {
    const { patterns } = this;
    const { type, place } = syntax;
    switch (type) {
      case "element": {
        let content = NOT_ALLOWED;
        this.contents.push(() => {
          content = this.pattern(syntax.body, scope);
        });
        return leaf({ type, names: this.names(syntax), content: () => content, place });
      }
      case "attribute": {
        const [names, value] = [this.names(syntax), this.pattern(syntax.body, scope)];
        return value === NOT_ALLOWED ? value : leaf({ type, names, value, place });
      }
      case "choice":
      case "group":
      case "interleave": {
        const members = syntax.members.map((member) => this.pattern(member, scope));
        return type === "choice" ? patterns.choice(members) : patterns.all(type, members);
      }
      case "optional":
      case "zeroOrMore":
      case "oneOrMore":
        return patterns[type](this.pattern(syntax.body, scope));
      case "mixed":
        return patterns.pair("interleave", this.pattern(syntax.body, scope), TEXT);
      case "list": {
        const items = this.pattern(syntax.body, scope);
        return items === NOT_ALLOWED ? items : leaf({ type, items, place });
      }
      case "ref":
        return this.reference(syntax.name, scope, place);
      case "parentRef":
        if (scope?.parent) return this.reference(syntax.name, scope.parent, place);
        return this.fail(place, "This grammar is inside no other, so it has no parent to refer to.");
      case "empty":
        return EMPTY;
      case "text":
        return TEXT;
      case "notAllowed":
        return NOT_ALLOWED;
      case "value":
        return this.value(syntax);
      case "data": {
        const datatype = this.datatype(syntax);
        const except = syntax.except ? this.pattern(syntax.except, scope) : NOT_ALLOWED;
        return datatype ? leaf({ type, datatype, except, place }) : NOT_ALLOWED;
      }
      case "grammar": {
        const inner = { entries: this.entries(syntax.definitions), parent: scope };
        this.scopes.push(inner);
        if (inner.entries.has(START)) return this.reference(START, inner, place);
        return this.fail(place, "This grammar has no `start`. Add one that says what the root element is.");
      }
    }
  }

  private entries(definitions: readonly Definition[]): Map<string, Entry> {
    const byName = new Map<string, Definition[]>();
    for (const definition of definitions) {
      if (!byName.get(definition.name)?.push(definition)) byName.set(definition.name, [definition]);
    }
    const entries = new Map<string, Entry>();
    for (const [name, parts] of byName) {
      const combine = parts.find((part) => part.combine)?.combine ?? "choice";
      const repeated = parts.filter((part) => !part.combine)[1];
      const clashing = parts.find((part) => part.combine && part.combine !== combine);
      if (repeated) {
        const advice = "Rename it, or say how the definitions combine (`combine`, or `|=` or `&=`).";
        this.fail(repeated.place, `${code(name || "start")} is already defined. ${advice}`);
      }
      if (clashing)
        this.fail(clashing.place, `${code(name || "start")} combines by ${combine} elsewhere. Use one way.`);
      const bodies = parts.map((part) => part.body);
      entries.set(name, { body: combined(combine, bodies), pattern: undefined });
    }
    return entries;
  }

  private reference(name: string, scope: Scope | undefined, place: Place): Pattern {
    const entry = scope?.entries.get(name);
    if (!scope || !entry) {
      const meant = this.faults.length < MOST_SUGGESTIONS ? closest(name, scope?.entries.keys() ?? []) : undefined;
      return this.fail(
        place,
        `${code(name)} is not defined.${didYouMean(meant) || " Define it, or remove this reference."}`,
      );
    }
    if (entry.pattern !== "expanding") return this.expand(entry, scope);
    if (!this.reachable) return NOT_ALLOWED;
    return this.fail(place, `${code(name)} refers to itself with no element in between. Use a repetition instead.`);
  }

  private expand(entry: Entry, scope: Scope): Pattern {
    if (typeof entry.pattern === "object") return entry.pattern;
    entry.pattern = "expanding";
    entry.pattern = this.pattern(entry.body, scope);
    return entry.pattern;
  }

  private value(syntax: Syntax & { type: "value" }): Pattern {
    const { text, bindings, place } = syntax;
    const datatype = this.datatype(syntax);
    if (!datatype) return NOT_ALLOWED;
    const key = datatype.key(text, { namespace: (prefix) => bindings.get(prefix), isUnparsedEntity: () => true });
    if (key !== undefined) return leaf({ type: "value", datatype, key, text, place });
    return this.fail(place, `${code(text)} is not a value of ${code(syntax.name)}. Expected ${datatype.description}.`);
  }

  private datatype(syntax: Syntax & { type: "value" | "data" }): Datatype | undefined {
    const parameters = syntax.type === "data" ? syntax.parameters : [];
    const found = datatype(syntax.library, syntax.name, parameters);
    if (!("fault" in found)) return found;
    this.fail(found.parameter === undefined ? syntax.place : parameters[found.parameter].place, found.fault);
    return undefined;
  }

  /** A pattern's names, checked against section 4.16. */
  private names({ type, names, place }: Syntax & { type: "element" | "attribute" }): NameClass {
    for (const member of mentioned(names)) {
      const excepted = member.type === "name" ? [] : mentioned(member.except);
      if (excepted.some((inner) => inner.type === "anyName" || inner.type === member.type)) {
        this.fail(place, "An exception must be narrower than the wildcard that it is taken from.");
      }
      if (type === "element" || member.type === "anyName") continue;
      if (member.namespace === "http://www.w3.org/2000/xmlns" || (member.type === "name" && member.key === "xmlns")) {
        this.fail(place, "A namespace declaration is not an attribute to RELAX NG. Remove this pattern.");
      }
    }
    return names;
  }

  private fail(place: Place, message: string): Pattern {
    this.faults.push({ place, severity: "error", message });
    return NOT_ALLOWED;
  }
}
