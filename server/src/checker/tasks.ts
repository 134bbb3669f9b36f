import { basename } from "node:path";
import type { Rule } from "../rules/index.ts";
import { attachRules } from "../rules/index.ts";
import { code } from "../support/wording.ts";
import { holdsData } from "../workspace/file-formats.ts";
import type { Setup } from "../workspace/setup.ts";
import type { Associations } from "./association.ts";
import { DuplicateKeys } from "./duplicate-keys.ts";
import type { Task } from "./resident.ts";
import type { Suppressions } from "./suppressions.ts";

/** The checks that a document should have as it stands. */
export function tasksFor(setup: Setup, associations: Associations, suppressions: Suppressions): Task[] {
  const tasks: Task[] = [];
  if (holdsData(setup.format) && setup.severityOf("duplicate-key") !== "off") {
    const muted = suppressions.mutes("duplicate-key");
    tasks.push({ key: DuplicateKeys, title: "for duplicate keys", attach: DuplicateKeys.attach, muted });
  }

  const unparsedEntities = associations.doctype?.unparsedEntities;
  for (const { schema, file, covers } of associations.applied) {
    const { attach } = schema;
    if (!attach || setup.severityOf("schema") === "off") continue;
    tasks.push({
      key: schema,
      title: file === undefined ? "against the schema" : `against ${code(basename(file))}`,
      attach: (subject) => attach({ ...subject, unparsedEntities }),
      muted: suppressions.mutes("schema"),
      covers,
    });
  }

  // A rule that is suppressed throughout runs apart, so that its findings are never listed.
  const heard = setup.rules.filter((rule) => !suppressions.mutes(rule.id));
  if (heard.length > 0) tasks.push(rulesTask(heard, false));
  for (const rule of setup.rules) if (suppressions.mutes(rule.id)) tasks.push(rulesTask([rule], true));
  return tasks;
}

function rulesTask(rules: readonly Rule[], muted: boolean): Task {
  const key = rules.map((rule) => rule.id).join("\n");
  return { key, title: "the rules", attach: (subject) => attachRules(rules, subject), muted };
}
