import type { Resolver, Resource } from "../../support/resource.ts";
import { code } from "../../support/wording.ts";
import type { EntityDeclaration } from "./dtd/model.ts";

/** Why an external entity could not be read, and the URL that `hedgerow fetch` could get it from. */
export interface Unread {
  readonly message: string;
  readonly fetch?: string;
}

export function readExternal(entity: EntityDeclaration, resolver: Resolver | undefined): Resource | Unread {
  const { systemId = "", base, publicId } = entity;
  const result = resolver?.read(systemId, base, publicId);
  if (!result) return { message: `${code(systemId)} is not read here, so what it holds is not checked.` };
  if (!("cause" in result)) return result;
  return result.cause === "remote" ? { message: result.message, fetch: result.url } : { message: result.message };
}
