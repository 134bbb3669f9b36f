import type { Subject } from "../../checker/check.ts";
import { type Forest, Kind } from "../../document/forest.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { ValueContext } from "../datatypes/datatype.ts";
import type { Grammar } from "./grammar.ts";
import { type Name, nameIn } from "./name-class.ts";
import { Scopes } from "./scope.ts";

/** A document as a grammar reads it. */
export class Instance implements ValueContext {
  readonly forest: Forest;
  private readonly scopes: Scopes;
  private readonly names: Name[] = [];
  private readonly literal: boolean;
  private valueOwner: NodeId = NONE;

  constructor(
    private readonly subject: Subject,
    grammar: Grammar,
  ) {
    this.forest = subject.forest;
    this.scopes = new Scopes(subject.forest);
    this.literal = grammar.language === "dtd";
  }

  isAttribute(node: NodeId): boolean {
    const kind = this.forest.kind[node];
    return kind === Kind.Attribute || (kind === Kind.Namespace && this.literal);
  }

  name(node: NodeId): Name {
    const { names } = this.forest;
    const id = this.forest.name[node];
    this.names[id] ??= this.literal
      ? nameIn("", names.text(id))
      : nameIn(names.namespace(id), names.local(id), names.text(id));
    return this.names[id];
  }

  /** All the text directly inside an element, which comments may have split. */
  text(element: NodeId): string {
    const { forest } = this;
    let text = "";
    for (let child = forest.firstChild[element]; child !== NONE; child = forest.nextSibling[child]) {
      if (forest.kind[child] === Kind.Text) text += forest.value(child);
    }
    return text;
  }

  /** The context of an element's or an attribute's value. It holds until the next call. */
  contextOf(node: NodeId): ValueContext {
    this.valueOwner = node;
    return this;
  }

  namespace(prefix: string): string | undefined {
    const node = this.valueOwner;

    return this.scopes.at(this.forest.kind[node] === Kind.Element ? node : this.forest.parent[node]).get(prefix);
  }

  isUnparsedEntity(name: string): boolean {
    return this.subject.unparsedEntities?.has(name) ?? false;
  }

  /** How to write a name at an element. Undefined where no prefix in scope gives its namespace. */
  spell(name: Name, of: "element" | "attribute", element: NodeId): string | undefined {
    if (this.literal || (of === "attribute" && name.namespace === "")) return name.local;
    const bindings = this.scopes.at(element);
    if (of === "element" && bindings.get("") === name.namespace) return name.local;
    const [prefix] = [...bindings.keys()].filter((key) => key !== "" && bindings.get(key) === name.namespace).sort();
    return prefix && `${prefix}:${name.local}`;
  }
}
