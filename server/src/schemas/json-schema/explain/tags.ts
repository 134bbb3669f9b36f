import type { Subschema } from "../subschema.ts";
import { memoised, type Option, tagsOf } from "./outline.ts";

/** A member, such as `type` or `kind`, that branches allow different constants for. */
interface Tag {
  /** How well it tells the branches apart. One constant a branch counts most. */
  readonly strength: number;
  /** The branches that allow only constants for it. */
  readonly tagged: ReadonlySet<Subschema>;
  readonly options: readonly Option[];
}

/** The tags of the branches of a choice, by name. */
export const tagsAmong = memoised((branches: readonly Subschema[]): ReadonlyMap<string, Tag> => {
  const byName = new Map<string, Map<Subschema, readonly Option[]>>();
  for (const branch of branches) {
    for (const [name, options] of tagsOf(branch))
      byName.set(name, (byName.get(name) ?? new Map()).set(branch, options));
  }
  const tags = new Map<string, Tag>();
  for (const [name, byBranch] of byName) {
    const sets = [...byBranch.values()];
    if (new Set(sets.map((options) => options.map(({ phrase }) => phrase).join())).size < 2) continue;
    const strength = sets.length + sets.filter((options) => options.length === 1).length;
    tags.set(name, { strength, tagged: new Set(byBranch.keys()), options: sets.flat() });
  }
  return tags;
});
