import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Place, SetupFault, Severity } from "../checker/check.ts";
import { Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { FormatName } from "../formats/format.ts";
import type { Written } from "../rules/definition.ts";
import { shipped } from "../support/package.ts";
import type { Resource, Unavailable } from "../support/resource.ts";
import { resolveUrl } from "../support/resource.ts";
import { code, didYouMean } from "../support/wording.ts";
import { faultOf } from "./access.ts";
import { Catalog } from "./catalog.ts";
import { ConfigFile, suggest } from "./config-file.ts";
import { type ConfiguredRule, readRules } from "./config-rules.ts";
import { FORMAT_NAMES, formatOf } from "./file-formats.ts";
import { GlobIndex, type GlobList, globFault } from "./globs.ts";
import { hasScheme, isInside, withoutFragment } from "./paths.ts";
import { readXmlCatalog } from "./xml-catalog.ts";

export const CONFIG_NAME = "hedgerow.yaml";
export const CONFIG_KEYS = [
  "$schema",
  "extends",
  "ignore",
  "formats",
  "namespaces",
  "schemas",
  "catalog",
  "xml-catalogs",
  "rules",
] as const;

/** Whether a file is a config by its name. A workflow that runs Hedgerow is often called the same. */
export function isNamedAsConfig(file: string): boolean {
  return basename(file) === CONFIG_NAME && !dirname(file).endsWith(join(".github", "workflows"));
}

/** Reads a file that a config names. */
export type Reach = (file: string) => Resource | Unavailable;

export interface SchemaEntry {
  /** Absolute, perhaps with a fragment. */
  readonly url: string;
  readonly place: Place;
}

/** What a config says, with all that it extends. */
export class Config {
  /** The config's own file, and those that it extends. */
  readonly sources = new Set<string>();
  readonly ignore: GlobList[] = [];
  readonly formats = new GlobIndex<FormatName>();
  readonly schemas: SchemaEntry[] = [];
  readonly schemasByFile = new GlobIndex<SchemaEntry>();
  readonly catalog = new Catalog();
  readonly rules = new Map<string, ConfiguredRule>();
  /** By the id of built-in findings. */
  readonly severities = new Map<string, Severity | "off">();
  readonly faults: SetupFault[] = [];

  /** Without `file`, the config of documents that have none. */
  constructor(
    readonly file: string | undefined,
    private readonly reach: Reach,
  ) {
    if (file === undefined) return;
    this.sources.add(file);
    const resource = reach(file);
    if ("text" in resource) this.include(resource, dirname(file), []);
    else this.faults.push(faultOf(resource, { resource: { url: resource.url, file, text: "" }, from: 0, to: 0 }));
  }

  /** Adds a file, after those that it extends. Its globs are relative to `folder`, and its paths to itself. */
  private include(resource: Resource, folder: string, extenders: readonly string[], pack?: string): void {
    this.sources.add(resource.file);
    const file = new ConfigFile(resource, this.faults);
    const second = file.root === NONE ? NONE : file.document.forest.nextSibling[file.root];
    if (file.kind(second) !== Kind.Null)
      file.refuse(second, "A config is one YAML document. Merge this into the first.");
    const fields = file.fields(file.root, CONFIG_KEYS, "extends: [html]");
    const globs = (node: NodeId) => readGlobs(file, node, folder);

    for (const written of file.texts(fields.extends)) this.extend(written, folder, [...extenders, resource.file]);
    if (file.items(fields.ignore).length > 0) this.ignore.push(globs(fields.ignore) ?? { folder, globs: [] });
    for (const [glob, node] of file.members(fields.formats, '"**/*.tei": xml')) {
      const fault = globFault(glob);
      const format = fault ? file.refuse(node, fault, "head") : readFormat(file, node);
      if (format) this.formats.add({ folder, globs: [glob] }, format);
    }
    for (const node of file.items(fields.schemas)) this.readSchemaEntry(file, node, globs);
    this.readCatalog(file, fields.catalog);
    for (const written of file.texts(fields["xml-catalogs"])) {
      const catalog = this.follow(written);
      if (catalog) readXmlCatalog(catalog, this.catalog, this.reach, this.faults);
    }

    const namespaces = new Map<string, string>();
    for (const [prefix, node] of file.members(fields.namespaces, 'xlink: "http://www.w3.org/1999/xlink"')) {
      const uri = file.text(node, true);
      if (uri) namespaces.set(prefix, uri.text);
    }
    readRules(
      fields.rules,
      { file, pack, namespaces, severities: this.severities, globs, automaton: (path) => this.readAutomaton(path) },
      this.rules,
    );
  }

  private extend(written: Written, folder: string, extenders: readonly string[]): void {
    const pack = /^[\w-]+$/.test(written.text) ? written.text : undefined;
    if (pack && !packs().includes(pack)) {
      this.fault(written.place, `There is no built-in pack ${code(pack)}.${suggest(pack, packs())}`);
    } else if (hasScheme(written.text)) {
      this.fault(written.place, "A config cannot extend a URL. Copy the file into the workspace, and give its path.");
    } else {
      const resource = this.follow(pack ? { ...written, text: shipped("languages", `${pack}.yaml`) } : written);
      if (!resource) return;
      if (extenders.includes(resource.file)) {
        this.fault(written.place, `${code(written.text)} extends this file in turn. Remove one of the two entries.`);
      } else if (!this.sources.has(resource.file)) {
        // The config of a folder above keeps the meaning that its globs have there.
        const above = basename(resource.file) === CONFIG_NAME && isInside(dirname(resource.file), folder);
        this.include(resource, above ? dirname(resource.file) : folder, extenders, pack);
      }
    }
  }

  private readSchemaEntry(file: ConfigFile, node: NodeId, globs: (node: NodeId) => GlobList | undefined): void {
    const before = file.refusals;
    const fields = file.fields(node, ["files", "schema"], '{ files: "api/*.yaml", schema: openapi.json }');
    const files = globs(fields.files);
    const schema = file.text(fields.schema);
    if (files && schema) {
      const entry = { url: schemaUrl(schema.text, dirname(file.resource.file)), place: schema.place };
      this.schemas.push(entry);
      this.schemasByFile.add(files, entry);
    } else if (file.refusals === before) {
      file.refuse(node, `A \`schemas\` entry needs \`files\` and \`schema\`. Add \`${files ? "schema" : "files"}\`.`);
    }
  }

  private readCatalog(file: ConfigFile, map: NodeId): void {
    if (file.kind(map) === Kind.String || file.kind(map) === Kind.Array) {
      file.refuse(map, "`catalog` must map URLs to local paths. List OASIS XML catalogs under `xml-catalogs`.");
      return;
    }
    for (const [key, node] of file.members(map, '"https://example.com/schemas/": schemas/')) {
      const path = file.text(node);
      const url = hasScheme(key) ? resolveUrl(key) : undefined;
      if (!url) file.refuse(node, `${code(key)} is not a URL. Write it in full, with its scheme.`, "head");
      else if (path && hasScheme(path.text))
        file.refuse(node, "A `catalog` entry must lead to a local path, not a URL.");
      else if (path) {
        const target = resolve(dirname(file.resource.file), path.text);
        // `hedgerow fetch` maps a URL that ends in a slash to one file.
        const prefix = key.endsWith("/") && !/\.(jsonc?|ya?ml|rn[gc]|dtd)$/i.test(path.text);
        if (prefix) this.catalog.addPrefix(url.href, `${pathToFileURL(target).href.replace(/\/$/, "")}/`);
        else this.catalog.addUrl(withoutFragment(url.href), pathToFileURL(target).href);
      }
    }
  }

  private readAutomaton(path: Written) {
    const resource = this.follow(path);
    if (!resource) return undefined;
    const { document, wellFormed } = new ConfigFile(resource, this.faults, formatOf(resource.file) ?? "json");
    return wellFormed ? { resource, document } : undefined;
  }

  private follow({ text, place }: Written): Resource | undefined {
    const resource = this.reach(resolve(dirname(place.resource.file), text));
    if ("text" in resource) return resource;
    this.faults.push(faultOf(resource, place));
    return undefined;
  }

  private fault(place: Place, message: string): void {
    this.faults.push({ place, severity: "error", message });
  }
}

function readFormat(file: ConfigFile, node: NodeId): FormatName | undefined {
  const text = file.document.forest.value(node);
  const meant = formatOf(`file.${text}`);
  if (!meant || meant === text) return file.choice(node, FORMAT_NAMES, "a format");
  return file.refuse(node, `${code(text)} is not a format.${didYouMean(meant)}`);
}

function readGlobs(file: ConfigFile, node: NodeId, folder: string): GlobList | undefined {
  if (node === NONE) return undefined;
  if (file.kind(node) === Kind.Null) return file.refuse(node, "This needs a glob, or a list of them.", "head");
  const globs = file.items(node).flatMap((item) => {
    const glob = file.text(item)?.text;
    const fault = glob && globFault(glob);
    return (fault ? file.refuse(item, fault) : glob) ?? [];
  });
  return { folder, globs };
}

/** The URL of a schema that a user names by a URL or by a path, either of which may end in a fragment. */
export function schemaUrl(reference: string, folder: string): string {
  if (hasScheme(reference)) return reference;
  const [, path, fragment = ""] = /^(.*?)(#[^.]*|#\/.*)?$/s.exec(reference) ?? [];
  return pathToFileURL(resolve(folder, path)).href + fragment;
}

/** The names of the built-in packs. */
export function packs(): string[] {
  return readdirSync(shipped("languages")).flatMap((name) => (name.endsWith(".yaml") ? name.slice(0, -5) : []));
}
