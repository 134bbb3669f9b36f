import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Offset } from "../document/span.ts";
import { NONE } from "../engine/shape.ts";
import type { Rule } from "../rules/index.ts";
import { shipped } from "../support/package.ts";
import { CONFIG_NAME, isNamedAsConfig, schemaUrl } from "./config.ts";
import { ConfigFile } from "./config-file.ts";
import { formatOf } from "./file-formats.ts";
import { type Dependencies, Files } from "./files.ts";
import { isInside } from "./paths.ts";
import { Project } from "./project.ts";
import { Setup } from "./setup.ts";

export interface WorkspaceOptions {
  /** The folders that documents may make us read. */
  readonly roots: readonly string[];
  /** For a workspace that is not trusted: nothing outside the roots is read, and nothing is downloaded. */
  readonly restricted?: boolean;
  /** The config of every document, in place of the nearest one. */
  readonly config?: string;
  /** The path or URL of a schema for every document, in place of any other. */
  readonly schema?: string;
}

/** Finds what each document is checked against. Paths are absolute. `loadGrammars` must have finished. */
export class Workspace {
  private files = new Files();

  constructor(private current: WorkspaceOptions) {}

  get options(): WorkspaceOptions {
    return this.current;
  }

  /** Undefined for a file that is ignored or has no known format. An untitled document has no `file`. */
  setup({ file, languageId }: { readonly file?: string; readonly languageId?: string }): Setup | undefined {
    const seen: Dependencies = new Map();
    const path = file ?? this.untitled(languageId);
    const project = this.files.record(seen, () => this.project(dirname(path)));
    const format = project.config.sources.has(path) ? "yaml" : project.format(path, languageId);
    if (!format || (file !== undefined && project.ignores(file))) return undefined;
    return new Setup(path, format, project, this.files, seen);
  }

  /** The config that applies to the files of a folder. */
  project(folder: string): Project {
    const { roots, restricted = false, schema } = this.current;
    const config = this.current.config ?? this.nearestConfig(folder);
    // A document outside the roots has its config's folder for a workspace, or else its own.
    const homes = config === undefined ? [...roots] : [...roots, dirname(config)];
    if (!homes.some((home) => isInside(home, folder))) homes.push(folder);
    const boundary = { folders: restricted ? roots : homes, restricted };
    return this.files.memo(`project ${JSON.stringify([config, boundary])}`, () => {
      return new Project(this.files, config, boundary, schema && schemaUrl(schema, resolve()));
    });
  }

  /** Takes note that a file or folder was created, changed or deleted. Setups that depend on it go stale. */
  invalidate(path: string): void {
    this.files.invalidate(path);
  }

  /** Takes other options. Every setup goes stale. */
  reset(options: WorkspaceOptions): void {
    this.current = options;
    this.files.retire();
    this.files = new Files();
  }

  /** Has `text` read in place of a file, which need not exist. */
  overlay(file: string, text: string): void {
    this.files.overlay(file, text);
  }

  /** The rule whose key is at `offset` in a config that holds `text`. */
  ruleAt(file: string, text: string, offset: Offset): Rule | undefined {
    const resource = { url: pathToFileURL(file).href, file, text };
    const config = new ConfigFile(resource, []);
    const map = config.root === NONE ? NONE : config.document.forest.child(config.root, "rules");
    const [id] =
      [...config.members(map, "")].find(
        ([, node]) => config.place(node).from <= offset && offset <= config.place(node).to,
      ) ?? [];
    if (id === undefined) return undefined;
    const draft = this.project(dirname(file)).draft(file, text, file);
    const configured = draft.config.rules.get(id);
    return configured && draft.rules.compile(configured);
  }

  private nearestConfig(folder: string): string | undefined {
    return this.files.memo(`nearest ${folder}`, () => {
      const { roots, restricted } = this.current;
      if (restricted && !roots.some((root) => isInside(root, folder))) return undefined;
      const file = join(folder, CONFIG_NAME);
      if (isNamedAsConfig(file) && this.files.exists(file)) return file;
      return dirname(folder) === folder ? undefined : this.nearestConfig(dirname(folder));
    });
  }

  /** An untitled document is checked as a file in the first root would be, or else in a folder that holds nothing. */
  private untitled(languageId: string | undefined): string {
    const format = formatOf(undefined, languageId);
    return join(this.current.roots[0] ?? shipped("untitled"), `untitled.${format === "markdown" ? "md" : format}`);
  }
}
