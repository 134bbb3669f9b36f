import fc from "fast-check";
import { expect } from "vitest";
import { subjectOf } from "../../server/src/checker/subject.ts";
import { Document } from "../../server/src/document/document.ts";
import { formats } from "../../server/src/formats/index.ts";
import { readDoctype } from "../../server/src/formats/xml/dtd/index.ts";
import { compileDtd } from "../../server/src/schemas/dtd/index.ts";
import { compileRelaxNg } from "../../server/src/schemas/relaxng/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { randomEdits } from "./editing.ts";

export function resourceOf(file: string, text: string) {
  return { url: `file:///${file}`, file, text };
}

/** A resolver over texts in memory. */
export function resolverOf(files: Record<string, string> = {}) {
  return {
    read(reference: string, base: string) {
      const url = new URL(reference, base).href;
      const file = url.slice("file:///".length);
      if (!url.startsWith("file:")) return { url, cause: "remote", message: `${url} is not downloaded.` };
      return file in files ? resourceOf(file, files[file]) : { url, cause: "missing", message: `${file} is missing.` };
    },
  };
}

/** Compiles RELAX NG in either syntax. */
export function relaxNg(text: string, files: Record<string, string> = {}) {
  return compileRelaxNg(resourceOf("schema", text), resolverOf(files));
}

/** An XML document under edit with one schema resident on it: by default, its DOCTYPE. Call `loadGrammars` first. */
export class Validating {
  readonly document: Document;
  readonly schema;
  readonly check;
  private readonly subject;

  constructor(
    public text: string,
    schema = undefined,
    files: Record<string, string> = {},
  ) {
    const options = { url: "file:///document.xml", resolver: resolverOf(files) };
    this.document = finish(Document.open(text, formats.xml(options)));
    const note = this.document.notes.find(({ type }) => type === "doctype");
    const dtd = note && readDoctype(note.text, options);
    const unparsed = [...(dtd?.entities.values() ?? [])].filter(({ notation }) => notation).map(({ name }) => name);
    this.schema =
      schema ?? compileDtd(dtd, { resource: resourceOf("document.xml", text), from: note.from, to: note.to });
    this.subject = { ...subjectOf(this.document, "xml", true), unparsedEntities: new Set(unparsed) };
    this.document.takeChange();
    this.check = this.schema.attach && finish(this.schema.attach(this.subject));
  }

  apply(edits) {
    for (const { from, to, text } of edits) {
      this.text = this.text.slice(0, from) + text + this.text.slice(to);
      this.document.edit({ from, to, text });
    }
    finish(this.document.reparse());
    finish(this.document.settle());
    this.check.update(this.subject.hierarchy.update(this.document.takeChange()));
  }

  /** The findings in the order of the text, with spans in place of nodes. */
  findings() {
    return this.check
      .findings(Number.POSITIVE_INFINITY)
      .map(({ node, onValue, related, ...finding }) => ({
        ...finding,
        ...this.document.span(node, onValue ? "value" : "head"),
        related: related?.map((other) => this.document.span(other.node, "head").from),
      }))
      .sort((a, b) => a.from - b.from || (a.message < b.message ? -1 : 1));
  }

  /** How many calls of the walker one edit and its findings take, and how many findings there then are. */
  cost(from: number, to: number, text: string) {
    const before = this.check.stats.work;
    this.apply([{ from, to, text }]);
    const found = this.findings().length;
    return { work: this.check.stats.work - before, found };
  }
}

const CARETS = /^ *\^+ /;

/** Compares a fixture, whose lines of carets give a range and a message, with what `find` makes of its text. */
export function checkCarets(fixture: string, find: (text: string) => { from: number; to: number; message: string }[]) {
  const lines = fixture.split("\n").filter((line) => !CARETS.test(line));
  const found = find(lines.join("\n"));
  let start = 0;
  const shown = lines.flatMap((line) => {
    const here = found.filter(({ from }) => from >= start && from <= start + line.length);
    const marks = here.map(
      ({ from, to, message }) =>
        `${" ".repeat(from - start)}${"^".repeat(Math.max(1, Math.min(to, start + line.length) - from))} ${message}`,
    );
    start += line.length + 1;
    return [line, ...marks];
  });
  expect(shown.join("\n")).toBe(fixture);
}

/** Invariant 4: under random edits, a well-formed text has the findings that a fresh schema gives a fresh document. */
export function checkLiveEqualsFresh({ compile, text: start, snippets, runs }) {
  let compared = 0;
  let flagged = 0;
  const shared = compile();
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (session) => {
      const live = new Validating(start, shared);
      const steps = randomEdits(start, snippets, session, 30);
      for (let step = steps.next(); !step.done; ) {
        const story = `${JSON.stringify(step.value.edits)} on ${JSON.stringify(live.text)}`;
        live.apply(step.value.edits);
        const findings = live.findings();
        const wellFormed = live.document.faults().length === 0;
        if (wellFormed) {
          expect(findings, story).toEqual(new Validating(live.text, compile()).findings());
          compared++;
          if (findings.length > 0) flagged++;
        }
        step = steps.next(wellFormed);
      }
    }),
    { seed: 7, numRuns: runs },
  );
  expect(flagged).toBeGreaterThan(runs);
  expect(compared).toBeGreaterThan(flagged);
}
