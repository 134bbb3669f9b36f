import { Kind } from "../../../document/forest.ts";
import type { Resolver, Resource, Unavailable } from "../../../support/resource.ts";
import { resolveUrl } from "../../../support/resource.ts";
import { closest, code, didYouMean } from "../../../support/wording.ts";
import { DEFAULT_DIALECT, type Dialect, draftOf, HOLD_SCHEMAS, NAME_SCHEMAS } from "./dialect.ts";
import type { Faults } from "./faults.ts";
import { Json, readJson } from "./json.ts";
import { metaName, metaSchema } from "./meta-schemas.ts";

/** The files that one schema may be spread over. */
const MOST_FILES = 2000;

/** A file's top schema, or a schema with an `$id`: what a URL without a fragment names. */
export interface SchemaResource {
  readonly url: string;
  readonly root: Json;
  dialect: Dialect;
  readonly anchors: Map<string, Json>;
  /** `$recursiveAnchor` is the dynamic anchor without a name. */
  readonly dynamicAnchors: Map<string, Json>;
}

/** Finds what references name, and reads files as they are first referred to. */
export class Registry {
  private readonly byUrl = new Map<string, SchemaResource>();
  private readonly byRoot = new Map<Json, SchemaResource>();
  /** The files that could not be had, or (undefined) were not well-formed. */
  private readonly failed = new Map<string, Unavailable | undefined>();
  private readonly reported = new Set<string>();
  private files = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly faults: Faults,
  ) {}

  /** Reads a file, in the dialect given unless it names its own. */
  add(resource: Resource, dialect: Dialect): SchemaResource | undefined {
    const root = readJson(resource);
    if (root instanceof Json) return this.index(root, dialect);
    this.faults.all.push(root);
    return undefined;
  }

  /** The resource that a value lies in. */
  resourceOf(json: Json): SchemaResource {
    let at = json;
    while (at.parent && !this.byRoot.has(at)) at = at.parent;
    return this.byRoot.get(at) as SchemaResource;
  }

  /** What the string `reference` names. Where that is nothing, a fault says why. */
  resolve(reference: Json): Json | undefined {
    const [address, fragment] = split(reference.text);
    const resource = address === "" ? this.resourceOf(reference) : this.load(address, reference);
    if (!resource) return undefined;
    const missing = (what: string, name: string, known: Iterable<string>) => {
      const hint = didYouMean(closest(name, known));
      this.faults.error(reference, `${code(reference.text, 100)} leads nowhere: there is no ${what}.${hint}`);
      return undefined;
    };
    if (fragment !== "" && !fragment.startsWith("/")) {
      return resource.anchors.get(fragment) ?? missing(`anchor ${code(fragment)}`, fragment, resource.anchors.keys());
    }
    let at = resource.root;
    for (const token of fragment.split("/").slice(1)) {
      const name = token.replaceAll("~1", "/").replaceAll("~0", "~");
      const next = at.kind === Kind.Array && /^\d+$/.test(name) ? at.children[Number(name)] : at.get(name);
      if (!next)
        return missing(code(name), name, at.kind === Kind.Object ? at.children.map((child) => child.name) : []);
      at = next;
    }
    return at;
  }

  private load(address: string, reference: Json): SchemaResource | undefined {
    const from = this.resourceOf(reference);
    const url = absolute(address, from.url);
    // Schemas under development have the `$id` that they will be published at, and their neighbours on disk.
    const beside = absolute(address, reference.resource.url);
    const found = this.file(url, from.dialect) ?? this.file(beside, from.dialect);
    if (found) return found;
    const failure = this.failed.get(url ?? beside ?? "");
    if (!url && !beside) this.faults.error(reference, `${code(address, 100)} is not a URL or a relative path.`);
    else if (failure && !this.reported.has(failure.url)) {
      this.reported.add(failure.url);
      if (failure.cause === "remote") this.faults.warn(reference, failure.message, failure.url);
      else this.faults.error(reference, failure.message);
    }
    return undefined;
  }

  private file(url: string | undefined, dialect: Dialect): SchemaResource | undefined {
    if (url === undefined) return undefined;
    const known = this.byUrl.get(url);
    if (known || this.failed.has(url) || this.faults.unused) return known;
    const meta = metaSchema(url);
    if (meta) return this.byRoot.get(meta) ?? this.index(meta, dialect);
    const message = `A schema can be spread over at most ${MOST_FILES} files. Merge some of them.`;
    const read =
      ++this.files > MOST_FILES ? { url, cause: "unreadable" as const, message } : this.resolver.read(url, url);
    const resource = "text" in read ? this.add(read, dialect) : undefined;
    if (resource) this.byUrl.set(url, resource);
    else this.failed.set(url, "text" in read ? undefined : read);
    return resource;
  }

  /** Records the identifiers and anchors of a file. */
  private index(root: Json, inherited: Dialect): SchemaResource {
    const file = this.declare(root, split(root.resource.url)[0], inherited);
    const pending = [{ schema: root, outer: file }];
    for (const { schema, outer } of pending) {
      if (schema.kind !== Kind.Object) continue;
      const resource = this.identify(schema, outer);
      for (const member of schema.children) {
        const holds = HOLD_SCHEMAS.has(member.name);
        const many = holds ? member.kind === Kind.Array : NAME_SCHEMAS.has(member.name);
        for (const inner of many ? member.children : holds ? [member] : [])
          pending.push({ schema: inner, outer: resource });
      }
    }
    this.byUrl.set(file.url, this.resourceOf(root));
    return this.resourceOf(root);
  }

  /** Records one schema's identifier and anchors, and returns the resource that its keywords lie in. */
  private identify(schema: Json, outer: SchemaResource): SchemaResource {
    const mayNameDialect = !schema.parent || schema.get("$id") || schema.get("id");
    const dialect = (mayNameDialect && this.dialectOf(schema)) || outer.dialect;
    if (!schema.parent) outer.dialect = dialect;
    const hidden = dialect.draft <= 7 && schema.parent && schema.get("$ref");
    const [address, fragment] = split((!hidden && schema.string(dialect.draft === 4 ? "id" : "$id")) || "");
    const url = address === "" ? undefined : absolute(address, outer.url);
    const resource = url === undefined || url === outer.url ? outer : this.declare(schema, url, dialect);
    if (fragment !== "") resource.anchors.set(fragment, schema);
    const anchor = dialect.draft >= 2019 ? schema.string("$anchor") : undefined;
    if (anchor) resource.anchors.set(anchor, schema);
    const dynamic = dialect.draft >= 2020 ? schema.string("$dynamicAnchor") : undefined;
    if (dynamic) for (const anchors of [resource.anchors, resource.dynamicAnchors]) anchors.set(dynamic, schema);
    if (dialect.draft === 2019 && schema === resource.root && schema.get("$recursiveAnchor")?.isTrue) {
      resource.dynamicAnchors.set("", schema);
    }
    return resource;
  }

  private declare(root: Json, url: string, dialect: Dialect): SchemaResource {
    const resource = { url, root, dialect, anchors: new Map(), dynamicAnchors: new Map() };
    if (!this.byUrl.has(url)) this.byUrl.set(url, resource);
    this.byRoot.set(root, resource);
    return resource;
  }

  /** The dialect that a schema's `$schema` names. */
  private dialectOf(schema: Json): Dialect | undefined {
    const named = schema.get("$schema");
    if (named?.kind !== Kind.String) return undefined;
    const draft = draftOf(named.text);
    if (draft) return { draft };
    if (metaName(named.text) !== "") {
      const fallback = /draft-0[0-5]/.test(named.text) ? 4 : DEFAULT_DIALECT.draft;
      const known = "Hedgerow knows drafts 4, 6, 7, 2019-09 and 2020-12";
      this.faults.warn(named, `${known}, and reads this schema as ${fallback === 4 ? "draft 4" : "2020-12"}.`);
      return { draft: fallback };
    }
    const meta = this.load(split(named.text)[0], named);
    const vocabularies = meta?.root.get("$vocabulary");
    if (!meta || vocabularies?.kind !== Kind.Object) return meta?.dialect;
    const foreign = vocabularies.children.find((entry) => entry.isTrue && metaName(entry.name) === "");
    if (foreign) this.faults.warn(named, `The keywords of the vocabulary ${code(foreign.name, 100)} are not checked.`);
    const names = vocabularies.children.map((entry) => metaName(entry.name).replace(/.*\//, ""));
    return { draft: meta.dialect.draft, vocabularies: new Set(names) };
  }
}

/** A reference's address, and its decoded fragment. */
export function split(reference: string): [address: string, fragment: string] {
  const hash = reference.indexOf("#");
  if (hash < 0) return [reference, ""];
  try {
    return [reference.slice(0, hash), decodeURIComponent(reference.slice(hash + 1))];
  } catch {
    return [reference.slice(0, hash), reference.slice(hash + 1)];
  }
}

function absolute(address: string, base: string): string | undefined {
  return resolveUrl(address, base)?.href;
}
