import { dirname, join } from "node:path";
import { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import { NONE } from "../engine/shape.ts";
import type { FormatName } from "../formats/format.ts";
import { formats } from "../formats/index.ts";
import type { Written } from "../rules/definition.ts";
import type { Rule } from "../rules/index.ts";
import { attachRules } from "../rules/index.ts";
import { finish } from "../support/job.ts";
import { code } from "../support/wording.ts";
import type { ConfiguredRule } from "../workspace/config-rules.ts";
import { isNegated } from "../workspace/globs.ts";
import type { Project } from "../workspace/project.ts";
import type { Place } from "./check.ts";
import { subjectOf } from "./subject.ts";

interface ExampleResult {
  readonly rule: string;
  readonly place: Place;
  /** A valid example with a finding is noisy; an invalid one without is missing. */
  readonly outcome: "passed" | "noisy" | "missing" | "malformed";
  readonly message: string;
}

export function runExamples(configured: ConfiguredRule, rule: Rule, project: Project): ExampleResult[] {
  const allowed = formatsOf(configured, project);
  const run = ({ text, place }: Written, valid: boolean): ExampleResult => {
    const { document, format } = read(text, allowed, place.resource.url);
    const result = (outcome: ExampleResult["outcome"], message: string) => ({ rule: rule.id, place, outcome, message });
    const [fault] = document.faults();
    if (fault) return result("malformed", `This example is not well-formed ${format.toUpperCase()}. ${fault.message}`);
    const [finding] = finish(attachRules([rule], subjectOf(document, format, false))).findings(1);
    if (finding && (valid || finding.rule !== rule.id)) {
      const { from, to } = document.span(finding.node, "head");
      const where = `on its line ${document.text.positionAt(from).line + 1}${to > from ? `, at ${code(text.slice(from, to))}` : ""}`;
      return result("noisy", `This example has a finding that it should not have, ${where}: ${finding.message}`);
    }
    if (!finding && !valid)
      return result("missing", `This invalid example, read as ${format.toUpperCase()}, has no finding.`);
    return result("passed", "");
  };
  const { valid, invalid } = configured.examples;
  return [...valid.map((example) => run(example, true)), ...invalid.map((example) => run(example, false))];
}

/** The formats that a rule's `files` name, by their extensions or by the config's `formats`. */
function formatsOf({ files, definition }: ConfiguredRule, project: Project): FormatName[] {
  const folder = files?.folder ?? dirname(definition.place.resource.file);
  return (files?.globs ?? []).flatMap((glob) => {
    const [, stem = glob, choices = ""] = /^(.*)[{(]([^{}()]*)[})]$/.exec(glob) ?? [];
    const names = isNegated(glob) ? [] : choices.split(/[,|]/).map((choice) => stem.replace(/@$/, "") + choice);
    return names.flatMap((name) => project.format(join(folder, name.replace(/\*+/g, "x"))) ?? []);
  });
}

/** Reads an example in the first format that it looks like and is well-formed in, of those that are allowed. */
function read(text: string, allowed: readonly FormatName[], url: string) {
  const looks: FormatName[] = /^\s*</.test(text)
    ? /^\s*<!doctype html/i.test(text)
      ? ["html", "xml"]
      : ["xml", "html"]
    : /^\s*(\[\[?[\w.-]+\]\]?\s*\n\s*)*[\w.-]+\s*=/.test(text)
      ? ["toml"]
      : /^\s*(\{|\[(?![^\]]*\][(:[]))/.test(text)
        ? ["json", "jsonc", "yaml", "toml"]
        : ["yaml", "markdown"];
  const fitting = allowed.length === 0 ? looks : [...looks.filter((format) => allowed.includes(format)), ...allowed];
  const readings = [...new Set(fitting)].map((format) => ({
    format,
    document: finish(Document.open(text, formats[format]({ url }))),
  }));
  // Prose is well-formed YAML too, as one string or as comments.
  const isProse = ({ forest }: Document) =>
    ![Kind.Object, Kind.Array].some((kind) => forest.kind[forest.firstChild[NONE]] === kind);
  const good = readings.find(
    ({ format, document }) => document.faults().length === 0 && !(format === "yaml" && isProse(document)),
  );
  return good ?? readings[0];
}
