import { Kind } from "../document/forest.ts";
import { XML_NAMESPACE } from "../document/names.ts";
import { closest, code, didYouMean } from "../support/wording.ts";
import { type Circuit, FALSE, type Signal, TRUE } from "./circuit.ts";
import { Mistake } from "./fault.ts";
import type { NameTest } from "./syntax.ts";
import { type TextTest, textIs } from "./text-tests.ts";

/** What `type()` gives for each kind of node. */
export const TYPES: ReadonlyMap<number, string> = new Map([
  [Kind.Object, "object"],
  [Kind.Array, "array"],
  [Kind.String, "string"],
  [Kind.Number, "number"],
  [Kind.Boolean, "boolean"],
  [Kind.Null, "null"],
  [Kind.Document, "document"],
  [Kind.Element, "element"],
  [Kind.Attribute, "attribute"],
  [Kind.Text, "text"],
]);

/** Whether a kind is one of JSON's. */
export const isData = (kind: number): boolean => kind >= Kind.Object;
export const hasValue = (kind: number): boolean => kind !== Kind.Object && kind !== Kind.Array;
/** Whether a node's value is all the text below it. */
export const hasTextBelow = (kind: number): boolean => kind === Kind.Element || kind === Kind.Document;

/** The signals that say what a node is. */
export class Nodes {
  readonly attribute: Signal;
  readonly text: Signal;
  /** What `*` matches: an element, a member or an item. */
  readonly principal: Signal;
  readonly valued: Signal;

  constructor(
    readonly circuit: Circuit,
    private readonly namespaces: ReadonlyMap<string, string>,
  ) {
    this.attribute = this.kind((kind) => kind === Kind.Attribute);
    this.text = this.kind((kind) => kind === Kind.Text);
    this.principal = circuit.and(
      circuit.not(circuit.root),
      this.kind((kind) => kind === Kind.Element || isData(kind)),
    );
    this.valued = this.kind(hasValue);
  }

  kind(wanted: (kind: number) => boolean): Signal {
    const kinds = [...TYPES.keys()].reduce((bits, kind) => (wanted(kind) ? bits | (1 << kind) : bits), 0);
    return kinds === 0 ? FALSE : this.circuit.atom({ type: "kind", kinds });
  }

  /** An object or an array has no value, and passes no test. */
  value(test: TextTest): Signal {
    return this.circuit.and(this.valued, this.circuit.atom({ type: "value", test }));
  }

  /** Whether a node of any kind has this name. */
  named(test: NameTest): Signal {
    const { circuit } = this;
    const { prefix, name } = test;
    const is = (type: "name" | "local" | "namespace", text: string | undefined): Signal =>
      text === undefined ? TRUE : circuit.atom({ type, test: textIs("=", text) });
    if (prefix === undefined) return is(test.quoted ? "name" : "local", name);

    const namespace = this.namespaces.get(prefix) ?? (prefix === "xml" ? XML_NAMESPACE : undefined);
    if (namespace === undefined) {
      const advice =
        didYouMean(closest(prefix, this.namespaces.keys())) ||
        ` Declare it under \`namespaces\`, or write ${code(`'${prefix}:${name ?? "…"}'`)} in quotes for a key or a name as written.`;
      throw new Mistake(test, `The prefix ${code(prefix)} is not declared.${advice}`);
    }
    // HTML has prefixes without namespaces, and a key may hold a colon.
    const literally = name === undefined ? FALSE : is("name", `${prefix}:${name}`);
    return circuit.choose(is("namespace", namespace), is("local", name), circuit.and(is("namespace", ""), literally));
  }

  /** Whether a node is an element or a member with this name. */
  element(test: NameTest): Signal {
    return this.circuit.and(this.principal, this.named(test));
  }
}
