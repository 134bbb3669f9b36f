import { expect } from "vitest";
import type { Check, Finding, Schema } from "../../server/src/checker/check.ts";
import { Hierarchy } from "../../server/src/engine/hierarchy.ts";
import type { FormatName } from "../../server/src/formats/index.ts";
import { compileJsonSchema } from "../../server/src/schemas/json-schema/index.ts";
import { finish } from "../../server/src/support/job.ts";
import type { Resolver } from "../../server/src/support/resource.ts";
import { Editing } from "../support/editing.ts";

const textOf = (content: unknown) => (typeof content === "string" ? content : JSON.stringify(content));

/** Compiles a schema, given as data or as text, beside other files, given by their URLs or relative paths. */
export function compile(schema: unknown, files: Record<string, unknown> = {}, file = "schema.json"): Schema {
  const resolver: Resolver = {
    read(reference, base) {
      const url = new URL(reference, base).href;
      const name = url.replace("file:///", "");
      if (name in files) return { url, file: name, text: textOf(files[name]) };
      return { url, cause: url.startsWith("file:") ? "missing" : "remote", message: `${name} cannot be had.` };
    },
  };
  return compileJsonSchema({ url: `file:///${file}`, file, text: textOf(schema) }, resolver);
}

/** A document with a schema resident on it. Call `loadGrammars` first. */
export class Session {
  readonly editing: Editing;
  readonly check: Check;
  private readonly hierarchy: Hierarchy;

  constructor(schema: Schema, text: string, format: FormatName = "json") {
    this.editing = new Editing(format, text);
    const { document } = this.editing;
    document.takeChange();
    this.hierarchy = new Hierarchy(document.forest);
    const compare = (a, b) => document.span(a, "whole").from - document.span(b, "whole").from;
    this.check = finish(
      schema.attach({ format, forest: document.forest, hierarchy: this.hierarchy, live: true, compare }),
    );
  }

  type(from: number, to: number, text: string) {
    this.check.update(this.hierarchy.update(this.editing.type(from, to, text).change));
  }

  /** Follows what has been done to the document directly. */
  follow() {
    this.check.update(this.hierarchy.update(this.editing.document.takeChange()));
  }

  /** Replaces the text by another, in one edit of the part that differs. */
  become(text: string) {
    const old = this.editing.text;
    let [from, tail] = [0, 0];
    while (from < old.length && old[from] === text[from]) from++;
    while (tail < Math.min(old.length, text.length) - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.type(from, old.length - tail, text.slice(from, text.length - tail));
  }

  span({ node, onValue }: Finding) {
    return this.editing.document.span(node, onValue ? "value" : "head");
  }

  /** The findings in the order of the text, each with its span and the text there. */
  findings(most = Infinity) {
    const placed = this.check.findings(most).map((finding) => {
      const { from, to } = this.span(finding);
      return { ...finding, from, to, text: this.editing.text.slice(from, to) };
    });
    return placed.sort((a, b) => a.from - b.from || a.message.localeCompare(b.message));
  }

  get valid() {
    return this.check.findings(Infinity).every(({ severity }) => severity !== "error");
  }
}

/** Checks a YAML text whose comment lines put carets under each finding, followed by its message. */
export function check(schema: unknown, fixture: string) {
  const indent = /^\n( *)/.exec(fixture)[1];
  const lines = fixture
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.slice(indent.length));
  const code = lines.filter((line) => !/^ *\^/.test(line));
  const compiled = compile(schema);
  expect(compiled.faults).toEqual([]);
  const findings = new Session(compiled, code.join("\n"), "yaml").findings();
  let start = 0;
  const annotated = code.flatMap((line) => {
    const [from, to] = [start, start + line.length];
    start = to + 1;
    const marks = findings
      .filter((finding) => finding.from >= from && finding.from <= to)
      .map((finding) => {
        const severity = finding.severity === "error" ? "" : `${finding.severity}: `;
        return `${" ".repeat(finding.from - from)}${"^".repeat(finding.to - finding.from)} ${severity}${finding.message}`;
      });
    return [line, ...marks];
  });
  expect(annotated.join("\n")).toBe(lines.join("\n"));
  return findings;
}
