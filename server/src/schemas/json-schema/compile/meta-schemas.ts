import applicator2019 from "ajv/dist/refs/json-schema-2019-09/meta/applicator.json";
import content2019 from "ajv/dist/refs/json-schema-2019-09/meta/content.json";
import core2019 from "ajv/dist/refs/json-schema-2019-09/meta/core.json";
import format2019 from "ajv/dist/refs/json-schema-2019-09/meta/format.json";
import metaData2019 from "ajv/dist/refs/json-schema-2019-09/meta/meta-data.json";
import validation2019 from "ajv/dist/refs/json-schema-2019-09/meta/validation.json";
import draft2019 from "ajv/dist/refs/json-schema-2019-09/schema.json";
import applicator2020 from "ajv/dist/refs/json-schema-2020-12/meta/applicator.json";
import content2020 from "ajv/dist/refs/json-schema-2020-12/meta/content.json";
import core2020 from "ajv/dist/refs/json-schema-2020-12/meta/core.json";
import format2020 from "ajv/dist/refs/json-schema-2020-12/meta/format-annotation.json";
import metaData2020 from "ajv/dist/refs/json-schema-2020-12/meta/meta-data.json";
import unevaluated2020 from "ajv/dist/refs/json-schema-2020-12/meta/unevaluated.json";
import validation2020 from "ajv/dist/refs/json-schema-2020-12/meta/validation.json";
import draft2020 from "ajv/dist/refs/json-schema-2020-12/schema.json";
import draft6 from "ajv/dist/refs/json-schema-draft-06.json";
import draft7 from "ajv/dist/refs/json-schema-draft-07.json";
import draft4 from "ajv-draft-04/dist/refs/json-schema-draft-04.json";
import type { Resource } from "../../../support/resource.ts";
import { type Json, readJson } from "./json.ts";

/** A json-schema.org URL without what people vary: its scheme and an empty fragment. */
export function metaName(url: string): string {
  return /^https?:\/\/json-schema\.org\/([^#]*)#?$/.exec(url)?.[1] ?? "";
}

const sources = new Map<string, { readonly url: string; readonly data: object }>(
  [
    ...[draft4, draft6, draft7, draft2019, draft2020],
    ...[applicator2019, content2019, core2019, format2019, metaData2019, validation2019],
    ...[applicator2020, content2020, core2020, format2020, metaData2020, unevaluated2020, validation2020],
  ].map((data) => {
    const url = ("$id" in data ? data.$id : data.id).replace(/#$/, "");
    return [metaName(url), { url, data }];
  }),
);

const sourceOf = (url: string) => sources.get(metaName(url) === "schema" ? "draft/2020-12/schema" : metaName(url));
const read = new Map<string, Json>();

/** Whether a URL names a meta-schema, which is at hand without a download. */
export function isMetaSchema(url: string): boolean {
  return sourceOf(url) !== undefined;
}

/** Whether a resource is a meta-schema that ships inside Hedgerow, so that no file shows it. */
export function isBuiltIn(resource: Resource): boolean {
  return read.get(resource.url)?.resource === resource;
}

export function metaSchema(url: string): Json | undefined {
  const source = sourceOf(url);
  if (!source) return undefined;
  if (!read.has(source.url)) {
    read.set(source.url, readJson({ url: source.url, file: source.url, text: JSON.stringify(source.data) }) as Json);
  }
  return read.get(source.url);
}
