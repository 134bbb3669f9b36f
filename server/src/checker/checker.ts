import type { Document } from "../document/document.ts";
import type { Span, TextEdit } from "../document/span.ts";
import type { FormatName } from "../formats/format.ts";
import type { Job } from "../support/job.ts";
import type { Resolver } from "../support/resource.ts";
import { BUILT_IN_RULES } from "../workspace/config-rules.ts";
import type { SchemaLanguage } from "../workspace/schema-loading.ts";
import type { Setup } from "../workspace/setup.ts";
import type { Place } from "./check.ts";
import { Collection } from "./collection.ts";
import { type Diagnostic, describeFault, inTextOrder, type Location, locate, type Remark } from "./diagnostic.ts";
import { misnamedConfig } from "./misnamed-config.ts";
import { type EditPath, Session } from "./session.ts";

interface Status {
  readonly format: FormatName;
  /** The config that applies, if there is one. */
  readonly config: string | undefined;
  /** The ids of its rules whose `files` match. */
  readonly rules: readonly string[];
  /** `file` is undefined for a DOCTYPE or a meta-schema. `reason` is a phrase that follows "named by". */
  readonly schemas: readonly { file: string | undefined; language: SchemaLanguage; reason: string }[];
}

export interface Stats {
  /** How many updates took each path. */
  readonly edits: Readonly<Record<EditPath, number>>;
  /** Characters parsed since the document was opened. */
  readonly reparsed: number;
  readonly clustersFormed: number;
  /** The counters of the checks that are resident now, summed by name. */
  readonly work: Readonly<Record<string, number>>;
}

/**
 * One document and all that checks it, for the editor and the command line alike.
 * A job of it must be dropped before the next `edit` or `reconfigure`; the next `update` then makes up for it.
 */
export class Checker {
  private readonly edits: Record<EditPath, number> = { unchanged: 0, relabel: 0, splice: 0, broken: 0, rebuild: 0 };
  /** The work of the sessions before this one. */
  private readonly earlier = { reparsed: 0, clustersFormed: 0 };
  private edited = false;
  private mustReopen = false;

  /** `live` is false where no edit will come. */
  static *open(text: string, setup: Setup, live = true): Job<Checker> {
    const current = { setup };
    // A reader outlives the setup that it was made with.
    const resolver: Resolver = { read: (...request) => current.setup.read(...request) };
    return new Checker(yield* Session.open(text, setup, resolver, live), current, resolver);
  }

  private constructor(
    private session: Session,
    private readonly current: { setup: Setup },
    private readonly resolver: Resolver,
  ) {}

  /** Another object may take its place at an `update` or a `settle`. */
  get document(): Document {
    return this.session.document;
  }

  get setup(): Setup {
    return this.current.setup;
  }

  edit(edit: TextEdit): void {
    this.session.suppressions.touch(edit.from);
    this.document.edit(edit);
    this.edited = true;
  }

  /** Takes the setup that replaces a stale one. The findings follow at the next `update`. */
  reconfigure(setup: Setup): void {
    // A DTD's entities and defaults are part of the forest.
    this.mustReopen ||=
      setup.format !== this.setup.format || this.document.notes.some(({ type }) => type === "doctype");
    this.current.setup = setup;
  }

  /** Brings everything up to date with the edits. */
  *update(): Job {
    const path = this.mustReopen || this.session.outgrown ? yield* this.reopen() : yield* this.advance(false);
    if (this.edited) this.edits[path]++;
    this.edited = false;
  }

  /** False while there is work for an idle moment, which may change the findings. */
  get settled(): boolean {
    return this.document.settled && !this.session.worn;
  }

  *settle(): Job {
    yield* this.update();
    if (!this.document.settled) yield* this.advance(true);
    if (this.session.worn) yield* this.reopen();
  }

  /** The document's findings as of the last finished job, in the order of the text. */
  diagnostics(most: number): { diagnostics: Diagnostic[]; more: boolean } {
    const { document, associations, suppressions, reviewed } = this.session;
    const collection = new Collection(document, this.setup, suppressions, most);
    collection.addText();
    for (const remark of associations.remarks) collection.add(remark);
    const misnamed = misnamedConfig(document, this.setup);
    if (misnamed) collection.add(misnamed);
    // The parser's own faults are there already.
    const taken = new Set(collection.remarks.map(({ from }) => from));
    for (const { place, ...fault } of reviewed) {
      if (!taken.has(place.from)) collection.add({ ...fault, rule: "setup", from: place.from, to: place.to });
    }
    for (const { place, ...fault } of associations.doctype?.schema.faults ?? []) {
      const span = this.inDoctype(place);
      if (span && !this.setup.overridesDocument) collection.add({ ...fault, ...span, rule: "setup" });
    }
    for (const resident of this.session.residents) collection.addFindings(resident);

    const known = [...BUILT_IN_RULES, ...this.setup.ruleIds];
    const remarks = [...collection.remarks, ...suppressions.warnings(collection.complete, known)];
    const more = remarks.length > most;
    // That the text is not well-formed is never what the cap cuts off.
    if (more) remarks.sort((a, b) => Number(b.rule === "syntax") - Number(a.rule === "syntax") || inTextOrder(a, b));
    const shown = (more ? remarks.slice(0, most) : remarks).sort(inTextOrder);
    return { diagnostics: shown.map((remark) => this.describe(remark)), more };
  }

  /** The faults in other files that bear on this document: its config, its rules and its schemas. */
  setupDiagnostics(): Diagnostic[] {
    const { setup } = this;
    return [...setup.faults, ...this.session.associations.applied.flatMap(({ schema }) => schema.faults)]
      .filter(({ place }) => !this.inDoctype(place) && !(setup.isConfig && place.resource.file === setup.file))
      .map(describeFault);
  }

  status(): Status {
    const { format, config, rules } = this.setup;
    const off = this.setup.severityOf("schema") === "off";
    const usable = this.session.associations.applied.filter(({ schema }) => schema.attach && !off);
    const schemas = usable.map(({ file, language, reason }) => ({ file, language, reason }));
    return { format, config, rules: rules.map(({ id }) => id), schemas };
  }

  get stats(): Stats {
    const work: Record<string, number> = {};
    for (const { check } of this.session.residents) {
      for (const [name, count] of Object.entries(check?.stats ?? {})) work[name] = (work[name] ?? 0) + count;
    }
    return {
      edits: { ...this.edits },
      reparsed: this.earlier.reparsed + this.document.stats.reparsed,
      clustersFormed: this.earlier.clustersFormed + this.session.clustersFormed,
      work,
    };
  }

  private *advance(settling: boolean): Job<EditPath> {
    try {
      yield* settling ? this.document.settle() : this.document.reparse();
      return yield* this.session.follow(this.setup);
    } catch {
      // The forest may be half changed. If the cause is in the text, opening it again throws too.
      this.mustReopen = true;
      return yield* this.reopen();
    }
  }

  private *reopen(): Job<EditPath> {
    const text = this.document.text.toString();
    const session = yield* Session.open(text, this.setup, this.resolver, this.session.live);
    this.earlier.reparsed += this.document.stats.reparsed + text.length;
    this.earlier.clustersFormed += this.session.clustersFormed;
    this.session = session;
    this.mustReopen = false;
    return "rebuild";
  }

  private describe({ related, origin, from, to, rule, severity, message, fetch, node, fixes }: Remark): Diagnostic {
    const { text } = this.document;
    return {
      file: this.setup.file,
      range: text.rangeOf({ from, to }),
      from,
      to,
      rule,
      severity,
      message,
      related: related?.map((other) => ({ range: text.rangeOf(other), message: other.message })),
      origin: origin && this.locate(origin),
      fetch,
      node,
      fixes,
    };
  }

  private locate(place: Place): Location {
    const span = this.inDoctype(place);
    return span ? { file: this.setup.file, range: this.document.text.rangeOf(span) } : locate(place);
  }

  /** Where a place of the DOCTYPE's internal subset is in the document. */
  private inDoctype({ resource, from, to }: Place): Span | undefined {
    const { doctype, doctypeAt } = this.session.associations;
    return resource === doctype?.resource ? { from: doctypeAt + from, to: doctypeAt + to } : undefined;
  }
}
