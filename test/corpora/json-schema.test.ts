import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { compileJsonSchema } from "../../server/src/schemas/json-schema/index.ts";
import { Session } from "../json-schema/support.ts";
import { corpus } from "../support/corpora.ts";

beforeAll(loadGrammars);

const read = (...parts: string[]) => readFileSync(corpus(...parts), "utf8");

/** Resolves URLs to the files that `locate` names. */
function resolver(locate: (url: string) => string | undefined) {
  return {
    read(reference: string, base: string) {
      const url = new URL(reference, base).href;
      const file = url.startsWith("file:") ? fileURLToPath(url) : locate(url);
      if (file && existsSync(file)) return { url, file, text: readFileSync(file, "utf8") };
      return { url, cause: "remote" as const, message: `${url} cannot be had.` };
    },
  };
}

test.each([
  ["draft4", "http://json-schema.org/draft-04/schema#"],
  ["draft6", "http://json-schema.org/draft-06/schema#"],
  ["draft7", "http://json-schema.org/draft-07/schema#"],
  ["draft2019-09", "https://json-schema.org/draft/2019-09/schema"],
  ["draft2020-12", "https://json-schema.org/draft/2020-12/schema"],
])("the official suite, %s", (draft, $schema) => {
  const remotes = resolver((url) => corpus("json-schema/remotes", url.replace("http://localhost:1234/", "")));
  const wrong = [];
  for (const file of readdirSync(corpus("json-schema/tests", draft))) {
    for (const group of JSON.parse(read("json-schema/tests", draft, file))) {
      const text = JSON.stringify(typeof group.schema === "object" ? { $schema, ...group.schema } : group.schema);
      const schema = compileJsonSchema({ url: "file:///schema.json", file: "schema.json", text }, remotes);
      for (const { message } of schema.faults) wrong.push(`${file}: ${group.description}: ${message}`);
      for (const { data, valid, description } of group.tests) {
        if (new Session(schema, JSON.stringify(data)).valid !== valid)
          wrong.push(`${file}: ${group.description}: ${description}`);
      }
    }
  }
  expect(wrong).toEqual([]);
});

test("SchemaStore's examples, with a specific message for each mistake", () => {
  const uris = JSON.parse(read("schemastore/uri-map.json"));
  const store = resolver((url) => uris[url] && corpus("schemastore", uris[url]));
  const schemas = new Map();
  const wrong = [];
  for (const { file, schema, valid, note } of JSON.parse(read("schemastore/cases.json"))) {
    if (note?.startsWith("label needs")) continue;
    if (!schemas.has(schema)) {
      const url = pathToFileURL(corpus("schemastore", schema)).href;
      schemas.set(schema, compileJsonSchema({ url, file: schema, text: read("schemastore", schema) }, store));
      for (const { message } of schemas.get(schema).faults) wrong.push(`${schema}: ${message}`);
    }
    const format = { ".yaml": "yaml", ".yml": "yaml", ".toml": "toml" }[extname(file)] ?? "jsonc";
    const session = new Session(schemas.get(schema), read("schemastore", file), format);
    const vague = session.findings().some(({ message }) => message.endsWith("does not match its schema."));
    if (session.valid !== valid || vague) wrong.push(file);
  }
  expect(wrong).toEqual([]);
});
