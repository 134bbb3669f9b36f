import { describe, expect, test, vi } from "vitest";
import { suppressionEdit } from "../../server/src/checker/suppression-edit.ts";
import { finish } from "../../server/src/support/job.ts";
import { check, Open, open } from "../support/check.ts";
import { randomEdits } from "../support/editing.ts";

const CONFIG = "rules: { secret: { forbid: //secret | //@secret | //em }, other: { forbid: //other } }";

test("the next node is covered with what it holds, in every format that has comments", () =>
  check(`
    //- hedgerow.yaml
    ${CONFIG}
    //- a.jsonc
    [/* hedgerow-disable-next secret */ { "a": { "secret": 1 } }, { "secret": 1 }]
                                                                    ^^^^^^^^ error secret
    //- a.yaml
    # hedgerow-disable-next secret -- the first key, not the whole document
    first: { secret: 1 }
    list:
      # hedgerow-disable-next secret, other
      - other: 1
        secret: 1
      - secret: 1
        ^^^^^^ error secret
    //- a.toml
    # hedgerow-disable-next secret
    [a]
    b = 1
    secret = 1
    [c]
    secret = 1
    ^^^^^^ error secret
    //- a.xml
    <r>
      <!-- hedgerow-disable-next secret - XML allows no double hyphen -->
      <a secret=""><secret/><other/></a>
                             ^^^^^ error other
      <secret/>
       ^^^^^^ error secret
    </r>
    //- a.html
    <!-- hedgerow-disable-next secret -- a reason -->
    <p><em>a</em>
    <p><em>b</em>
        ^^ error secret
    //- a.md
    <!-- hedgerow-disable-next secret -->

    Some *stress*.

    More *stress*.
         ^^^^^^^^ error secret
  `));

test("a whole file, for built-in findings too, but never for its syntax", () => {
  check(`
    //- hedgerow.yaml
    ${CONFIG}
    //- a.yaml
    $schema: none.json
    secret: 1
    secret: 2
    other: 1
    ^^^^^ error other
    # hedgerow-disable-file secret duplicate-key setup
  `);
  expect(open({ "a.yaml": "# hedgerow-disable-file syntax\na: [" }, "a.yaml").diagnostics).toMatchObject([
    { rule: "syntax" },
  ]);
});

test("an unused or malformed comment is a warning", () =>
  check(`
    //- hedgerow.yaml
    ${CONFIG}
    //- a.yaml
    # hedgerow-disable-next other
    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning setup: no \`other\` finding on the next node
    a: 1
    # hedgerow-disable-file secert
    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning setup: Did you mean \`secret\`?
    # hedgerow-disable-next -- why
    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning setup: needs the id of a rule
    # hedgerow-disable secret
    ^^^^^^^^^^^^^^^^^^^^^^^^^ warning setup: is not known
    # hedgerow-based checks are only prose
  `));

describe("suppressed findings do not eat the cap", () => {
  const many = "  - secret: 1\n".repeat(500);

  test.each(["next", "file"])("hedgerow-disable-%s", (scope) => {
    const text = `# hedgerow-disable-${scope} secret\nlist:\n${many}other: 1\n`;
    const { checker } = open({ "hedgerow.yaml": CONFIG, "a.yaml": text }, "a.yaml");
    expect(checker.diagnostics(3)).toMatchObject({ more: false, diagnostics: [{ rule: "other" }] });
  });

  test("and a comment beyond the cap is not called unused", () => {
    const text = `list:\n${many}# hedgerow-disable-next secret\nsecret: 1\n`;
    const { checker } = open({ "hedgerow.yaml": CONFIG, "a.yaml": text }, "a.yaml");
    expect(checker.diagnostics(3).diagnostics.map(({ rule }) => rule)).toEqual(["secret", "secret", "secret"]);
  });
});

test.each(["comment for each", "comment for all"])("a keystroke does not look for what a %s hides", (kind) => {
  const comment = "# hedgerow-disable-next secret\n";
  const item = `${kind === "comment for each" ? comment : ""}- secret: 1\n`;
  const text = `${kind === "comment for all" ? comment : ""}list:\n${item.repeat(300)}- name: here\n${item.repeat(300)}`;
  const document = open({ "hedgerow.yaml": CONFIG, "a.yaml": text }, "a.yaml");
  expect(document.found()).toEqual([]);
  const lookups = vi.spyOn(document.checker.document.source.anchors, "offset");
  expect(document.replace("here", "there")).toEqual([]);
  expect(document.replace("- name", "- other: 1\n- name")).toEqual(["other other"]);
  expect(lookups.mock.calls.length).toBeLessThan(600);
});

test.each([
  [
    "a.yaml",
    "# hedgerow-disable-next secret\n",
    "secret: 1\n",
    "a:\n  # hedgerow-disable-next secret\n  - secret: 1\n  - b: 1\n",
  ],
  ["a.toml", "# hedgerow-disable-next secret\n", "[[a]]\nsecret = 1\n", "[[a]]\n"],
  ["a.jsonc", "// hedgerow-disable-next secret\n", '{"secret": 1},\n', '[{"a": {"secret": 1}}],\n'],
  ["a.html", "<!-- hedgerow-disable-next secret -->\n", "<em>a</em>\n", "<div><em>a</em> <em>b</em></div>\n"],
  ["a.md", "<!-- hedgerow-disable-next secret -->\n", "*a*\n\n", "[a]: b\n# *a*\n"],
])("after any edits to %s, comments hide what they hide in a fresh reading", (name, ...pieces) => {
  const [comment, first, second] = pieces;
  const body = (comment + first + first + comment + second).repeat(4);
  const text = name === "a.jsonc" ? `[\n${body}]` : body;
  const { workspace } = open({ "hedgerow.yaml": CONFIG, [name]: text }, name);
  const shown = ({ diagnostics }) => diagnostics.map(({ rule, from, message }) => `${rule} ${from} ${message}`);
  for (let seed = 1; seed <= 12; seed++) {
    const live = new Open(workspace, name);
    for (const { edits } of randomEdits(text, [...pieces, "x", " ", "\n"], seed, 30)) {
      for (const { from, to, text } of edits) live.edit(from, to, text);
      finish(live.checker.settle());
      const [found, fresh] = [shown(live), new Open(workspace, name, live.text)];
      if (fresh.checker.document.faults().length === 0) expect(found, live.text).toEqual(shown(fresh));
    }
  }
});

describe("the comment of a quick fix takes the finding away", () => {
  test.each([
    ["a.yaml", "list:\r\n  - a: 1\r\n    secret: 1\r\n"],
    ["a.yaml", "- secret: 1\n"],
    ["a.toml", "[a]\nb = { secret = 1 }\n"],
    ["a.jsonc", '{ "a": 1, "secret": 1 }'],
    ["a.jsonc", '{\n\t"secret": 1\n}'],
    ["a.xml", '<?xml version="1.0"?>\n<r>\n  <a\n    secret=""/>\n</r>'],
    ["a.html", "<!doctype html>\n<p>Some <em>stress</em>."],
    ["a.md", "---\ntitle: A\n---\n\n- one\n- *two*\n"],
  ])("in %s %j", (name, text) => {
    const { workspace } = open({ "hedgerow.yaml": CONFIG, [name]: text }, name);
    for (const scope of ["next", "file"] as const) {
      const document = new Open(workspace, name);
      expect(document.diagnostics).toHaveLength(1);
      const edit = suppressionEdit(document.checker, document.diagnostics[0], scope);
      document.edit(edit.from, edit.to, edit.text);
      finish(document.checker.settle());
      expect(document.found(), document.text).toEqual([]);
    }
  });

  test("and is not offered in JSON", () => {
    const { checker, diagnostics } = open({ "hedgerow.yaml": CONFIG, "a.json": '{"secret": 1}' }, "a.json");
    expect(suppressionEdit(checker, diagnostics[0], "file")).toBeUndefined();
  });
});
