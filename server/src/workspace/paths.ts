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

/** Whether a reference starts with a URL scheme. A Windows drive letter is none. */
export function hasScheme(reference: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(reference);
}

/** `reference` resolved against `base`; undefined where that gives no URL. */
export function resolveUrl(reference: string, base?: string): URL | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base) : undefined;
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
