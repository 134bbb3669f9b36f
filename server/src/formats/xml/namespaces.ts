import { type NameId, type Names, NO_NAME, XML_NAMESPACE } from "../../document/names.ts";
import { code } from "../../support/wording.ts";
import { skip } from "../recovery.ts";
import { NAME } from "./characters.ts";

export const XMLNS = "http://www.w3.org/2000/xmlns/";

/** The namespaces in scope on an element. */
export class Scope {
  /** The bindings as the attributes of a start tag. */
  readonly text: string;
  /** `text`, interned. */
  readonly context: NameId;
  /** The ids of names that were seen here and need no report. */
  readonly elements = new Map<string, NameId>();
  readonly attributes = new Map<string, NameId>();
  private readonly inner = new Map<string, Scope>();

  /** `bindings` maps the names of declarations, such as `xmlns:a`, to URIs. */
  constructor(
    private readonly names: Names,
    private readonly bindings: ReadonlyMap<string, string> = new Map(),
  ) {
    this.text = serialised(bindings);
    this.context = this.text === "" ? NO_NAME : names.intern(this.text);
  }

  /** The scope inside an element with these declarations. `onNew` hears of one that had to be made. */
  with(declarations: readonly (readonly [string, string])[], onNew: (scope: Scope) => void): Scope {
    if (declarations.every(([name, uri]) => this.bindings.get(name) === uri)) return this;
    const key = serialised(declarations);
    let scope = this.inner.get(key);
    if (!scope) {
      scope = new Scope(this.names, new Map([...this.bindings, ...declarations]));
      this.inner.set(key, scope);
      onNew(scope);
    }
    return scope;
  }

  /** The namespace of an element's or attribute's name; undefined if its prefix is not bound. */
  resolve(name: string, ofElement: boolean): string | undefined {
    const colon = name.indexOf(":");
    if (colon < 0) return ofElement ? (this.bindings.get("xmlns") ?? "") : "";
    return name.startsWith("xml:") ? XML_NAMESPACE : this.bindings.get(`xmlns:${name.slice(0, colon)}`);
  }
}

function serialised(bindings: Iterable<readonly [string, string]>): string {
  let text = "";
  for (const [name, uri] of bindings)
    text += ` ${name}="${uri.replace(/[&<"\t\r\n]/g, (c) => `&#${c.charCodeAt(0)};`)}"`;
  return text;
}

export function isDeclaration(name: string): boolean {
  return name.startsWith("xmlns") && (name.length === 5 || name[5] === ":");
}

/** What is wrong with the colons of a name, if anything. */
export function nameFault(name: string): string | undefined {
  const colon = name.indexOf(":");
  if (colon < 0 || (colon > 0 && colon === name.lastIndexOf(":") && skip(NAME, name, colon + 1) > colon + 1))
    return undefined;
  return `${code(name)} is not a valid name. Use \`:\` only once, between a prefix and a name.`;
}

export function unboundPrefix(name: string): string {
  const prefix = name.slice(0, name.indexOf(":"));
  if (prefix === "xmlns") return "The prefix `xmlns` is only for declarations. Choose another.";
  return `The prefix ${code(prefix)} is not declared. Add ${code(`xmlns:${prefix}="…"`)} to this element or an ancestor.`;
}

/** What is wrong with a namespace declaration, if anything. */
export function declarationFault(name: string, uri: string): string | undefined {
  if (name === "xmlns:xmlns" || uri === XMLNS)
    return "The prefix `xmlns` and its namespace cannot be declared. Remove this.";
  if ((name === "xmlns:xml") !== (uri === XML_NAMESPACE))
    return `The prefix \`xml\` and \`${XML_NAMESPACE}\` belong only to each other. Remove this.`;
  if (uri === "" && name !== "xmlns")
    return "A prefix cannot be bound to an empty namespace. Give its URI, or remove this.";
  return nameFault(name);
}

/** A note for a name that asks for something that is not done. */
export function unsupported(namespace: string, name: string): string | undefined {
  if (namespace === "http://www.w3.org/2001/XInclude" && /(?:^|:)include$/.test(name)) {
    return "XInclude is not expanded, so the included content is not checked as a part of this document. Check that file on its own.";
  }
  if (namespace === "http://www.w3.org/2001/XMLSchema-instance" && /:(?:s|noNamespaceS)chemaLocation$/.test(name)) {
    return "W3C XML Schema is not supported, so the document is not checked against this schema. Name a RELAX NG schema or a DTD instead.";
  }
  return undefined;
}
