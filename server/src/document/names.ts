/** An interned name. Equal names have equal ids within one document. */
export type NameId = number & { readonly brand?: "name" };

/** The name of what has none: an array item, a text node, a document. The key `""` is a name, with another id. */
export const NO_NAME: NameId = 0;

/** The namespace that the prefix `xml` stands for everywhere. */
export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

/** The names of one document. Ids are never reused, so facts about a name may be cached by its id. */
export class Names {
  private readonly plain = new Map<string, NameId>();
  private readonly namespaced = new Map<string, Map<string, NameId>>();
  private readonly texts: string[] = [""];
  /** Undefined for a key, whose colons mean nothing. */
  private readonly namespaces: (string | undefined)[] = [undefined];

  /** One more than the highest id. */
  get bound(): number {
    return this.texts.length;
  }

  /** The id of a key or, given a `namespace` (`""` for none), of an XML name as written, prefix included. */
  intern(text: string, namespace?: string): NameId {
    let ids = this.plain;
    if (namespace !== undefined) {
      ids = this.namespaced.get(namespace) ?? new Map();
      if (ids.size === 0) this.namespaced.set(detached(namespace), ids);
    }
    let id = ids.get(text);
    if (id === undefined) {
      id = this.texts.push(detached(text)) - 1;
      this.namespaces.push(namespace);
      ids.set(this.texts[id], id);
    }
    return id;
  }

  /** The name as written. */
  text(name: NameId): string {
    return this.texts[name];
  }

  /** The name without its prefix. */
  local(name: NameId): string {
    const text = this.texts[name];
    return this.namespaces[name] === undefined ? text : text.slice(text.indexOf(":") + 1);
  }

  /** The namespace's URI, or `""`. */
  namespace(name: NameId): string {
    return this.namespaces[name] ?? "";
  }
}

/** A copy of `text` that does not keep alive the larger string that it was sliced from. */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
