import { extname } from "node:path";
import type { Schema } from "../checker/check.ts";
import { readDtd } from "../formats/xml/dtd/index.ts";
import { compileDtd } from "../schemas/dtd/index.ts";
import { compileJsonSchema, isMetaSchema } from "../schemas/json-schema/index.ts";
import { compileRelaxNg } from "../schemas/relaxng/index.ts";
import type { Resolver, Resource, Unavailable } from "../support/resource.ts";
import { code } from "../support/wording.ts";
import { withoutFragment } from "./paths.ts";

export type SchemaLanguage = "JSON Schema" | "RELAX NG" | "DTD" | "XSD" | "Schematron";

export interface LoadedSchema {
  readonly language: SchemaLanguage;
  /** Undefined for a built-in meta-schema. */
  readonly file: string | undefined;
  readonly schema: Schema;
}

const BY_EXTENSION: Record<string, SchemaLanguage> = {
  ".json": "JSON Schema",
  ".jsonc": "JSON Schema",
  ".yaml": "JSON Schema",
  ".yml": "JSON Schema",
  ".rng": "RELAX NG",
  ".rnc": "RELAX NG",
  ".dtd": "DTD",
  ".xsd": "XSD",
  ".sch": "Schematron",
};

export function languageByName(pathOrUrl: string): SchemaLanguage | undefined {
  return BY_EXTENSION[extname(pathOrUrl.replace(/[?#][^/\\]*$/, "")).toLowerCase()];
}

/** The usual extension for a schema with this text. */
export function extensionByLook(text: string): string {
  const head = text.slice(0, 20_000);
  if (/^\s*(\{|true\s*$|false\s*$)/.test(head)) return ".json";
  if (/^\s*[<%]/.test(head)) {
    if (/["']http:\/\/relaxng\.org\/ns\/structure\//.test(head)) return ".rng";
    if (/<([\w.-]+:)?schema\s/.test(head)) return /schematron/.test(head) ? ".sch" : ".xsd";
    return ".dtd";
  }
  return /^\s*((default\s+)?namespace\b[^:\n]*=|start\s*[|&]?=|(grammar|element\s+\S+)\s*\{)/m.test(head)
    ? ".rnc"
    : ".yaml";
}

export function unsupported(language: SchemaLanguage): string | undefined {
  if (language !== "XSD" && language !== "Schematron") return undefined;
  const advice =
    language === "XSD" ? "Use a RELAX NG schema or a DTD instead." : "Rules in hedgerow.yaml can say much of it.";
  return `Hedgerow does not run ${language} schemas, so this one is not checked. ${advice}`;
}

/** Reads and compiles the schema at `url`. `resolverFor` gives the resolver for what that file refers to. */
export function loadSchema(
  reference: string,
  base: string,
  resolver: Resolver,
  resolverFor: (resource: Resource, language: SchemaLanguage) => Resolver = () => resolver,
): LoadedSchema | Unavailable {
  if (isMetaSchema(reference)) return byReference(reference, undefined, resolver);
  const resource = resolver.read(reference, base);
  if (!("text" in resource)) return resource;
  const language = languageByName(resource.file) ?? BY_EXTENSION[extensionByLook(resource.text)];
  const refused = unsupported(language);
  if (refused) return { url: resource.url, cause: "unreadable", message: refused };

  const inner = resolverFor(resource, language);
  const fragment = reference.slice(withoutFragment(reference).length);
  try {
    if (language === "JSON Schema" && fragment.length > 1)
      return byReference(resource.url + fragment, resource.file, inner);
    const schema =
      language === "JSON Schema"
        ? compileJsonSchema(resource, inner)
        : language === "RELAX NG"
          ? compileRelaxNg(resource, inner)
          : compileDtdFile(resource, inner);
    return { language, file: resource.file, schema };
  } catch (error) {
    const message = `Hedgerow failed on this schema, so it is not used: ${code(String(error), 200)}.`;
    const faults = [{ place: { resource, from: 0, to: 0 }, severity: "error" as const, message }];
    return { language, file: resource.file, schema: { faults, attach: undefined } };
  }
}

function compileDtdFile(resource: Resource, resolver: Resolver): Schema {
  const schema = compileDtd(readDtd(resource, resolver));
  if (schema.attach || schema.faults.length > 0) return schema;
  const message = "This DTD declares no element, so it checks nothing. Name the DTD that does.";
  return { faults: [{ place: { resource, from: 0, to: 0 }, severity: "warning", message }], attach: undefined };
}

/** Compiles `{ "$ref": url }`, which reaches a part of a file or a meta-schema. */
function byReference(url: string, file: string | undefined, resolver: Resolver): LoadedSchema | Unavailable {
  const resource = { url: "urn:hedgerow:reference", file: "reference.json", text: JSON.stringify({ $ref: url }) };
  const schema = compileJsonSchema(resource, resolver);
  const fault = schema.faults.find(({ place }) => place.resource.url === resource.url);
  return fault ? { url, cause: "missing", message: fault.message } : { language: "JSON Schema", file, schema };
}
