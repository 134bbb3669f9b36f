import { basename } from "node:path";
import type { Place, SetupFault } from "../../checker/check.ts";
import type { Resolver, Resource } from "../../support/resource.ts";
import { code } from "../../support/wording.ts";
import { isUriReference } from "../datatypes/strings.ts";
import { readCompactSyntax } from "./compact-syntax.ts";
import { type Definition, type Host, type Reference, START, type Syntax } from "./syntax.ts";
import { readXmlSyntax } from "./xml-syntax.ts";

/** How many references to files one schema may follow, and how many characters they may hold in all. */
const MOST_FILES = 2000;
const MOST_CHARACTERS = 30_000_000;
const SCHEMATRON = ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

/** Reads a schema with all the files that it refers to. */
export class Loader implements Host {
  readonly faults: SetupFault[] = [];
  /** False once a part of the schema could not be read. */
  complete = true;
  /** The files being read, outermost first. */
  private readonly open: string[] = [];
  /** For each other file: the reference in the first file that leads to it. */
  private readonly entries = new Map<string, Place>();
  private files = 0;
  private characters = 0;
  private seenSchematron = false;

  constructor(readonly resolver: Resolver) {}

  read(resource: Resource, inherited = { namespace: "", depth: 0 }): Syntax | undefined {
    const compact = /\.rnc$/i.test(resource.file) || !(/\.rng$/i.test(resource.file) || /^\s*</.test(resource.text));
    this.open.push(resource.file);
    const syntax = (compact ? readCompactSyntax : readXmlSyntax)(resource, inherited, this);
    this.open.pop();
    return syntax;
  }

  report(fault: SetupFault): void {
    this.faults.push(fault);
    if (fault.severity !== "info") this.complete = false;
  }

  load(reference: Reference): Syntax | undefined {
    const { href, base, place, namespace, depth } = reference;
    if (href.includes("#")) return this.fail(place, `The reference ${code(href)} cannot have a fragment. Remove it.`);
    if (!isUriReference(href)) return this.fail(place, `${code(href)} is not a valid URI.`);
    if (this.files > MOST_FILES) return undefined;
    if (++this.files > MOST_FILES || this.characters > MOST_CHARACTERS) {
      this.files = Number.POSITIVE_INFINITY;
      return this.fail(place, `The schema is too large: it reads more than ${MOST_FILES} files or 30 MB. Split it.`);
    }
    const resource = this.resolver.read(href, base);
    if ("cause" in resource) {
      const { cause, message, url } = resource;
      if (cause !== "remote") return this.fail(place, message);
      this.report({ place, severity: "warning", message, fetch: url });
      return undefined;
    }
    if (this.open.includes(resource.file)) {
      return this.fail(place, `${code(href)} refers back to itself through this reference. Break the cycle.`);
    }
    this.characters += resource.text.length;
    const entry = this.open.length === 1 ? place : this.entries.get(place.resource.file);
    if (entry) this.entries.set(resource.file, entry);
    return this.read(resource, { namespace, depth: depth + 2 });
  }

  include(reference: Reference, overrides: readonly Definition[]): Definition[] {
    const included = this.load(reference);
    if (included && included.type !== "grammar") {
      this.fail(reference.place, `${code(reference.href)} holds a pattern, and only a grammar can be included.`);
    }
    if (included?.type !== "grammar") return [...overrides];
    const defined = new Set(included.definitions.map(({ name }) => name));
    for (const { name, place } of this.complete ? overrides : []) {
      if (defined.has(name)) continue;
      const what = name === START ? "`start`" : code(name);
      this.fail(place, `${code(reference.href)} has no ${what} to replace. Define it outside the \`include\`.`);
    }
    const replaced = new Set(overrides.map(({ name }) => name));
    return [...included.definitions.filter(({ name }) => !replaced.has(name)), ...overrides];
  }

  annotation(namespace: string, place: () => Place): void {
    if (this.seenSchematron || !SCHEMATRON.includes(namespace)) return;
    this.seenSchematron = true;
    const message = "This schema embeds Schematron rules, which Hedgerow does not check.";
    this.report({ place: place(), severity: "info", message });
  }

  /** The faults, one for each place and kind. An error in another file is also noted where `first` refers to that. */
  summary(first: Resource): SetupFault[] {
    const distinct = new Map<string, SetupFault>();
    const add = (fault: SetupFault, kind: string) => {
      const key = `${fault.place.from} ${kind} ${fault.place.resource.file}`;
      if (!distinct.has(key)) distinct.set(key, fault);
    };
    for (const fault of this.faults) {
      const { file } = fault.place.resource;
      add(fault, fault.severity === "error" ? fault.message : fault.severity);
      const place = fault.severity === "error" && file !== first.file ? this.entries.get(file) : undefined;
      const message = `This reference leads to an error in ${code(basename(file))}, so the schema is not used.`;
      if (place) add({ place, severity: "error", message }, "entry");
    }
    return [...distinct.values()];
  }

  private fail(place: Place, message: string): undefined {
    this.report({ place, severity: "error", message });
  }
}
