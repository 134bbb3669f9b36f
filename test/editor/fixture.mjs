import fs from "node:fs";
import path from "node:path";

const files = {
  "hedgerow.yaml": `extends: [github-actions]
schemas:
  - files: service.yaml
    schema: service.schema.json
rules:
  no-nested-notes:
    forbid: //note//note
    message: A note cannot hold another note. Move it out.
  positive-price:
    each: /items/*
    files: "*.json"
    require: price > 0
`,
  "book.xml": "<book>\n  <note>\n    <para>Mind the gap.</para>\n  </note>\n</book>\n",
  "shop.json": '{\n  "items": [\n    { "name": "Spade", "price": 12 }\n  ]\n}\n',
  "service.schema.json": JSON.stringify({
    type: "object",
    required: ["name", "replicas"],
    additionalProperties: false,
    properties: { name: { type: "string" }, replicas: { type: "integer" }, tier: { enum: ["web", "worker"] } },
  }),
  "service.yaml": "name: orders\nreplcas: 3\ntier: web\n",
  ".github/workflows/ci.yml": `name: CI
on: push
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: acme/setup-tool@main
      - run: npm test
`,
};

/** Writes the workspace that the editor tests open. */
export function writeFixture(folder) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}
