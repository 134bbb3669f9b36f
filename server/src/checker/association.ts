import { basename } from "node:path";
import type { Document } from "../document/document.ts";
import type { Span } from "../document/span.ts";
import type { Note } from "../document/tree.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { readDoctype } from "../formats/xml/dtd/index.ts";
import { compileDtd } from "../schemas/dtd/index.ts";
import type { Resource } from "../support/resource.ts";
import { code } from "../support/wording.ts";
import { holdsData } from "../workspace/file-formats.ts";
import { languageByName, type SchemaLanguage, unsupported } from "../workspace/schema-loading.ts";
import type { AppliedSchema, Setup } from "../workspace/setup.ts";
import type { Schema, Severity } from "./check.ts";
import type { Remark } from "./diagnostic.ts";

interface Association extends AppliedSchema {
  /** Whether its finding on this node counts, where not all do. */
  readonly covers?: (node: NodeId) => boolean;
}

/** A DOCTYPE, compiled. Places in its internal subset are in `resource`, which holds its text alone. */
interface Doctype {
  readonly resource: Resource;
  readonly schema: Schema;
  readonly unparsedEntities: ReadonlySet<string>;
}

const TOML_DIRECTIVE = /^:schema\s+(.*\S)/;
/** The reference ends at a space, unless that is inside the path of a schema file. */
const MODELINE = /^\s*yaml-language-server:.*?\$schema=["']?([^:#=]+?\.(?:json|ya?ml)(?=["'\s]|$)|[^"'\s]+)/;

const MODEL_LANGUAGES: readonly (readonly [RegExp, SchemaLanguage])[] = [
  [/schematron/i, "Schematron"],
  [/XMLSchema/, "XSD"],
];

/** Which schemas apply to a document as it stands, and what is to be said of those that it names. */
export class Associations {
  readonly applied: Association[] = [];
  readonly remarks: Remark[] = [];
  readonly doctype: Doctype | undefined;
  /** Where the DOCTYPE starts. */
  readonly doctypeAt: number = 0;

  /** `keys` are the `$schema` members. `earlier` saves compiling a DOCTYPE that has not changed. */
  constructor(
    private readonly document: Document,
    private readonly setup: Setup,
    keys: Iterable<NodeId>,
    earlier: Doctype | undefined,
  ) {
    for (const schema of setup.schemas) this.apply(schema, { from: 0, to: 0 });
    const named = !setup.overridesDocument;
    if (holdsData(setup.format) && named && !setup.isConfig) this.followKeysAndComments(keys);
    if (setup.format !== "xml") return;

    for (const note of document.notes) {
      if (note.type === "xml-model") this.followModel(note, named);
      if (note.type !== "doctype") continue;
      this.doctype = earlier?.resource.text === note.text ? earlier : compileDoctype(note.text, setup);
      this.doctypeAt = note.from;
      const { schema } = this.doctype;
      if (named && schema.attach)
        this.applied.push({ language: "DTD", file: undefined, schema, reason: "the DOCTYPE" });
    }
  }

  /** Each top value follows its own `$schema`, or else the file's modeline. */
  private followKeysAndComments(keys: Iterable<NodeId>): void {
    const { document } = this;
    const { forest } = document;
    const byReference = new Map<string, Set<NodeId>>();
    const keyed = new Set<NodeId>();
    for (const key of [...keys].sort((a, b) => document.span(a, "head").from - document.span(b, "head").from)) {
      const reference = forest.value(key);
      if (reference === "" || keyed.has(forest.parent[key])) continue;
      keyed.add(forest.parent[key]);
      byReference.set(reference, (byReference.get(reference) ?? new Set<NodeId>()).add(key));
    }
    const single = forest.childCount[NONE] === 1;
    const rootOf = (node: NodeId) => {
      let root = node;
      while (forest.parent[root] !== NONE) root = forest.parent[root];
      return root;
    };

    for (const [reference, members] of byReference) {
      const roots = new Set([...members].map((member) => forest.parent[member]));
      // The key that names a schema is no breach of it.
      const covers = (node: NodeId) => !members.has(node) && (single || roots.has(rootOf(node)));
      const [first] = members;
      this.follow(reference, document.span(first, "value"), "`$schema`", covers);
    }
    if (keyed.size > 0 && keyed.size === forest.childCount[NONE]) return;

    const toml = this.setup.format === "toml";
    const pattern = toml ? TOML_DIRECTIVE : MODELINE;
    for (const note of document.notes) {
      const reference = note.type === "comment" ? pattern.exec(note.text)?.[1] : undefined;
      if (reference === undefined) continue;
      const covers = keyed.size > 0 ? (node: NodeId) => !keyed.has(rootOf(node)) : undefined;
      if (reference !== "none")
        this.follow(reference, this.within(note, reference), toml ? "`#:schema`" : "the modeline", covers);
      return;
    }
  }

  private followModel(note: Note & { readonly text: string }, named: boolean): void {
    const attribute = (name: string) => new RegExp(`(?:^|\\s)${name}\\s*=\\s*(["'])(.*?)\\1`, "s").exec(note.text)?.[2];
    const href = attribute("href");
    if (href === undefined) {
      this.remark(note, "warning", "This `xml-model` names no schema. Give it an `href`.");
      return;
    }
    const type = attribute("schematypens") ?? "";
    const language = MODEL_LANGUAGES.find(([pattern]) => pattern.test(type))?.[1] ?? languageByName(href);
    const refusal = language && unsupported(language);
    if (refusal) {
      if (!this.remarks.some(({ message }) => message === refusal))
        this.remark(this.within(note, href), "info", refusal);
    } else if (named) this.follow(href.replaceAll("&amp;", "&"), this.within(note, href), "`xml-model`");
  }

  private follow(reference: string, at: Span, reason: string, covers?: Association["covers"]): void {
    const loaded = this.setup.schemaAt(reference);
    if ("schema" in loaded) this.apply({ ...loaded, reason, covers }, at);
    else this.remark(at, "warning", loaded.message, loaded.cause === "remote" ? loaded.url : undefined);
  }

  private apply(association: Association, at: Span): void {
    const { format } = this.setup;
    const { language, file, reason } = association;
    if (language === "JSON Schema" ? holdsData(format) : format === "xml") {
      const same = this.applied.findIndex(({ schema }) => schema === association.schema);
      if (same < 0) this.applied.push(association);
      else {
        const [one, other] = [this.applied[same].covers, association.covers];
        this.applied[same] = { ...this.applied[same], covers: one && other && ((node) => one(node) || other(node)) };
      }
      return;
    }
    const name = file === undefined ? "The schema" : code(basename(file));
    const formats = language === "JSON Schema" ? "JSON, YAML and TOML" : "XML";
    this.remark(at, "warning", `${name}, named by ${reason}, is not used here: ${language} checks only ${formats}.`);
  }

  /** Where `part` is in a note; failing that, the note. */
  private within({ from, to }: Span, part: string): Span {
    const at = this.document.text.slice(from, to).indexOf(part);
    return at < 0 || part === "" ? { from, to } : { from: from + at, to: from + at + part.length };
  }

  private remark({ from, to }: Span, severity: Severity, message: string, fetch?: string): void {
    this.remarks.push({ from, to, rule: "setup", severity, message, fetch });
  }
}

function compileDoctype(text: string, setup: Setup): Doctype {
  const { url, file } = setup;
  const resource = { url, file, text };
  const dtd = readDoctype(text, { url, resolver: setup });
  const unparsed = [...dtd.entities.values()].filter(({ notation }) => notation !== undefined);
  return {
    resource,
    schema: compileDtd(dtd, { resource, from: 0, to: text.length }),
    unparsedEntities: new Set(unparsed.map(({ name }) => name)),
  };
}
