import type { SetupFault } from "../checker/check.ts";
import { Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { Resource } from "../support/resource.ts";
import { resolveUrl } from "../support/resource.ts";
import type { Catalog } from "./catalog.ts";
import type { Reach } from "./config.ts";
import { ConfigFile } from "./config-file.ts";
import { localPath } from "./paths.ts";

type Adder = "addUrl" | "addPrefix" | "addSuffix" | "addPublicId";

/** By element: the attribute that is matched, the one that names the copy, and the kind of entry. */
const ENTRIES = new Map<string, readonly [key: string, target: string, add: Adder]>([
  ["system", ["systemId", "uri", "addUrl"]],
  ["uri", ["name", "uri", "addUrl"]],
  ["public", ["publicId", "uri", "addPublicId"]],
  ["rewriteSystem", ["systemIdStartString", "rewritePrefix", "addPrefix"]],
  ["rewriteURI", ["uriStartString", "rewritePrefix", "addPrefix"]],
  ["systemSuffix", ["systemIdSuffix", "uri", "addSuffix"]],
  ["uriSuffix", ["uriSuffix", "uri", "addSuffix"]],
]);
const LINKS = new Set(["nextCatalog", "delegatePublic", "delegateSystem", "delegateURI"]);

/** Adds the entries of an OASIS XML catalog, and of the catalogs that it leads to. Of equal entries the first wins. */
export function readXmlCatalog(first: Resource, catalog: Catalog, reach: Reach, faults: SetupFault[]): void {
  const queue = new Map([[first.file, first]]);
  const entries: [add: Adder, key: string, target: string][] = [];
  for (const resource of queue.values()) {
    const file = new ConfigFile(resource, faults, "xml");
    const { forest } = file.document;
    const bases = new Map<NodeId, string>();
    for (let node = file.root; node !== NONE; node = forest.following(node)) {
      if (forest.kind[node] !== Kind.Element) continue;
      const attribute = (name: string) => forest.value(forest.child(node, name));
      const name = forest.names.local(forest.name[node]);
      if (forest.parent[node] === file.root && name !== "catalog") {
        file.refuse(node, "This is not an OASIS XML catalog, whose root element is `catalog`.", "head");
        break;
      }
      const outer = bases.get(forest.parent[node]) ?? resource.url;
      const base = resolveUrl(attribute("xml:base"), outer)?.href ?? outer;
      bases.set(node, base);

      const entry = ENTRIES.get(name);
      if (entry) {
        const [key, target] = [attribute(entry[0]), resolveUrl(attribute(entry[1]), base)];
        if (key !== "" && attribute(entry[1]) !== "" && target) entries.push([entry[2], key, target.href]);
        else file.refuse(node, `\`${name}\` needs the attributes \`${entry[0]}\` and \`${entry[1]}\`.`, "head");
      } else if (LINKS.has(name)) {
        // The standard has a catalog that cannot be read passed over.
        const path = localPath(resolveUrl(attribute("catalog"), base)?.href ?? "");
        const next = path === undefined || queue.has(path) ? undefined : reach(path);
        if (next && "text" in next) queue.set(next.file, next);
      }
    }
  }
  for (const [add, key, target] of entries.reverse()) catalog[add](key, target);
}
