import fc from "fast-check";
import { Document } from "../../server/src/document/document.ts";
import { NO_NAME } from "../../server/src/document/names.ts";
import { NONE } from "../../server/src/engine/shape.ts";
import { type FormatName, formats } from "../../server/src/formats/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { dice } from "./shapes.ts";

export function openDocument(format: FormatName, text: string) {
  return finish(Document.open(text, formats[format]({ url: "file:///test" })));
}

/** All that a document knows, a line a node, fault or note, for comparing two documents. */
export function dump(document: Document) {
  const { forest } = document;
  const shown = ({ from, to }) => `${from}-${to}`;
  const depth = new Map([[NONE, -1]]);
  const lines: string[] = [];
  for (let node = forest.firstChild[NONE]; node !== NONE; node = forest.following(node)) {
    depth.set(node, depth.get(forest.parent[node]) + 1);
    const name = forest.name[node];
    const label = name === NO_NAME ? "" : `{${forest.names.namespace(name)}}${forest.nameOf(node)}`;
    const spans = ["whole", "head", "value"].map((part) => shown(document.span(node, part)));
    const value = JSON.stringify(forest.value(node));
    lines.push(`${depth.get(node)} ${forest.kind[node]}/${forest.flags[node]} ${label} ${value} ${spans.join(" ")}`);
  }
  const faults = document.faults().map((fault) => `${fault.rule} ${shown(fault)} ${fault.message}`);
  const notes = document.notes.map((note) => `${note.type} ${shown(note)} ${note.text ?? note.message}`);
  return [...lines, ...faults.sort(), ...notes.sort()].join("\n");
}

/** A document under edit. Call `loadGrammars` first. */
export class Editing {
  readonly document: Document;

  constructor(
    readonly format: FormatName,
    public text: string,
  ) {
    this.document = openDocument(format, text);
  }

  /** Changes the text without reading it, as for each of several cursors. */
  edit(from: number, to: number, text: string) {
    this.text = this.text.slice(0, from) + text + this.text.slice(to);
    this.document.edit({ from, to, text });
  }

  /** One keystroke. It returns how much text was read again, and the forest's change. */
  type(from: number, to: number, text: string) {
    const before = this.document.stats.reparsed;
    this.edit(from, to, text);
    finish(this.document.reparse());
    return { reparsed: this.document.stats.reparsed - before, change: this.document.takeChange() };
  }
}

/**
 * A random session, as batches of edits: it types snippets, deletes, copies lines and undoes, so that it passes
 * through broken states and out of them again.
 */
export function* randomEdits(start: string, snippets: readonly string[], seed: number, steps: number) {
  const roll = dice(seed);
  const history = [];
  let text = start;
  const apply = ({ from, to, text: inserted }) => {
    const undo = { from, to: from + inserted.length, text: text.slice(from, to) };
    text = text.slice(0, from) + inserted + text.slice(to);
    return undo;
  };
  const lineStart = () => text.lastIndexOf("\n", roll(text.length + 1)) + 1;
  const lines = (from) => text.slice(from).match(new RegExp(`^(?:.*\\r?\\n){0,${1 + roll(4)}}`))[0];
  const invent = () => {
    const from = roll(3) ? roll(text.length + 1) : lineStart();
    const choice = roll(10);
    if (choice < 6) return { from, to: from, text: snippets[roll(snippets.length)] };
    if (choice < 8) return { from, to: Math.min(text.length, from + 1 + roll(roll(4) ? 3 : 60)), text: "" };
    const at = lineStart();
    return choice < 9
      ? { from: at, to: at, text: lines(lineStart()) }
      : { from: at, to: at + lines(at).length, text: "" };
  };
  for (let step = 0; step < steps; step++) {
    const edits = [];
    const undoing = history.length > 0 && roll(5) < history.length + 1;
    for (let count = roll(5) ? 1 : 2 + roll(2); count > 0 && (!undoing || history.length > 0); count--) {
      edits.push(undoing ? history.pop() : invent());
      const undo = apply(edits.at(-1));
      if (!undoing) history.push(undo);
    }
    // The caller says whether the text is well-formed; such a text often becomes the new base.
    if ((yield { edits, text }) && roll(2)) history.length = 0;
  }
}

function isBroken(document: Document) {
  return document.faults().some((fault) => fault.rule !== "duplicate-key");
}

/** Invariant 4 for the document alone: after any edits it equals a fresh one, or both have a syntax fault. */
export function checkSession(format: FormatName, start: string, snippets: readonly string[], seed: number) {
  const editing = new Editing(format, start);
  const steps = randomEdits(start, snippets, seed, 25);
  for (let step = steps.next(); !step.done; ) {
    const before = editing.text;
    for (const { from, to, text } of step.value.edits) editing.edit(from, to, text);
    finish(editing.document.settle());
    editing.document.takeChange();
    const fresh = openDocument(format, editing.text);
    const [live, wanted] = [editing.document, fresh].map((document) =>
      isBroken(fresh) ? [`broken: ${isBroken(document)}`] : [...dump(document).split("\n"), "the end"],
    );
    const line = wanted.findIndex((each, index) => each !== live[index]);
    if (line >= 0) {
      const story = `${JSON.stringify(step.value.edits)} on ${JSON.stringify(before)}`;
      throw new Error(`After ${story}\n  live:  ${live[line]}\n  fresh: ${wanted[line]}`);
    }
    step = steps.next(!isBroken(fresh));
  }
}

export function checkRandomEdits({ format, texts, snippets, runs = 100, seed = 4 }) {
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.noShrink(fc.integer()), (start, session) =>
      checkSession(format, start, snippets, session),
    ),
    { seed, numRuns: runs },
  );
}
