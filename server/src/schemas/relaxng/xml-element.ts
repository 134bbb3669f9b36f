import type { Place } from "../../checker/check.ts";
import type { Document } from "../../document/document.ts";
import { Kind } from "../../document/forest.ts";
import { XML_NAMESPACE } from "../../document/names.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { Resource } from "../../support/resource.ts";
import { resolveUrl } from "../../support/resource.ts";
import { closest, code, didYouMean } from "../../support/wording.ts";
import { collapse, isBlank } from "../datatypes/datatype.ts";
import { isNcName, isUriReference } from "../datatypes/strings.ts";
import type { Bindings, Scopes } from "../grammar/scope.ts";
import { type Host, MOST_NESTING, RELAX_NG, SchemaError, TOO_DEEP } from "./syntax.ts";

/** A schema file in the XML syntax. */
interface XmlFile {
  readonly resource: Resource;
  readonly document: Document;
  readonly scopes: Scopes;
  readonly host: Host;
}

/** What an element takes from its parent, unless it sets its own. */
interface Inherited {
  readonly namespace: string;
  readonly library: string;
  readonly base: string;
  readonly depth: number;
}

const COMMON = ["ns", "datatypeLibrary"];

const PLAIN = `choice group interleave optional zeroOrMore oneOrMore mixed list text empty notAllowed grammar div except
  name anyName nsName`.split(/\s+/);

/** The attributes of each element. */
const ATTRIBUTES = new Map<string, readonly string[]>([
  ...["element", "attribute", "ref", "parentRef", "param"].map((tag) => [tag, ["name", ...COMMON]] as const),
  ...["value", "data"].map((tag) => [tag, ["type", ...COMMON]] as const),
  ...["externalRef", "include"].map((tag) => [tag, ["href", ...COMMON]] as const),
  ...PLAIN.map((tag) => [tag, COMMON] as const),
  ["start", ["combine", ...COMMON]],
  ["define", ["name", "combine", ...COMMON]],
]);

/** An element of a schema in the XML syntax, without its annotations. Its methods throw where it is wrong. */
export class XmlElement implements Inherited {
  readonly tag: string;
  readonly namespace: string;
  readonly library: string;
  readonly base: string;
  readonly depth: number;
  private readonly attributes: Partial<Record<string, NodeId>> = {};

  constructor(
    private readonly file: XmlFile,
    private readonly node: NodeId,
    inherited: Inherited,
  ) {
    const { forest } = file.document;
    this.tag = forest.names.local(forest.name[node]);
    this.base = inherited.base;
    this.depth = inherited.depth + 1;
    if (this.depth > MOST_NESTING) throw this.fault(TOO_DEEP);
    for (let child = forest.firstChild[node]; child !== NONE; child = forest.nextSibling[child]) {
      if (forest.kind[child] === Kind.Namespace) continue;
      if (forest.kind[child] !== Kind.Attribute) break;
      const [namespace, name] = [forest.names.namespace(forest.name[child]), forest.nameOf(child)];
      if (namespace === "" || namespace === RELAX_NG) this.admit(child, name);
      else if (namespace === XML_NAMESPACE && name === "xml:base") this.base = rebase(forest.value(child), this.base);
    }
    this.namespace = this.optional("ns") ?? inherited.namespace;
    const library = this.optional("datatypeLibrary");
    if (library && !(isUriReference(library) && /^[^/?#]+:[^#]*$/.test(library))) {
      throw this.fault("A datatype library must be an absolute URI without a fragment.", "datatypeLibrary");
    }
    this.library = library ?? inherited.library;
  }

  /** Where the tag's name is, or the value of an attribute. */
  place(attribute?: string): Place {
    const node = attribute === undefined ? undefined : this.attributes[attribute];
    return node === undefined ? this.placeOf(this.node, "head") : this.placeOf(node, "value");
  }

  fault(message: string, attribute?: string): SchemaError {
    return new SchemaError(this.place(attribute), message);
  }

  optional(attribute: string): string | undefined {
    const node = this.attributes[attribute];
    return node === undefined ? undefined : this.file.document.forest.value(node);
  }

  required(attribute: string): string {
    const value = this.optional(attribute);
    if (value === undefined) throw this.fault(`${code(this.tag)} needs the attribute ${code(attribute)}.`);
    return value;
  }

  /** A required attribute that holds a name without a prefix. */
  identifier(attribute: string): string {
    const name = collapse(this.required(attribute));
    if (!isNcName(name)) throw this.fault(`${code(name)} is not a valid name without a prefix.`, attribute);
    return name;
  }

  bindings(): Bindings {
    return this.file.scopes.at(this.node);
  }

  /** The text of an element that holds nothing else. */
  text(): string {
    const { forest } = this.file.document;
    let text = "";
    for (let child = forest.firstChild[this.node]; child !== NONE; child = forest.nextSibling[child]) {
      if (forest.kind[child] === Kind.Text) text += forest.value(child);
      if (forest.kind[child] !== Kind.Element) continue;
      throw new SchemaError(this.placeOf(child, "head"), `${code(this.tag)} can hold only text. Remove this element.`);
    }
    return text;
  }

  /** The children in RELAX NG's namespace, of an element that holds no text. */
  children(): XmlElement[] {
    const { forest } = this.file.document;
    const children: XmlElement[] = [];
    for (let child = forest.firstChild[this.node]; child !== NONE; child = forest.nextSibling[child]) {
      if (forest.kind[child] === Kind.Text && !isBlank(forest.value(child))) {
        throw new SchemaError(this.placeOf(child, "head"), `${code(this.tag)} cannot hold text. Remove it.`);
      }
      if (forest.kind[child] !== Kind.Element) continue;
      const namespace = forest.names.namespace(forest.name[child]);
      if (namespace === RELAX_NG) children.push(new XmlElement(this.file, child, this));
      else this.file.host.annotation(namespace, () => this.placeOf(child, "head"));
    }
    return children;
  }

  /** Takes in an attribute. A misspelt one is reported, and then stands for the one that was meant. */
  private admit(attribute: NodeId, name: string): void {
    const allowed = ATTRIBUTES.get(this.tag);
    if (!allowed) return;
    const meant = allowed.includes(name) ? name : closest(name, allowed);
    if (meant !== undefined) this.attributes[meant] = attribute;
    if (meant === name) return;
    const message = `${code(this.tag)} has no attribute ${code(name)}.${didYouMean(meant) || " Remove it."}`;
    this.file.host.report({ place: this.placeOf(attribute, "head"), severity: "error", message });
  }

  private placeOf(node: NodeId, part: "head" | "value"): Place {
    const { from, to } = this.file.document.span(node, part);
    return { resource: this.file.resource, from, to };
  }
}

function rebase(reference: string, base: string): string {
  return resolveUrl(reference, base)?.href ?? base;
}
