import { Document } from "../../document/document.ts";
import { xml } from "../../formats/xml/index.ts";
import { finish } from "../../support/job.ts";
import { closest, code, didYouMean, list } from "../../support/wording.ts";
import { collapse } from "../datatypes/datatype.ts";
import { splitQName } from "../datatypes/strings.ts";
import { rootElement } from "../grammar/grammar-check.ts";
import { type Name, type NameClass, nameIn } from "../grammar/name-class.ts";
import { Scopes } from "../grammar/scope.ts";
import {
  combined,
  type Definition,
  type Host,
  RELAX_NG,
  type Reference,
  SchemaError,
  START,
  type Syntax,
  type SyntaxReader,
} from "./syntax.ts";
import { XmlElement } from "./xml-element.ts";

const PATTERNS = `element attribute ref choice group optional zeroOrMore oneOrMore interleave mixed list text empty
  data value notAllowed parentRef externalRef grammar`.split(/\s+/);

/** Reads a schema file in the XML syntax. */
export const readXmlSyntax: SyntaxReader = (resource, inherited, host) => {
  const document = finish(Document.open(resource.text, xml({ url: resource.url, resolver: host.resolver })));
  const faults = document.faults();
  for (const { from, to, message } of faults)
    host.report({ place: { resource, from, to }, severity: "error", message });
  if (faults.length > 0) return undefined;

  const { forest } = document;
  const root = rootElement(forest);
  return SchemaError.reporting(host, () => {
    if (forest.names.namespace(forest.name[root]) !== RELAX_NG) {
      const message = `This is not a RELAX NG schema: its root element must be in the namespace ${code(RELAX_NG)}.`;
      throw new SchemaError({ resource, ...document.span(root, "head") }, message);
    }
    const file = { resource, document, host, scopes: new Scopes(forest) };
    return new Reader(host).pattern(new XmlElement(file, root, { ...inherited, library: "", base: resource.url }));
  });
};

class Reader {
  constructor(private readonly host: Host) {}

  pattern(element: XmlElement): Syntax {
    const type = element.tag;
    const place = element.place();
    switch (type) {
      case "element":
      case "attribute":
        return this.named(type, element);
      case "group":
      case "interleave":
      case "choice":
        return combined(type, this.patterns(element, element.children()));
      case "optional":
      case "zeroOrMore":
      case "oneOrMore":
      case "list":
      case "mixed":
        return { type, body: this.group(element, element.children()), place };
      case "ref":
      case "parentRef":
        return { type, name: childless(element).identifier("name"), place };
      case "empty":
      case "text":
      case "notAllowed":
        childless(element);
        return { type, place };
      case "value": {
        const typed = element.optional("type") !== undefined;
        const [library, name] = typed ? [element.library, element.identifier("type")] : ["", "token"];
        const [inScope, unprefixed] = [element.bindings(), element.namespace];
        const bindings = { get: (prefix: string) => (prefix === "" ? unprefixed : inScope.get(prefix)) };
        return { type, library, name, text: element.text(), bindings, place };
      }
      case "data":
        return this.data(element);
      case "externalRef":
        return this.host.load(reference(childless(element))) ?? { type: "notAllowed", place };
      case "grammar":
        return { type, definitions: this.definitions(element, true), place };
      default:
        throw unexpected(element, PATTERNS, "a pattern, such as `element`, `attribute` or `ref`");
    }
  }

  private patterns(parent: XmlElement, children: readonly XmlElement[]): Syntax[] {
    if (children.length === 0)
      throw parent.fault(`${code(parent.tag)} needs a pattern inside it, if only \`<empty/>\`.`);
    return children.map((child) => this.pattern(child));
  }

  private group(parent: XmlElement, children: readonly XmlElement[]): Syntax {
    return combined("group", this.patterns(parent, children));
  }

  private named(type: "element" | "attribute", element: XmlElement): Syntax {
    const children = element.children();
    const written = element.optional("name");
    let names: NameClass;
    if (written === undefined) {
      const first = children.shift();
      if (!first) throw element.fault(`${code(type)} needs a \`name\` attribute, or a name class as its first child.`);
      names = nameClass(first);
    } else names = [name(element, written, type === "element" ? element.namespace : (element.optional("ns") ?? ""))];

    const place = element.place();
    if (type === "element") return { type, names, body: this.group(element, children), place };
    atMost(1, element, children);
    return { type, names, body: children[0] ? this.pattern(children[0]) : { type: "text", place }, place };
  }

  private data(element: XmlElement): Syntax {
    const children = element.children();
    const last = children.at(-1)?.tag === "except" ? children.pop() : undefined;
    const parameters = children.map((child) => {
      if (child.tag !== "param") throw unexpected(child, ["param"], "`param`, or one `except` at the end");
      return { name: child.identifier("name"), value: child.text(), place: child.place() };
    });
    const except = last && combined("choice", this.patterns(last, last.children()));
    const { library } = element;
    return { type: "data", library, name: element.identifier("type"), parameters, except, place: element.place() };
  }

  private definitions(parent: XmlElement, mayInclude: boolean): Definition[] {
    const definitionsOf = (child: XmlElement): Definition[] => {
      if (child.tag === "start" || child.tag === "define") return [this.definition(child)];
      if (child.tag === "div") return this.definitions(child, mayInclude);
      if (child.tag === "include" && mayInclude)
        return this.host.include(reference(child), this.definitions(child, false));
      throw unexpected(child, ["start", "define", "div", ...(mayInclude ? ["include"] : [])]);
    };
    return parent.children().flatMap((child) => SchemaError.reporting(this.host, () => definitionsOf(child)) ?? []);
  }

  private definition(element: XmlElement): Definition {
    const written = element.optional("combine");
    const combine = written === undefined ? undefined : collapse(written);
    if (combine !== undefined && combine !== "choice" && combine !== "interleave") {
      throw element.fault("`combine` must be `choice` or `interleave`.", "combine");
    }
    const children = element.children();
    if (element.tag === "start") atMost(1, element, children);
    const name = element.tag === "start" ? START : element.identifier("name");
    return { name, combine, body: this.group(element, children), place: element.place() };
  }
}

function nameClass(element: XmlElement): NameClass {
  const type = element.tag;
  if (type === "name") return [name(element, element.text(), element.namespace)];
  if (type === "choice") return nameClasses(element);
  if (type !== "anyName" && type !== "nsName") throw unexpected(element, ["name", "anyName", "nsName", "choice"]);
  const [child] = atMost(1, element, element.children());
  if (child && child.tag !== "except") throw unexpected(child, ["except"]);
  const except = child ? nameClasses(child) : [];
  return [type === "anyName" ? { type, except } : { type, namespace: element.namespace, except }];
}

function nameClasses(parent: XmlElement): NameClass {
  const children = parent.children();
  if (children.length === 0) throw parent.fault(`${code(parent.tag)} needs a name class inside it.`);
  return children.flatMap(nameClass);
}

function name(element: XmlElement, text: string, unprefixed: string): Name {
  const written = collapse(text);
  const parts = splitQName(written);
  if (!parts) throw element.fault(`${code(written)} is not a valid name.`, "name");
  const namespace = parts.prefix === "" ? unprefixed : element.bindings().get(parts.prefix);
  if (namespace !== undefined) return nameIn(namespace, parts.local, written);
  throw element.fault(
    `The prefix ${code(parts.prefix)} is not declared. Add ${code(`xmlns:${parts.prefix}`)}.`,
    "name",
  );
}

function reference(element: XmlElement): Reference {
  const { base, namespace, depth } = element;
  return { href: element.required("href"), base, namespace, depth, place: element.place("href") };
}

function childless(element: XmlElement): XmlElement {
  atMost(0, element, element.children());
  return element;
}

function atMost(count: 0 | 1, parent: XmlElement, children: readonly XmlElement[]): readonly XmlElement[] {
  if (children.length <= count) return children;
  throw children[count].fault(
    `${code(parent.tag)} can hold no ${count ? "further " : ""}element. Move or remove this one.`,
  );
}

function unexpected(element: XmlElement, tags: string[], expected = list(tags.map((tag) => code(tag)))): SchemaError {
  const advice = didYouMean(closest(element.tag, tags)) || ` Expected ${expected}.`;
  return element.fault(`${code(element.tag)} is not allowed here.${advice}`);
}
