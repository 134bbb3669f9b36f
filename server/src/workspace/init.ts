import { writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { CONFIG_NAME, packs } from "./config.ts";
import { formatOf, holdsData } from "./file-formats.ts";
import { readText, unread } from "./files.ts";
import { slashed } from "./paths.ts";
import { findDocuments } from "./walk.ts";
import { Workspace } from "./workspace.ts";

type Starter =
  | { readonly file: string; readonly created: true; readonly packs: readonly string[] }
  /** `reason` follows "It was not written:". */
  | { readonly file: string; readonly created: false; readonly reason: string };

/** How many data files, and up to what size, are looked into for signs of a pack. */
const MOST_READ = 2_000;
const LARGEST_READ = 20_000_000;

/** By pack: whether a file, by its path from the folder or by its text, is of that kind. */
const SIGNS: Record<string, (path: string, text: () => string) => boolean> = {
  html: (path) => formatOf(path) === "html",
  markdown: (path) => formatOf(path) === "markdown",
  "github-actions": (path) => /(^|\/)(\.github\/workflows\/[^/]+|action)\.ya?ml$/.test(path),
  openapi: (_, text) => /(^|[{,]\s*"|^\s*")(openapi|swagger)"?\s*:\s*["']?[23]\./m.test(text()),
  kubernetes: (_, text) => /^apiVersion:/m.test(text()) && /^kind:/m.test(text()),
};

/** Writes a hedgerow.yaml for what a folder holds. It never replaces one. `loadGrammars` must have finished. */
export function writeStarterConfig(folder: string): Starter {
  const file = join(folder, CONFIG_NAME);
  const workspace = new Workspace({ roots: [folder] });
  const { found } = findDocuments(workspace, [folder]);
  const examples = new Map<string, string>();
  let read = 0;
  for (const { file, size } of found) {
    const path = slashed(folder, file);
    let text: string | undefined;
    const lazily = () => {
      if (text !== undefined) return text;
      const wanted = holdsData(formatOf(file) ?? "xml") && size <= LARGEST_READ && read++ < MOST_READ;
      const result = wanted ? readText(file, undefined) : undefined;
      text = result && "text" in result ? result.text : "";
      return text;
    };
    for (const [pack, fits] of Object.entries(SIGNS))
      if (!examples.has(pack) && fits(path, lazily)) examples.set(pack, path);
  }
  const chosen = packs().filter((pack) => examples.has(pack));
  const bases = chosen.map((pack) => `${pack} # for files such as ${JSON.stringify(examples.get(pack))}`);
  // The new config hides the one that has applied so far.
  const outer = workspace.project(folder).config.file;
  if (outer !== undefined) bases.push(slashed(folder, outer));
  const paths = found.map(({ file }) => slashed(folder, file));
  try {
    writeFileSync(file, starterText(bases, schemaPairs(paths)), { flag: "wx" });
    return { file, created: true, packs: chosen };
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === "EEXIST";
    const { cause, reason } = unread(error);
    return {
      file,
      created: false,
      reason: exists ? "it is there already" : cause === "missing" ? "its folder does not exist" : reason,
    };
  }
}

/** Each schema, with the documents that share its name: `app.schema.json` with `app.yaml`, `book.rng` with `book.xml`. */
function schemaPairs(paths: readonly string[]): [schema: string, documents: string[]][] {
  const byStem = new Map<string, string[]>();
  for (const path of paths) {
    const stem = basename(path, extname(path));
    if (!byStem.get(stem)?.push(path)) byStem.set(stem, [path]);
  }
  return paths.flatMap((schema) => {
    const [, stem, suffix] = /^(.+?)(\.schema\.(?:json|ya?ml)|\.rng)$/.exec(basename(schema)) ?? [];
    const fits = (path: string) => (suffix === ".rng" ? extname(path) === ".xml" : holdsData(formatOf(path) ?? "xml"));
    const documents = byStem.get(stem)?.filter(fits) ?? [];
    return documents.length > 0 ? [[schema, documents] as [string, string[]]] : [];
  });
}

function starterText(bases: readonly string[], pairs: [string, string[]][]): string {
  const quoted = (text: string) => JSON.stringify(text);
  const lines = [
    "# Hedgerow's config. Paths and globs are relative to this file.",
    "",
    `# Built-in rule packs: ${packs().join(", ")}.`,
    bases.length > 0 ? "extends:" : "extends: []",
    ...bases.map((base) => `  - ${base}`),
    "",
    "# Files to leave alone, beside those in .gitignore.",
    "ignore: []",
    "",
    "# A schema (.json .yaml .rng .rnc .dtd) for documents that do not name one themselves.",
    ...(pairs.length > 0
      ? [
          "schemas:",
          ...pairs.flatMap(([schema, files]) => [
            `  - files: [${files.map(quoted).join(", ")}]`,
            `    schema: ${quoted(schema)}`,
          ]),
        ]
      : ["# schemas:", '#   - files: "config/*.yaml"', "#     schema: schemas/config.json"]),
    "",
    "# Your own rules, and changes to those of a pack. `hedgerow tree FILE` shows what a rule sees.",
    "rules:",
    "  # no-plain-passwords:",
    '  #   files: "**/*.{json,yaml,toml}"',
    "  #   forbid: //password",
    "  #   message: Read the password from the environment.",
  ];
  return `${lines.join("\n")}\n`;
}
