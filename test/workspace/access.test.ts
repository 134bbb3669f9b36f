import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { Workspace } from "../../server/src/workspace/workspace.ts";
import { folder, Open, open, write } from "../support/check.ts";

/** A workspace `in`, beside a folder `out` of the same temporary folder. */
function besideOutside(config: string, restricted = false) {
  const top = folder({
    "in/hedgerow.yaml": config,
    "in/near.dtd": "near",
    "out/named/a.dtd": "named",
    "out/named/a.mod": "module",
    "out/other.dtd": "other",
  });
  const workspace = new Workspace({ roots: [join(top, "in")], restricted });
  const setup = workspace.setup({ file: join(top, "in", "a.xml") });
  const read = (reference: string, base = setup.url) => {
    const result = setup.read(reference, base);
    return "text" in result ? result.text : `(${result.cause})`;
  };
  return { top, read, workspace, url: (name: string) => pathToFileURL(join(top, name)).href };
}

describe("what a document may read", () => {
  test("regular files inside its workspace", () => {
    const { top, read, url } = besideOutside("");
    mkdirSync(join(top, "in", "folder.dtd"));
    expect(read("near.dtd")).toBe("near");
    expect(read("folder.dtd")).toBe("(unreadable)");
    expect(read("none.dtd")).toBe("(missing)");
    expect(read("https://example.invalid/a.dtd")).toBe("(remote)");
    for (const reference of [
      "../out/other.dtd",
      "%2e%2e/out/other.dtd",
      "..%2fout%2fother.dtd",
      url("out/other.dtd"),
    ]) {
      expect(read(reference), reference).toBe("(outside)");
    }
    expect(read("../out/none.dtd")).toBe("(outside)");
  });

  test("symbolic links count for where they lead", () => {
    const { top, read } = besideOutside("");
    symlinkSync(join(top, "out", "other.dtd"), join(top, "in", "escape.dtd"));
    symlinkSync(join(top, "out"), join(top, "in", "door"), "junction");
    symlinkSync(join(top, "in", "near.dtd"), join(top, "in", "alias.dtd"));
    expect(["escape.dtd", "door/other.dtd", "alias.dtd"].map((name) => read(name))).toEqual([
      "(outside)",
      "(outside)",
      "near",
    ]);
  });

  test("a catalog's folder, and nothing above it", () => {
    const { top, read } = besideOutside('catalog: { "urn:x/": ../out/named/ }');
    symlinkSync(join(top, "out", "other.dtd"), join(top, "out", "named", "escape.dtd"));
    expect(read("urn:x/a.mod")).toBe("module");
    expect(read("urn:x/../other.dtd")).toBe("(outside)");
    expect(read("urn:x/escape.dtd")).toBe("(outside)");
  });

  test("a named DTD, which in turn may read its modules", () => {
    const { read, url } = besideOutside("schemas: [{ files: b.xml, schema: ../out/named/a.dtd }]");
    expect(read("../out/named/a.dtd")).toBe("named");
    expect(read("../out/named/a.mod")).toBe("(outside)");
    expect(read("a.mod", url("out/named/a.dtd"))).toBe("module");
    expect(read("../other.dtd", url("out/named/a.dtd"))).toBe("(outside)");
  });

  test("in restricted mode, not even what the config names", () => {
    const { top, read, workspace } = besideOutside(
      'extends: [../out/team.yaml]\ncatalog: { "urn:x/": ../out/named/ }',
      true,
    );
    expect([read("near.dtd"), read("urn:x/a.dtd")]).toEqual(["near", "(outside)"]);
    expect(workspace.project(join(top, "in")).faults).toMatchObject([
      { message: expect.stringContaining("Trust the workspace") },
    ]);
  });

  test("in restricted mode, no config from above the root", () => {
    const top = folder({ "hedgerow.yaml": "rules: { r: { forbid: /a } }", "in/a.json": '{"a": 1}' });
    const document = new Open(new Workspace({ roots: [join(top, "in")], restricted: true }), "a.json");
    expect(document.found()).toEqual([]);
    document.workspace.reset({ roots: [join(top, "in")] });
    expect(document.refresh()).toEqual(['r "a"']);
  });

  test("each root has its own config, and may read the others", () => {
    const top = folder({ "one/hedgerow.yaml": "rules: { r: { forbid: /a } }", "one/s.json": "false" });
    const workspace = new Workspace({ roots: [join(top, "two"), join(top, "one")] });
    expect(new Open(workspace, "a.json", '{"a": 1, "$schema": "../one/s.json"}').found()).toEqual(["schema {"]);
    expect(new Open(workspace, "../one/a.json", '{"a": 1}').found()).toEqual(['r "a"']);
  });
});

describe("a change on disk", () => {
  test("of a config that was missing, or of one that it extends", () => {
    const document = open({ "sub/a.json": '{"a": 1, "b": 2}' }, "sub/a.json");
    expect(document.save({ "hedgerow.yaml": "extends: ./team.yaml" })).toEqual([]);
    expect(document.save({ "team.yaml": "rules: { r: { forbid: /a } }" })).toEqual(['r "a"']);
    expect(document.save({ "team.yaml": "rules: { r: { forbid: /b } }" })).toEqual(['r "b"']);
    expect(document.save({ "sub/hedgerow.yaml": "" })).toEqual([]);
  });

  test("of what a schema refers to, or of its folder", () => {
    const files = { "a.json": '{"$schema": "s/a.json"}', "s/a.json": '{"$ref": "b.json"}', "s/b.json": "true" };
    const document = open(files, "a.json");
    const [root] = document.workspace.options.roots;
    expect(document.save({ "s/b.json": "false" })).toEqual(["schema {"]);
    rmSync(join(root, "s"), { recursive: true });
    document.workspace.invalidate(join(root, "s"));
    expect(document.refresh()).toEqual(['setup "s/a.json"']);
    expect(document.save({ "s/a.json": "true" })).toEqual([]);
  });

  test("of a DTD's entity", () => {
    const config = "rules: { r: { forbid: \"/a[. = 'new']\" } }";
    const files = {
      "hedgerow.yaml": config,
      "a.dtd": '<!ENTITY e "old">',
      "a.xml": '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>',
    };
    const document = open(files, "a.xml");
    expect(document.found()).toEqual([]);
    expect(document.save({ "a.dtd": '<!ENTITY e "new">' })).toEqual(["r a"]);
  });

  test("of another file leaves the setup alone, and schemas are compiled once", () => {
    const config = 'schemas: [{ files: "*.yaml", schema: s.json }, { files: none.json, schema: unused.json }]';
    const { workspace, checker } = open({ "hedgerow.yaml": config, "s.json": "{}", "a.yaml": "" }, "a.yaml");
    const [root] = workspace.options.roots;
    write(root, { "unused.json": "{}" });
    workspace.invalidate(join(root, "unused.json"));
    expect(checker.setup.stale).toBe(false);
    expect(workspace.setup({ file: join(root, "b.yaml") }).schemas[0].schema).toBe(checker.setup.schemas[0].schema);
  });
});
