import { createHash } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { Resolver } from "../support/resource.ts";
import { code } from "../support/wording.ts";
import { withCatalogEntries } from "./catalog-edit.ts";
import { CONFIG_NAME } from "./config.ts";
import { decode } from "./decoding.ts";
import { DOWNLOAD_LIMITS, download } from "./download.ts";
import { readText, realPath, unread } from "./files.ts";
import { isInside, slashed } from "./paths.ts";
import { extensionByLook, languageByName, loadSchema } from "./schema-loading.ts";
import type { Workspace } from "./workspace.ts";

interface Fetched {
  /** The config that got the entries. It is created where there was none. */
  readonly config: string;
  readonly saved: { readonly url: string; readonly file: string }[];
  readonly failures: { readonly url: string; readonly message: string }[];
}

/**
 * Downloads schemas, with all that they refer to, and adds them to the `catalog` of the config that applies to
 * `document`. The workspace is told of what changes.
 */
export async function fetchSchemas(
  workspace: Workspace,
  document: string,
  urls: readonly string[],
  limits = DOWNLOAD_LIMITS,
): Promise<Fetched> {
  const folder = dirname(document);
  const home = workspace.options.roots.findLast((root) => isInside(root, folder)) ?? folder;
  const config = workspace.project(folder).config.file ?? join(home, CONFIG_NAME);
  const fetched: Fetched = { config, saved: [], failures: [] };
  const fail = (url: string, reason: string) => {
    fetched.failures.push({ url, message: `${code(url, 200)} was not downloaded: ${reason}.` });
  };
  /** By the URL that was asked for, the other one that answered. */
  const moved = new Map<string, string>();
  const tried = new Set<string>();

  for (;;) {
    const wanted = [...missingUrls(workspace, folder, urls)].filter((url) => !tried.has(url));
    if (wanted.length === 0) return fetched;
    const bodies = new Map<string, Buffer>();
    for (const url of wanted) {
      tried.add(url);
      if (workspace.options.restricted) fail(url, "the workspace is not trusted");
      else if (tried.size > limits.files) fail(url, `one run takes ${limits.files} files at most`);
      else {
        let result = await download(url, limits);
        const beside = "reason" in result ? besideMoved(url, moved) : undefined;
        if (beside) result = await download(beside, limits);
        if ("reason" in result) fail(url, result.reason);
        else {
          bodies.set(url, result.bytes);
          if (result.url !== url) moved.set(url, result.url);
        }
      }
    }
    if (bodies.size === 0) return fetched;
    const saved = [...bodies].map(([url, bytes]) => ({
      url,
      bytes,
      file: join(dirname(config), localName(url, bytes)),
    }));
    const trouble = save(config, saved);
    for (const { url, file } of saved) {
      if (trouble) fail(url, trouble);
      else fetched.saved.push({ url, file });
      workspace.invalidate(file);
    }
    workspace.invalidate(config);
  }
}

/** The remote files that compiling these schemas asks for and cannot have. */
function missingUrls(workspace: Workspace, folder: string, urls: readonly string[]): Set<string> {
  const { access } = workspace.project(folder);
  const missing = new Set<string>();
  const resolver: Resolver = {
    read(reference, base, publicId) {
      const read = access.read(reference, base, publicId);
      if ("cause" in read && read.cause === "remote") missing.add(read.url);
      return read;
    },
  };
  for (const url of urls) loadSchema(url, url, resolver);
  return missing;
}

/** Where `url` is if it moved along with the last schema from its site that was redirected. */
function besideMoved(url: string, moved: ReadonlyMap<string, string>): string | undefined {
  const { origin, pathname, search } = new URL(url);
  const move = [...moved].findLast(([from]) => new URL(from).origin === origin);
  if (!move) return undefined;
  const beside = new URL(`./${posix.relative(new URL(".", move[0]).pathname, pathname)}${search}`, move[1]).href;
  return beside === url ? undefined : beside;
}

/** A path below `.hedgerow/schemas` that is safe on every file system, and that no other URL has. */
function localName(url: string, bytes: Buffer): string {
  const { hostname, pathname } = new URL(url);
  const safe = (text: string) => text.replace(/[^a-z\d_-]+/gi, "-").slice(0, 60);
  const { name, ext } = posix.parse(pathname);
  const known = languageByName(pathname) !== undefined || /^\.(ent|mod|xml)$/i.test(ext);
  const extension = known ? ext.toLowerCase() : extensionByLook(decode(bytes, undefined).text);
  const hash = createHash("sha256").update(url).digest("hex").slice(0, 10);
  return join(".hedgerow", "schemas", `${safe(hostname)}_${safe(name)}_${hash}${extension}`);
}

/** Writes the files, then their entries. It gives the reason where it cannot. */
function save(config: string, files: readonly { url: string; file: string; bytes: Buffer }[]): string | undefined {
  const home = dirname(config);
  const read = readText(config, "yaml");
  const old = "reason" in read ? (read.cause === "missing" ? decode(new Uint8Array(), "yaml") : undefined) : read;
  const entries = files.map(({ url, file }) => [url, slashed(home, file)] as const);
  const text = old && !old.fault && !old.encoding.startsWith("utf-32") && withCatalogEntries(old.text, entries);
  if (!old || !text) return `its \`catalog\` entry cannot be added to ${code(config, 200)}; mend that file first`;
  const bytes = Buffer.from((old.marked ? "\ufeff" : "") + text, old.encoding === "utf-8" ? "utf8" : "utf16le");

  try {
    for (const path of [join(home, ".hedgerow"), dirname(files[0].file), config]) {
      if (realPath(path) !== path && !isInside(realPath(home), realPath(path))) {
        return `${code(path, 200)} is a link to a place outside the workspace`;
      }
    }
    mkdirSync(dirname(files[0].file), { recursive: true });
    for (const { file, bytes } of files) {
      // A link that has the file's name is replaced, not followed.
      rmSync(file, { force: true });
      writeFileSync(file, bytes, { flag: "wx" });
    }
    writeFileSync(config, old.encoding === "utf-16be" ? bytes.swap16() : bytes, {
      flag: "reason" in read ? "wx" : "w",
    });
    return undefined;
  } catch (error) {
    return `it cannot be saved, as ${unread(error).reason}`;
  }
}
