import { basename, dirname, extname } from "node:path";
import type { FormatName } from "../formats/format.ts";

const EXTENSIONS: Record<FormatName, string> = {
  json: "json geojson jsonld webmanifest sarif har",
  jsonc: "jsonc code-workspace code-snippets",
  xml: "xml xhtml svg rng xsd xsl xslt sch dita ditamap dbk rss atom wsdl xlf xliff xaml csproj fsproj vbproj resx opf gpx kml",
  yaml: "yaml yml",
  toml: "toml",
  html: "html htm",
  markdown: "md markdown",
};

export const FORMAT_NAMES = Object.keys(EXTENSIONS) as FormatName[];

const BY_EXTENSION = new Map<string, FormatName>(
  FORMAT_NAMES.flatMap((format) =>
    EXTENSIONS[format].split(" ").map((extension) => [`.${extension}`, format] as const),
  ),
);

const BY_LANGUAGE = new Map<string, FormatName>([
  ...FORMAT_NAMES.map((format) => [format, format] as const),
  ["xsl", "xml"],
  ["xslt", "xml"],
  ["svg", "xml"],
  ["dockercompose", "yaml"],
  ["github-actions-workflow", "yaml"],
]);

/** The `.json` files whose own tools accept comments and trailing commas. */
const COMMENTED_FILES =
  /^(([jt]sconfig|appsettings)([.-].*)?|.*\.tsconfig|\.?devcontainer|devcontainer-feature|\.eslintrc|\.babelrc|babel\.config|tslint|typedoc|api-extractor|deno|turbo|rush|launchsettings|\.?cspell|(.*-)?language-configuration|.*-(color|icon)-theme)\.json$/;
const COMMENTED_FOLDERS = new Set([".vscode", ".devcontainer", ".zed"]);

/** A file's format by its name, else by an editor's language id. An editor may also tell JSONC from JSON. */
export function formatOf(file: string | undefined, languageId = ""): FormatName | undefined {
  const byLanguage = BY_LANGUAGE.get(languageId.split(".")[0]);
  if (file === undefined) return byLanguage;
  const name = basename(file).toLowerCase();
  const format = BY_EXTENSION.get(extname(name)) ?? byLanguage;
  if (format !== "json") return format;
  const commented = COMMENTED_FILES.test(name) || COMMENTED_FOLDERS.has(basename(dirname(file)));
  return commented || byLanguage === "jsonc" ? "jsonc" : "json";
}

/** Whether a format holds JSON's data model, and not markup. */
export function holdsData(format: FormatName): boolean {
  return format !== "xml" && format !== "html" && format !== "markdown";
}
