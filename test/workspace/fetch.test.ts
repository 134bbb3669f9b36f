import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { withCatalogEntries } from "../../server/src/workspace/catalog-edit.ts";
import { DOWNLOAD_LIMITS } from "../../server/src/workspace/download.ts";
import { fetchSchemas } from "../../server/src/workspace/fetch.ts";
import { folder, open } from "../support/check.ts";

type Route = string | ((response: ServerResponse) => void);

/** A loopback server that lives as long as the test. */
async function serve(routes: Record<string, Route>) {
  const requests: string[] = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const route = routes[url];
    if (typeof route === "function") route(response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { requests, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

const redirect = (location: string) => (response: ServerResponse) => response.writeHead(302, { location }).end();

test("a schema comes with what it refers to, through a redirect, and only when asked for", async () => {
  const { origin, requests } = await serve({
    "/latest/": redirect("/v2/main.json"),
    "/v2/main.json": '{ "$ref": "parts/a?v=1" }',
    "/v2/parts/a?v=1": '{ "properties": { "a": false }, "items": { "$ref": "#" } }',
  });
  const config = "# Ours.\nrules: {} # None yet.\n";
  const document = open({ "hedgerow.yaml": config, "a.json": `{"$schema": "${origin}/latest/", "a": 1}` }, "a.json");
  const urls = document.diagnostics.map(({ fetch }) => fetch);
  expect(requests).toEqual([]);

  const fetched = await fetchSchemas(document.workspace, document.file, urls);
  expect(fetched.failures).toEqual([]);
  expect(fetched.saved.map(({ url }) => url)).toEqual([`${origin}/latest/`, `${origin}/latest/parts/a?v=1`]);
  expect(readFileSync(fetched.config, "utf8").startsWith(`${config}catalog:\n`)).toBe(true);
  expect(document.refresh()).toEqual(['schema "a"']);
  expect((await fetchSchemas(document.workspace, document.file, urls)).saved).toEqual([]);
});

test.each([
  ['<!DOCTYPE a SYSTEM "ORIGIN/a.dtd"><a b=""/>', 3],
  ['<?xml-model href="ORIGIN/a.rnc"?><a b=""/>', 2],
])("%s is fetched whole, and a config is created", async (text, count) => {
  const { origin } = await serve({
    "/a.dtd": '<!ENTITY % one SYSTEM "one.mod"> %one;',
    "/one.mod": '<!ENTITY % two SYSTEM "ent/two.ent"> %two;',
    "/ent/two.ent": "<!ELEMENT a EMPTY>",
    "/a.rnc": 'include "more"',
    "/more": "start = element a { empty }",
  });
  const document = open({ "a.xml": text.replace("ORIGIN", origin) }, "a.xml");
  const urls = document.diagnostics.map(({ fetch }) => fetch);
  expect((await fetchSchemas(document.workspace, document.file, urls)).saved).toHaveLength(count);
  expect(document.refresh()).toEqual(["schema b"]);
});

test.each<[string, Route, string]>([
  ["an error status", (response) => response.writeHead(503).end(), "status 503"],
  ["a loop of redirects", redirect("/s.json"), "redirects more than 10 times"],
  ["a redirect to a file", redirect("file:s.json"), "not a web address"],
  ["a body that never ends", (response) => response.write("{"), "took more than"],
  ["a connection that breaks", (response) => response.destroy(), "connection failed"],
  ["a sign-in page", "<!DOCTYPE html><title>Sign in</title>", "a web page"],
  [
    "a body that unpacks too large",
    (response) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(" ".repeat(2e6))),
    "larger than 1 MB",
  ],
])("%s is told, and nothing is written", async (name, route, part) => {
  const { origin } = await serve({ "/s.json": route });
  const { workspace, file } = open({ "a.json": "{}" }, "a.json");
  const limits = { ...DOWNLOAD_LIMITS, bytes: 1e6, ...(name.endsWith("never ends") && { milliseconds: 100 }) };
  const { failures } = await fetchSchemas(workspace, file, [`${origin}/s.json`], limits);
  expect(failures).toMatchObject([{ message: expect.stringContaining(part) }]);
  expect(readdirSync(workspace.options.roots[0])).toEqual(["a.json"]);
});

test("an endless chain of references stops at the limit", async () => {
  const { origin } = await serve(Object.fromEntries([0, 1, 2, 3].map((at) => [`/${at}`, `{"$ref": "${at + 1}"}`])));
  const { workspace, file } = open({ "a.json": "{}" }, "a.json");
  const { saved, failures } = await fetchSchemas(workspace, file, [`${origin}/0`], { ...DOWNLOAD_LIMITS, files: 2 });
  expect([saved.length, failures.length]).toEqual([2, 1]);
});

test("file names are safe and distinct", async () => {
  const paths = ["/..%2f..%2fa.json", "/CON", "/a.json", "/A.json", "/a.json?b", `/${"x".repeat(400)}.exe`];
  const { origin } = await serve(Object.fromEntries(paths.map((path) => [path, "{}"])));
  const { workspace, file } = open({ "a.json": "{}" }, "a.json");
  await fetchSchemas(
    workspace,
    file,
    paths.map((path) => origin + path),
  );
  const names = readdirSync(join(workspace.options.roots[0], ".hedgerow", "schemas"));
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(paths.length);
  for (const name of names) expect(name).toMatch(/^[\w-]{1,140}\.json$/);
});

test("nothing is downloaded in restricted mode, or written through a link", async () => {
  const { origin, requests } = await serve({ "/s.json": "{}" });
  const restricted = open({ "a.json": "{}" }, "a.json", { restricted: true });
  expect((await fetchSchemas(restricted.workspace, restricted.file, [`${origin}/s.json`])).failures).toHaveLength(1);
  expect(requests).toEqual([]);

  const { workspace, file } = open({ "a.json": "{}" }, "a.json");
  const elsewhere = folder();
  symlinkSync(elsewhere, join(workspace.options.roots[0], ".hedgerow"), "junction");
  expect((await fetchSchemas(workspace, file, [`${origin}/s.json`])).failures).toHaveLength(1);
  expect(existsSync(join(elsewhere, "schemas"))).toBe(false);
});

describe("a catalog entry is only inserted", () => {
  test.each([
    ["", 'catalog:\n  "u:a": "a"\n'],
    ["rules: {} # last", 'rules: {} # last\ncatalog:\n  "u:a": "a"\n'],
    ["ignore: []\r\n...\r\n", 'ignore: []\r\ncatalog:\r\n  "u:a": "a"\r\n...\r\n'],
    ["catalog: # soon\nrules:\n", 'catalog: # soon\n  "u:a": "a"\nrules:\n'],
    ["catalog: ~\n", 'catalog: { "u:a": "a" }\n'],
    ["catalog:\n    u:b: b # old\n# next\nrules:\n", 'catalog:\n    u:b: b # old\n    "u:a": "a"\n# next\nrules:\n'],
    ["catalog: {}\n", 'catalog: { "u:a": "a" }\n'],
    ['{"catalog": {"u:b": "b"}}', '{"catalog": { "u:a": "a","u:b": "b"}}'],
    ['{"rules": {}}', '{ "catalog": { "u:a": "a" },"rules": {}}'],
    ["rules: [", undefined],
    ["catalog: [a]", undefined],
  ])("into %j", (before, after) => expect(withCatalogEntries(before, [["u:a", "a"]])).toBe(after));
});
