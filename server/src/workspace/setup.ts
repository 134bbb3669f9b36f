import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import type { SetupFault, Severity } from "../checker/check.ts";
import type { FormatName } from "../formats/format.ts";
import type { Rule } from "../rules/index.ts";
import type { Resolver, Resource, Unavailable } from "../support/resource.ts";
import { faultOf } from "./access.ts";
import { isNamedAsConfig } from "./config.ts";
import type { Dependencies, Files } from "./files.ts";
import type { Project } from "./project.ts";
import type { LoadedSchema } from "./schema-loading.ts";

export interface AppliedSchema extends LoadedSchema {
  /** Why it applies, as a phrase that follows "named by". */
  readonly reason: string;
}

/** All that one document is checked against, and its way to the files that it names. */
export class Setup implements Resolver {
  readonly url: string;
  readonly rules: readonly Rule[];
  /** The schemas that the config or the command line gives it. */
  readonly schemas: AppliedSchema[] = [];
  /** Whether one was given, usable or not. What the document names then does not count. */
  readonly overridesDocument: boolean;
  /** Whether the document is itself a config. Rules and schemas are not meant for it. */
  readonly isConfig: boolean;
  private readonly entryFaults: SetupFault[] = [];

  /** `seen` holds the files that were read to find `project`. */
  constructor(
    readonly file: string,
    readonly format: FormatName,
    private readonly project: Project,
    private readonly files: Files,
    private readonly seen: Dependencies,
  ) {
    this.url = pathToFileURL(file).href;
    this.isConfig = project.config.sources.has(file);
    const exempt = this.isConfig || isNamedAsConfig(file);
    this.rules = exempt ? [] : project.rules.forFile(file);
    const entries = exempt ? [] : project.config.schemasByFile.matches(file);
    const { schema } = project;
    this.overridesDocument = schema !== undefined || entries.length > 0;
    if (schema !== undefined) {
      const loaded = this.recorded(() => project.namedSchema(schema));
      if ("schema" in loaded && !exempt && loaded.file !== file) this.schemas.push({ ...loaded, reason: "`--schema`" });
      return;
    }
    for (const entry of entries) {
      const loaded = this.recorded(() => project.namedSchema(entry.url));
      if ("cause" in loaded) this.entryFaults.push(faultOf(loaded, entry.place));
      else if (!this.schemas.some((other) => other.schema === loaded.schema)) {
        this.schemas.push({ ...loaded, reason: `\`schemas\` in ${basename(entry.place.resource.file)}` });
      }
    }
  }

  /** The config that applies, if there is one. */
  get config(): string | undefined {
    return this.project.config.file;
  }

  /** The ids of all the config's rules, whether or not they apply here. */
  get ruleIds(): Iterable<string> {
    return this.project.config.rules.keys();
  }

  /** The severity that the config gives built-in findings with this id, if any. */
  severityOf(id: string): Severity | "off" | undefined {
    return this.project.config.severities.get(id);
  }

  /** The faults of the config and its rules. Each schema holds its own. */
  get faults(): SetupFault[] {
    return [...this.project.faults, ...this.entryFaults];
  }

  /** The paths, missing ones too, whose change would make it `stale`. They grow as the document names files. */
  get dependencies(): Iterable<string> {
    return this.seen.keys();
  }

  get stale(): boolean {
    return this.files.outdated(this.seen);
  }

  read(reference: string, base: string, publicId?: string): Resource | Unavailable {
    return this.recorded(() => {
      const { access } = this.project;
      const read = access.read(reference, base, publicId);
      if ("text" in read) return read;
      // A DOCTYPE that names the configured DTD by an address that cannot be had still gets its entities.
      const name = read.url.slice(read.url.lastIndexOf("/") + 1);
      const given = this.schemas.find(({ language, file }) => language === "DTD" && file && basename(file) === name);
      return given?.file ? access.read(pathToFileURL(given.file).href, base) : read;
    });
  }

  /** The schema at a reference in the document. */
  schemaAt(reference: string): LoadedSchema | Unavailable {
    return this.recorded(() => this.project.referredSchema(reference, this.url));
  }

  /** For a config: the faults that it would have with this text. */
  review(text: string): SetupFault[] {
    return this.recorded(() => this.project.review(this.file, text));
  }

  private recorded<Value>(compute: () => Value): Value {
    return this.files.record(this.seen, compute);
  }
}
