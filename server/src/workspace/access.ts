import { basename } from "node:path";
import type { Place, SetupFault } from "../checker/check.ts";
import type { Resolver, Resource, Unavailable } from "../support/resource.ts";
import { resolveUrl } from "../support/resource.ts";
import { code } from "../support/wording.ts";
import type { Config } from "./config.ts";
import { formatOf } from "./file-formats.ts";
import type { Files } from "./files.ts";
import { asUrl, hasScheme, isInside, localPath, withoutFragment } from "./paths.ts";

/** The folders that documents may make us read. In restricted mode not even a config reaches beyond them. */
export interface Boundary {
  readonly folders: readonly string[];
  readonly restricted: boolean;
}

interface Undecodable extends Unavailable {
  readonly fault: SetupFault;
}

/** Whether a file lies in one of the folders, by its name and by where its symbolic links lead. */
export function isWithin(files: Files, folders: readonly string[], file: string): boolean {
  // The name is judged first, since merely looking at a network share's path opens a connection.
  const named = folders.some((folder) => isInside(folder, file) || isInside(files.real(folder), file));
  if (!named || !files.exists(file)) return named;
  return folders.some((folder) => isInside(files.real(folder), files.target(file)));
}

/** Reads a file that may be read. `shown` is how a message names it. */
export function readResource(files: Files, file: string, url: string, shown = basename(file)): Resource | Unavailable {
  // While the file stays the same, so does the object: caches may be keyed by it.
  return files.memo(`resource ${JSON.stringify([file, url, shown])}`, () => readAfresh(files, file, url, shown));
}

function readAfresh(files: Files, file: string, url: string, shown: string): Resource | Unavailable {
  files.target(file);
  const read = files.read(file, formatOf(file) ?? (/\.rnc$/i.test(file) ? undefined : "xml"));
  if ("reason" in read) {
    const advice = read.cause === "missing" ? " Check the path." : "";
    const message = `${code(shown, 120)} cannot be read: ${read.reason}.${advice}`;
    return { url, cause: read.cause === "missing" ? "missing" : "unreadable", message };
  }
  if (!read.fault) return { url, file, text: read.text };
  const { from, to, message } = read.fault;
  const line = read.text.slice(0, from).split(/\r\n?|\n/).length;
  const undecodable: Undecodable = {
    url,
    cause: "unreadable",
    message: `${code(shown, 120)} cannot be read at line ${line}. ${message}`,
    fault: { place: { resource: { url, file, text: read.text }, from, to }, severity: "error", message },
  };
  return undecodable;
}

/** The error for a file that a config names at `place`. Undecodable bytes are shown where they are. */
export function faultOf(unavailable: Unavailable | Undecodable, place: Place): SetupFault {
  if ("fault" in unavailable) return unavailable.fault;
  const { url, cause, message } = unavailable;
  return { place, severity: "error", message, fetch: cause === "remote" ? url : undefined };
}

export function refusal(url: string, shown: string, restricted: boolean): Unavailable {
  const advice = restricted
    ? "Trust the workspace, or move the file into it."
    : "Move it into the workspace, or name it under `schemas` or `catalog` in hedgerow.yaml.";
  return {
    url,
    cause: "outside",
    message: `${code(shown, 120)} lies outside the workspace, so it is not read. ${advice}`,
  };
}

/** Follows references through a config's catalog, to regular files in the workspace or named by the config. */
export class Access implements Resolver {
  private names: { paths: Set<string>; folders: Set<string> } | undefined;

  /** `schema` is the URL of the one given on the command line. */
  constructor(
    private readonly files: Files,
    private readonly config: Config,
    readonly boundary: Boundary,
    private readonly schema: string | undefined,
  ) {}

  read(reference: string, base: string, publicId?: string, anywhere = false): Resource | Unavailable {
    const { catalog } = this.config;
    const copy = hasScheme(reference) ? undefined : catalog.byUrl(withoutFragment(base));
    const beside = copy === undefined ? undefined : resolveUrl(reference, copy);
    // Nothing is relative to a URN, but its copy has a folder.
    const absolute = resolveUrl(asUrl(reference), base) ?? beside;
    if (!absolute) {
      const message = `${code(reference, 120)} is not a valid path or URL. Correct it.`;
      return { url: reference, cause: "missing", message };
    }
    const url = withoutFragment(absolute.href);
    const mapped = catalog.byUrl(url) ?? catalog.byUrl(reference);
    if (mapped) return this.local(mapped, url, reference, base, anywhere);

    const byId = publicId === undefined ? undefined : catalog.byPublicId(publicId);
    if (byId) return this.local(byId, byId, reference, base, anywhere);
    if (absolute.protocol === "file:") return this.local(url, url, reference, copy ?? base, anywhere);

    // The modules of a schema that a catalog maps on its own lie beside the copy.
    const module = beside && this.local(beside.href, url, reference, copy ?? base, anywhere);
    if (module && "text" in module) return module;

    const map = "map it to a local copy under `catalog` in hedgerow.yaml.";
    return /^https?:$/.test(absolute.protocol)
      ? {
          url,
          cause: "remote",
          message: `${code(url, 200)} is not available offline. Run \`hedgerow fetch\`, or ${map}`,
        }
      : { url, cause: "missing", message: `${code(url, 200)} names no file. To use it, ${map}` };
  }

  /** The resolver for a schema that the config names. One from outside the workspace is the user's own choice. */
  forNamedSchema(file: string): Resolver {
    if (isWithin(this.files, this.boundary.folders, file)) return this;
    return { read: (reference, base, publicId) => this.read(reference, base, publicId, base.startsWith("file:")) };
  }

  private local(target: string, url: string, reference: string, base: string, anywhere: boolean) {
    const file = localPath(target);
    const shown = file !== undefined && (target !== url || reference.startsWith("file:")) ? file : reference;
    if (file === undefined || !this.allows(file, base, anywhere))
      return refusal(url, reference, this.boundary.restricted);
    return readResource(this.files, file, url, shown);
  }

  private allows(file: string, base: string, anywhere: boolean): boolean {
    const { folders, restricted } = this.boundary;
    if (isWithin(this.files, folders, file)) return true;
    if (restricted) return false;
    this.names ??= this.named();
    if (anywhere || this.names.paths.has(file)) return true;
    const zones = [...this.names.paths].filter((path) => isInside(path, file));
    // A named file outside the workspace may read its neighbours, as a DTD reads its modules.
    const reader = localPath(base);
    if (reader !== undefined && !folders.some((folder) => isInside(folder, reader))) {
      zones.push(...[...this.names.folders].filter((folder) => isInside(folder, reader)));
    }
    return isWithin(this.files, zones, file);
  }

  /** The files and folders that the config names, and the folders that hold those files. */
  private named() {
    const urls = [
      ...this.config.catalog.targets(),
      ...this.config.schemas.map((entry) => entry.url),
      this.schema ?? "",
    ];
    return {
      paths: new Set(urls.flatMap((url) => localPath(url) ?? [])),
      folders: new Set(urls.flatMap((url) => localPath(resolveUrl(".", url)?.href ?? "") ?? [])),
    };
  }
}
