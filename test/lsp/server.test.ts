import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { at, brief, Client } from "../support/lsp.ts";

const config = { rules: { "no-secrets": { forbid: "//password" }, flat: { forbid: "//a//a" } } };

function launch(files = { "hedgerow.yaml": config }) {
  const client = new Client(files);
  onTestFinished(() => client.stop());
  return client;
}

const records = (count: number) => `[\n${'{"id": 1, "name": "thing"},\n'.repeat(count)}{}\n]`;

test("a finding comes and goes, and the stats tell which path each edit took", async () => {
  const client = await launch().start();
  const document = client.open("a.json", records(500));
  expect(await document.first).toEqual([]);
  const [found] = await document.change(at(7, 11, 15, "password"));
  expect(found).toMatchObject({
    code: "no-secrets",
    source: "hedgerow",
    severity: 1,
    ...{ range: at(7, 10, 20, "").range },
  });
  expect(found.codeDescription.href).toMatch(/hedgerow\.yaml#L1,11$/);
  expect(brief(await document.change(at(9, 0, 0, "{},")))).toEqual(["no-secrets:8"]);
  expect(brief(await document.change(at(20, 20, 20, '"')))).toEqual(["no-secrets:8", "syntax:21"]);
  expect(brief(await document.change(at(20, 20, 21, "")))).toEqual(["no-secrets:8"]);
  const stats = await client.request("hedgerow/stats", { uri: document.uri });
  expect(stats.edits).toEqual({ unchanged: 1, relabel: 1, splice: 1, broken: 1, rebuild: 0 });
  expect(stats.reparsed).toBeLessThan(1500);
  expect((await client.request("hedgerow/stats")).edits).toEqual(stats.edits);
  await document.close();
  await client.shows("a.json", []);
});

test("several cursors, whole-text replacement, CRLF and astral characters", async () => {
  const client = await launch().start();
  const document = client.open("a.xml", "<r>\r\n😀<a></a>\r\n😀<a></a>\r\n</r>");
  await document.first;
  const found = await document.change(at(2, 5, 5, "<a/>"), at(1, 5, 5, "<a/>"));
  expect(found.map(({ range }) => range)).toEqual([at(1, 6, 7, "").range, at(2, 6, 7, "").range]);
  expect(brief(await document.change({ text: "<r>\n\n\n<password/></r>" }))).toEqual(["no-secrets:4"]);
  expect(await document.change({ range: null, text: "<r/>" })).toEqual([]);
});

test("a comment opened and closed far apart settles", async () => {
  const client = await launch().start();
  const document = client.open("a.xml", `<r>\n${"<p>Some words to fill a line.</p>\n".repeat(5000)}<password/>\n</r>`);
  await document.first;
  expect(brief(await document.change(at(10, 0, 0, "<!--")))).toEqual(["syntax:11", "no-secrets:5002"]);
  expect(brief(await document.change(at(5001, 11, 11, "-->")))).toEqual([]);
});

test("a large file shows progress, takes edits while it opens, and does not hold up a small one", async () => {
  const client = await launch().start({ capabilities: { window: { workDoneProgress: true } } });
  const small = client.open("small.json", "{}");
  await small.first;
  const large = client.open("large.json", records(800_000));
  const edited = large.change(at(3, 11, 15, "password"));
  expect(brief(await small.change(at(0, 1, 1, '"password": 1')))).toEqual(["no-secrets:1"]);
  expect(client.published.has(large.uri)).toBe(false);
  expect(brief(await edited)).toEqual(["no-secrets:4"]);
  await client.until(() => client.heard.some(({ params }) => params?.value?.kind === "end"));
  expect(client.heard.find(({ params }) => params?.value?.kind === "begin").params.value.title).toContain("large.json");
});

test("a config that is created, broken, mended and deleted on disk is followed", async () => {
  const client = await launch({}).start();
  await client.open("deep/a.json", '{"password": 1}').first;
  await client.open("deep/b.data", '{"password": 1}', "plaintext").first;
  client.write(
    "hedgerow.yaml",
    "formats: {'**/*.data': json}\nrules:\n  good: {forbid: //password}\n  bad: {forbd: //x}\n",
  );
  await Promise.all([client.shows("deep/a.json", ["good:1"]), client.shows("deep/b.data", ["good:1"])]);
  await client.shows("hedgerow.yaml", ["setup:4"]);
  client.write("hedgerow.yaml", "rules:\n  other: {forbid: //password}\n");
  await Promise.all([
    client.shows("deep/a.json", ["other:1"]),
    client.shows("deep/b.data", []),
    client.shows("hedgerow.yaml", []),
  ]);
  rmSync(join(client.root, "hedgerow.yaml"));
  await client.shows("deep/a.json", []);
});

test("a schema that changes on disk is followed", async () => {
  const client = await launch({ "s.json": { required: ["a"] } }).start();
  expect(brief(await client.open("a.yaml", "# yaml-language-server: $schema=s.json\nb: 1\n").first)).toEqual([
    "schema:2",
  ]);
  client.write("s.json", { required: ["b"] });
  await client.notify("textDocument/didSave", { textDocument: { uri: client.uri("s.json") } });
  await client.shows("a.yaml", []);
});

test("each root has its own config, and an untitled document takes the first root's", async () => {
  const files = { "one/hedgerow.yaml": config, "two/hedgerow.yaml": { rules: { "no-b": { forbid: "//b" } } } };
  const client = await launch(files).start({ folders: ["one", "two"] });
  const text = "password: 1\nb: 2\n";
  expect(brief(await client.open("one/a.yaml", text).first)).toEqual(["no-secrets:1"]);
  expect(brief(await client.open("two/a.yaml", text).first)).toEqual(["no-b:2"]);
  expect(brief(await client.open("untitled:Untitled-1", text, "yaml").first)).toEqual(["no-secrets:1"]);
});

test("findings are capped by a setting, and a last one says so", async () => {
  const client = await launch().start({ options: { maxFindings: 2 } });
  const { first } = client.open("a.xml", `<r>${"\n<password/>".repeat(3)}</r>`);
  expect(brief(await first)).toEqual(["no-secrets:2", "no-secrets:3", "limit:3"]);
  await client.notify("workspace/didChangeConfiguration", { settings: { hedgerow: { maxFindings: 3 } } });
  await client.shows("a.xml", ["no-secrets:2", "no-secrets:3", "no-secrets:4"]);
});

test("status, forest and hover", async () => {
  const text = "rules:\n  flat: {forbid: //a//a}\nschemas: [{files: '*.toml', schema: s.json}]\n";
  const client = await launch({ "hedgerow.yaml": text, "s.json": { required: ["x"] } }).start();
  const { uri } = client.open("a.toml", "[[t]]\nn = 1\n[[t]]\nn = 2\n");
  expect(await client.request("hedgerow/status", { uri })).toMatchObject({
    errors: 1,
    rules: 1,
    schemas: [{ name: "s.json", reason: "named by schemas in hedgerow.yaml" }],
  });
  const { focus, pages } = await client.request("hedgerow/forest", { uri, position: { line: 3, character: 0 } });
  expect(focus.path).toBe("/t/*[2]/n");
  expect(pages.map(({ nodes }) => nodes.map(({ label }) => label).join())).toEqual(["/", "t", "*,*", "n"]);
  const textDocument = { uri: client.open("hedgerow.yaml", text).uri };
  const hover = await client.request("textDocument/hover", { textDocument, position: { line: 1, character: 3 } });
  expect(hover.contents.value).toMatch(/^Runs on the cluster engine/);
});

test("a schema named by URL is downloaded only by its quick fix", async () => {
  let requests = 0;
  const site = createServer((_, response) =>
    response.end(JSON.stringify({ required: ["name"], title: `${++requests}` })),
  );
  await once(site.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => site.close());
  const text = `{"$schema": "http://127.0.0.1:${site.address().port}/s.json"}`;
  const fixes = async (client) => {
    const { uri, first } = client.open("a.json", text);
    const [{ range }] = await first;
    const actions = await client.request("textDocument/codeAction", {
      textDocument: { uri },
      range,
      context: { diagnostics: [] },
    });
    return actions.filter(({ command }) => command);
  };
  expect(await fixes(await launch({}).start({ options: { restricted: true } }))).toEqual([]);
  const client = await launch({}).start();
  const [{ command }] = await fixes(client);
  expect(requests).toBe(0);
  await client.request("workspace/executeCommand", command);
  await client.shows("a.json", ["schema:1"]);
  expect(readFileSync(join(client.root, "hedgerow.yaml"), "utf8")).toContain("catalog:");
});

test("the life cycle follows the specification", async () => {
  const client = launch();
  await expect(client.request("hedgerow/stats")).rejects.toMatchObject({ code: -32002 });
  await client.start();
  expect(await client.request("shutdown")).toBeNull();
  await expect(client.request("hedgerow/stats")).rejects.toMatchObject({ code: -32600 });
  client.notify("exit");
  expect((await once(client.process, "exit"))[0]).toBe(0);

  const hasty = await launch().start();
  hasty.notify("exit");
  expect((await once(hasty.process, "exit"))[0]).toBe(1);
});
