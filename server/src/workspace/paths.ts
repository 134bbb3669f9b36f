import { isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** Whether `path` is `folder` or lies below it, judged by their names alone. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The way from `folder` to `path`, with `/` between its steps on every platform. */
export function slashed(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}

/** One text for all the ways to write a path: accents in one form, and on Windows, letters in one case. */
export function spelling(path: string): string {
  return sep === "\\" ? path.normalize().toLowerCase() : path.normalize();
}

/** Whether a reference starts with a URL scheme. A Windows drive letter is none. */
export function hasScheme(reference: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(reference);
}

/** A reference as a URL, perhaps a relative one. People write paths there, with a drive or with a bare `%`. */
export function asUrl(reference: string): string {
  if (hasScheme(reference)) return reference;
  return reference.replace(/%(?![\da-f]{2})/gi, "%25").replace(/^[a-z]:[\\/]/i, "file:///$&");
}

export function withoutFragment(url: string): string {
  return url.replace(/#.*/s, "");
}

/** The path that a `file:` URL names; undefined for any other URL. */
export function localPath(url: string): string | undefined {
  try {
    return resolve(fileURLToPath(url));
  } catch {
    return undefined;
  }
}
