import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { compile, Session } from "../json-schema/support.ts";
import { corpus } from "../support/corpora.ts";

beforeAll(loadGrammars);

/** A text to find, what to make of it, the text that the one finding marks, and a part of its message. */
type Mistake = [find: string | RegExp, replacement: string, marked: string, message: string];

function mistakes(file: string, schema: string, cases: Mistake[]) {
  describe(file, () => {
    const text = readFileSync(corpus("real", file), "utf8");
    let session: Session;
    beforeAll(() => {
      session = new Session(compile(readFileSync(corpus(schema), "utf8")), text, "yaml");
    });
    test.each(cases)("%s → %j", (find, replacement, marked, message) => {
      session.become(text);
      expect(session.findings()).toEqual([]);
      const at = typeof find === "string" ? text.indexOf(find) : text.search(find);
      session.become(text.replace(find, replacement));
      const findings = session.findings();
      expect(findings.map((finding) => [finding.text, finding.message])).toEqual([
        [marked, expect.stringContaining(message)],
      ]);
      expect(Math.abs(findings[0].from - at)).toBeLessThan(400);
    });
  });
}

mistakes("workflows/argo-go.yml", "schemastore/schemas/github-workflow.json", [
  ["runs-on:", "runs_on:", "runs_on", "Did you mean `runs-on`?"],
  ["steps:", "step:", "step", "Did you mean `steps`?"],
  ["uses:", "use:", "use", "Did you mean `uses`?"],
  ["pull_request:", "pull-request:", "pull-request", "Did you mean `pull_request`?"],
  ["branches:", "branch:", "branch", "`branches`"],
  [/^jobs:/m, "job:", "job", "Did you mean `jobs`?"],
  [/ {4}runs-on: .*\n/, "", "changes", "missing the required property `runs-on`"],
  [/( {8})uses: .*\n/, "$&$1run: make\n", "run", "cannot be used together with `uses`"],
  [/( +)branches:/, "$1branches-ignore: [a]\n$&", "branches", "cannot be used together with `branches-ignore`"],
  ["contents: read", "contents: raed", "raed", "Did you mean `read`?"],
  [/( +)runs-on: .*\n/, "$&$1timeout-minutes: ten\n", "ten", "must be a number or"],
  [/( +)runs-on: .*\n/, "$&$1needs: []\n", "needs", "at least 1 item"],
  [/( +)runs-on: .*\n/, "$&$1strategy: { fail-fast: false }\n", "strategy", "missing the required property `matrix`"],
  [/( {8})uses: .*\n/, "$&$1shell: bash\n", "name", "has `shell`, so it also needs `run`"],
]);

const openApi: Mistake[] = [
  [" operationId:", " operationID:", "operationID", "Did you mean `operationId`?"],
  [" responses:", " reponses:", "reponses", "Did you mean `responses`?"],
  [" in: query", " in: qeury", "qeury", "Did you mean `query`?"],
  [" in: query", " in: body", "body", "`header`"],
  [" in: query", " In: query", "In", "Did you mean `in`?"],
  [/(in: path\n[\s\S]*?required: )true/, "$1false", "false", "`required` must be `true`"],
  [/(in: path\n[\s\S]*?required: )true/, '$1"true"', '"true"', "Remove the quotes"],
  [/( +)['"]200['"]:/, "$1'20':", "'20'", "is not allowed here"],
  [/^ {2}version: .*/m, "  version: 1.0", "1.0", "Put it in quotes"],
  [/^ {2}title: .*\n/m, "", "info", "missing the required property `title`"],
  [/^ {4}get:/m, "    GET:", "GET", "Did you mean `get`?"],
  [/( +)in: query\n/, "", "name", "missing the required property `in`"],
];

mistakes("openapi/twilio_api_v2010.yaml", "real/openapi/openapi-3.0.schema.json", [
  ...openApi,
  [" type: string", " type: strng", "strng", "Did you mean `string`?"],
  [" nullable: true", " required: true", "true", "`required` must be an array"],
  [" $ref:", " ref:", "ref", "Did you mean `$ref`?"],
  [" properties:", " propertes:", "propertes", "Did you mean `properties`?"],
  ["scheme: basic", "schema: basic", "schema", "Did you mean `scheme`?"],
]);

mistakes("openapi/openai-3.1.yaml", "real/openapi/openapi-3.1.schema.json", [
  ...openApi,
  [" requestBody:", " requestbody:", "requestbody", "Did you mean `requestBody`?"],
  ["type: http\n", "type: https\n", "https", "Did you mean `http`?"],
]);
