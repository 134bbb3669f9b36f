import { XML_NAMESPACE } from "../../document/names.ts";
import { code } from "../../support/wording.ts";
import { XSD_LIBRARY } from "../datatypes/index.ts";
import { isUriReference } from "../datatypes/strings.ts";
import { type Name, nameIn } from "../grammar/name-class.ts";
import type { Cursor, Token } from "./compact-tokens.ts";
import { SchemaError, type TypeName } from "./syntax.ts";

/** The declarations at the top of a file in the compact syntax, which give its prefixes their meaning. */
export class Preamble {
  /** The default namespace is under `""`. */
  readonly namespaces: Map<string, string>;
  /** The prefixes that are bound to `inherit`. */
  readonly inheriting = new Set<string>();
  private readonly libraries = new Map([["xsd", XSD_LIBRARY]]);
  private readonly declared = new Set<string>();

  /** Reads the declarations. `inherited` is the namespace that `inherit` stands for. */
  constructor(
    private readonly cursor: Cursor,
    private readonly inherited: string,
  ) {
    this.namespaces = new Map([
      ["", inherited],
      ["xml", XML_NAMESPACE],
    ]);
    for (;;) {
      if (cursor.take("datatypes")) this.declareLibrary();
      else if (cursor.sees("namespace") || cursor.sees("default")) this.declareNamespace();
      else break;
    }
  }

  namespace(prefix: string, token: Token): string {
    const namespace = this.namespaces.get(prefix);
    if (namespace !== undefined) return namespace;
    const advice = `Add ${code(`namespace ${prefix} = "…"`)} at the top of the file.`;
    throw new SchemaError(token, `The prefix ${code(prefix)} is not declared. ${advice}`);
  }

  /** The name that a token stands for. One without a prefix is in the namespace `unprefixed`. */
  name(token: Token, unprefixed: string): Name {
    if (token.type !== "prefixed") return nameIn(unprefixed, token.text);
    const [prefix, local] = token.text.split(":");
    return nameIn(this.namespace(prefix, token), local, token.text);
  }

  typeName(token: Token): TypeName {
    if (token.type !== "prefixed") return { library: "", name: token.text };
    const [prefix, name] = token.text.split(":");
    const library = this.libraries.get(prefix);
    if (library !== undefined) return { library, name };
    const advice = `Use \`xsd\`, or add ${code(`datatypes ${prefix} = "…"`)} at the top of the file.`;
    throw new SchemaError(token, `The datatype prefix ${code(prefix)} is not declared. ${advice}`);
  }

  private declareNamespace(): void {
    const { cursor } = this;
    const first = cursor.peek();
    const isDefault = cursor.take("default");
    cursor.expect("namespace");
    const prefix = isDefault && cursor.sees("=") ? undefined : cursor.word("a prefix");
    cursor.expect("=");
    if (prefix && cursor.sees("inherit")) this.inheriting.add(prefix.text);
    const uri = cursor.take("inherit") ? this.inherited : cursor.literal().text;
    if (prefix?.text === "xmlns") throw new SchemaError(prefix, "The prefix `xmlns` is reserved. Choose another.");
    if ((prefix?.text === "xml") !== (uri === XML_NAMESPACE)) {
      throw new SchemaError(prefix ?? first, `The prefix \`xml\` and ${code(XML_NAMESPACE)} go only with each other.`);
    }
    if (isDefault) this.declare(this.namespaces, "The default namespace", { ...first, text: "" }, uri);
    if (prefix) this.declare(this.namespaces, `The prefix ${code(prefix.text)}`, prefix, uri);
  }

  private declareLibrary(): void {
    const prefix = this.cursor.word("a prefix");
    this.cursor.expect("=");
    const uri = this.cursor.literal();
    if (prefix.text === "xsd" && uri.text !== XSD_LIBRARY) {
      throw new SchemaError(uri, `The prefix \`xsd\` can stand only for ${code(XSD_LIBRARY)}.`);
    }
    if (!isUriReference(uri.text)) throw new SchemaError(uri, "A datatype library must be a URI.");
    this.declare(this.libraries, `The datatype prefix ${code(prefix.text)}`, prefix, uri.text);
  }

  private declare(table: Map<string, string>, what: string, prefix: Token, uri: string): void {
    if (this.declared.has(what)) throw new SchemaError(prefix, `${what} is declared twice. Remove one declaration.`);
    this.declared.add(what);
    table.set(prefix.text, uri);
  }
}
