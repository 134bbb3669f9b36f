import type { Link, Subschema } from "../subschema.ts";
import type { Faults } from "./faults.ts";

/** How many schemas may apply to one value, each through the one before. */
const LONGEST_CHAIN = 400;

/**
 * Cuts the links that would apply a schema to one value without end, or through too long a chain, and leads them to
 * `unknown` instead. What is left can be followed by recursion.
 */
export function cutCycles(schemas: readonly Subschema[], unknown: Subschema, faults: Faults): void {
  /** The longest chain from each finished schema; 0 while it is on the path. */
  const heights = new Map<Subschema, number>();
  for (const start of schemas) {
    if (heights.has(start)) continue;
    const path = [{ schema: start, next: 0, height: 1 }];
    heights.set(start, 0);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const link = top.schema.links.at(top.next);
      const height = link && heights.get(link.target);
      if (!link) {
        heights.set(top.schema, top.height);
        path.pop();
      } else if (height === undefined) {
        heights.set(link.target, 0);
        path.push({ schema: link.target, next: 0, height: 1 });
      } else if (height === 0) {
        const cycle = path.slice(path.findLastIndex(({ schema }) => schema === link.target));
        reportCycle(
          cycle.map(({ schema, next }) => schema.links[next]),
          faults,
        );
        link.target = unknown;
      } else if (height >= LONGEST_CHAIN) {
        faults.error(
          link.at,
          `More than ${LONGEST_CHAIN} schemas apply to one value through this one. Shorten the chain.`,
        );
        link.target = unknown;
      } else {
        top.height = Math.max(top.height, height + 1);
        top.next++;
      }
    }
  }
}

/** A cycle through a condition or an alternative is one that other validators may never enter. */
function reportCycle(cycle: readonly Link[], faults: Faults): void {
  const { at } = cycle.findLast((link) => /^\$.*ref$/i.test(link.at.name)) ?? cycle[0];
  const message = "This reference leads back to itself without entering a property or an item, so it is not followed.";
  if (cycle.every((link) => link.role === "all")) faults.error(at, message);
  else faults.warn(at, message);
}
