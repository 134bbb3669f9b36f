import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { SetupFault } from "../checker/check.ts";
import type { FormatName } from "../formats/format.ts";
import { isMetaSchema } from "../schemas/json-schema/index.ts";
import { shipped } from "../support/package.ts";
import type { Resource, Unavailable } from "../support/resource.ts";
import { resolveUrl } from "../support/resource.ts";
import { Access, type Boundary, faultOf, isWithin, readResource, refusal } from "./access.ts";
import { CompiledRules } from "./compiled-rules.ts";
import { Config, type SchemaEntry } from "./config.ts";
import { formatOf } from "./file-formats.ts";
import type { Files } from "./files.ts";
import { GlobIndex, isNegated } from "./globs.ts";
import { hasScheme, isInside } from "./paths.ts";
import { type LoadedSchema, languageByName, loadSchema, unsupported } from "./schema-loading.ts";

let made = 0;

/** One config at work: which files it ignores, and its rules and schemas, compiled when they are first needed. */
export class Project {
  readonly config: Config;
  readonly rules: CompiledRules;
  readonly access: Access;
  private readonly ignored = new GlobIndex<true>();
  private readonly id = made++;

  /** `schema` is the URL of the one given on the command line. `unsaved` stands in for one of the config's files. */
  constructor(
    private readonly files: Files,
    file: string | undefined,
    private readonly boundary: Boundary,
    readonly schema: string | undefined,
    unsaved?: Resource,
  ) {
    this.config = new Config(file, (path) => (path === unsaved?.file ? unsaved : this.reach(path)));
    this.rules = new CompiledRules(this.config);
    this.access = new Access(files, this.config, boundary, schema);
    for (const globs of this.config.ignore) this.ignored.add(globs, true);
  }

  get faults(): SetupFault[] {
    return [...this.config.faults, ...this.rules.faults];
  }

  ignores(file: string): boolean {
    return this.ignored.has(file);
  }

  /** Whether all below a folder is ignored, so that a walk need not enter it. */
  ignoresFolder(folder: string): boolean {
    return this.ignored.has(folder) && !this.config.ignore.some(({ globs }) => globs.some(isNegated));
  }

  format(file: string, languageId?: string): FormatName | undefined {
    return this.config.formats.matches(file).at(-1) ?? formatOf(file, languageId);
  }

  /** A schema that the config or the command line names. */
  namedSchema(url: string): LoadedSchema | Unavailable {
    return this.files.memo(`named ${this.id} ${url}`, () => {
      this.dependOnConfig();
      return loadSchema(url, url, this.access, (resource, language) =>
        language === "DTD" ? this.access : this.access.forNamedSchema(resource.file),
      );
    });
  }

  /** A schema that the document at `base` names. */
  referredSchema(reference: string, base: string): LoadedSchema | Unavailable {
    // Documents that name one schema by different paths share it; a message repeats the path as it was written.
    const url = hasScheme(reference) ? reference : resolveUrl(reference, base)?.href;
    const loaded = this.files.memo(`referred ${this.id} ${url ?? reference}`, () => {
      this.dependOnConfig();
      return loadSchema(reference, base, this.access);
    });
    const read = "cause" in loaded ? this.access.read(reference, base) : undefined;
    return read && "cause" in read ? read : loaded;
  }

  /** The project that `config` would make if `file` held `text`. */
  draft(file: string, text: string, config: string | undefined): Project {
    return new Project(this.files, config, this.boundary, undefined, { url: pathToFileURL(file).href, file, text });
  }

  /** The faults of the config as it would be if `file` held `text`, those of its `schemas` entries included. */
  review(file: string, text: string): SetupFault[] {
    const draft = this.draft(file, text, this.config.file);
    const entries = draft.config.schemas.flatMap((entry) => draft.entryFaults(entry));
    return [...draft.faults, ...entries].filter(({ place }) => place.resource.file === file);
  }

  /** What is wrong with a `schemas` entry, as far as can be told without compiling its schema. */
  private entryFaults({ url, place }: SchemaEntry): SetupFault[] {
    if (isMetaSchema(url)) return [];
    const read = this.access.read(url, url);
    if ("cause" in read) return [faultOf(read, place)];
    const message = unsupported(languageByName(read.file) ?? "DTD");
    return message ? [{ place, severity: "error", message }] : [];
  }

  /** Makes a memo go when the config changes, as nothing will ask for it again. */
  private dependOnConfig(): void {
    for (const source of this.config.sources) this.files.exists(source);
  }

  private reach(file: string): Resource | Unavailable {
    const url = pathToFileURL(file).href;
    const { folders, restricted } = this.boundary;
    const allowed = !restricted || isInside(shipped("languages"), dirname(file)) || isWithin(this.files, folders, file);
    return allowed ? readResource(this.files, file, url) : refusal(url, file, true);
  }
}
