import { isDeepStrictEqual } from "node:util";
import type { Resolver, Resource, Unavailable } from "../../../support/resource.ts";
import type { ReadOptions } from "../../format.ts";
import type { Dtd } from "./model.ts";
import { DtdParser } from "./parser.ts";
import { Scanner } from "./scanner.ts";

/** A DTD that was read, with every file that was asked for on the way and the answer. */
interface Cached {
  readonly dtd: Dtd;
  readonly url: string;
  readonly reads: { reference: string; base: string; publicId?: string; result: Resource | Unavailable }[];
}

const MOST_CACHED = 8;
/** The most recently used is last. */
const cache = new Map<string, Cached>();

/**
 * The DTD of a DOCTYPE, given its whole text. Documents in one folder with the same DOCTYPE get the same object, as
 * long as their resolvers give the same files.
 */
export function readDoctype(doctype: string, { url, resolver }: ReadOptions): Dtd {
  // Slices of the key do not keep the document's text alive.
  const key = [url.slice(0, url.lastIndexOf("/") + 1), resolver !== undefined, doctype].join("\n");
  let cached = cache.get(key);
  if (!cached || !stillHolds(cached, url, resolver)) {
    const reads: Cached["reads"] = [];
    const recorder: Resolver | undefined = resolver && {
      read(reference, base, publicId) {
        const result = resolver.read(reference, base, publicId);
        reads.push({ reference, base, publicId, result });
        return result;
      },
    };
    const input = {
      text: key.slice(-doctype.length),
      at: 0,
      outer: undefined,
      base: url,
      external: false,
      whole: true,
    };
    cached = { dtd: new DtdParser(new Scanner(input, recorder)).parse("doctype"), url, reads };
  }
  cache.delete(key);
  cache.set(key, cached);
  if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value as string);
  return cached.dtd;
}

function stillHolds(cached: Cached, url: string, resolver: Resolver | undefined): boolean {
  return cached.reads.every(({ reference, base, publicId, result }) =>
    isDeepStrictEqual(resolver?.read(reference, base === cached.url ? url : base, publicId), result),
  );
}

/** The DTD in a file of its own. */
export function readDtd(resource: Resource, resolver: Resolver): Dtd {
  const input = {
    text: resource.text,
    at: 0,
    outer: undefined,
    resource,
    base: resource.url,
    external: true,
    whole: true,
  };
  return new DtdParser(new Scanner(input, resolver)).parse("file");
}
