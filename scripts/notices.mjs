import fs from "node:fs";
import path from "node:path";

/** The licences of the packages that these bundled source files come from, as one text. */
export function notices(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const entries = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|third-?party)/i.test(file));
    const texts = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  const opening = "Hedgerow's bundles hold code and data from these packages.";
  return `${[opening, ...new Set(entries.sort())].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
