import { describe, expect, onTestFinished, test, vi } from "vitest";
import { finish } from "../../server/src/support/job.ts";
import { check, Open, open } from "../support/check.ts";
import { dump, Editing, openDocument } from "../support/editing.ts";
import { large, RULES } from "../support/large.ts";
import { samples } from "../support/samples.ts";

/** The most that a keystroke may read: a few windows, each with the widest margin. */
const FLAT = 12_000;

const opened = (format: string, text: string) =>
  open({ "hedgerow.yaml": RULES, [samples[format].file]: text }, samples[format].file);

/** Makes one edit, which must be cheap and show at most `errors` syntax errors. It gives the other findings. */
function press(live: Open, from: number, to: number, text: string, errors = 1) {
  const before = live.checker.stats;
  live.edit(from, to, text);
  finish(live.checker.update());
  const story = live.text.slice(from - 20, from + text.length);
  expect(live.checker.stats.reparsed - before.reparsed, story).toBeLessThan(FLAT);
  expect(live.checker.stats.clustersFormed - before.clustersFormed, story).toBeLessThan(400);
  const syntax = live.diagnostics.filter(({ rule }) => rule === "syntax");
  if (syntax.some(({ severity }) => severity === "error")) expect(syntax.length, story).toBeLessThanOrEqual(errors);
  return live.diagnostics.filter(({ rule }) => rule !== "syntax");
}

const expectFresh = (live: Open, format: string) =>
  expect(live.found()).toEqual(new Open(live.workspace, samples[format].file, live.text).found());

describe.each([
  ["jsonc", '"name"', '"k": {"z": [true, "a"]}, /* b */ ', "},"],
  ["xml", "<name", '<z k="v">a &amp; b</z><!-- c -->', "</name>"],
  ["yaml", "    name", '    k:\n      - "a" # b\n      - {z: [*base]}\n', "]"],
  ["toml", "[[items", '[other.x]\nk = [1, {z = """a"""}] # b\n', "]]"],
  ["html", "<p>", '<a href="n0">x</a><!-- c -->', "</div>"],
  ["markdown", "- one", "```js\na\n```\n\n| a |\n|-|\n| [b](n0) |\n\n### New\n\n", "- "],
])("in a large %s text", (format, place, typed, closer) => {
  const text = large[format](1000);
  const middle = (part: string) => text.indexOf(part, text.length >> 1);

  test("typing is flat, shows one error at most, and leaves the findings elsewhere", () => {
    const live = opened(format, text);
    // A comment that is being typed really ends where the next one does.
    const isFar = ({ from }) => Math.abs(from - middle(place)) > 3000;
    const far = live.diagnostics.filter(isFar).length;
    expect(far).toBeGreaterThan(5);
    for (const [index, key] of [...typed].entries()) {
      const at = middle(place) + index;
      expect(press(live, at, at, key).filter(isFar)).toHaveLength(far);
    }
    expectFresh(live, format);
  });

  test("so are deleting a closer and putting it back", () => {
    const live = opened(format, text);
    const at = middle(closer);
    for (let left = closer.length; left > 0; left--) press(live, at + left - 1, at + left, "");
    press(live, at, at, closer);
    expectFresh(live, format);
  });
});

test.each([3, 12])("%i broken places have an error each, and are mended one by one", (count) => {
  const live = opened("xml", large.xml(1000));
  const places = Array.from({ length: count }, (_, at) => live.text.indexOf("word", 6000 * (count - at)));
  for (const [index, at] of places.entries()) {
    live.edit(at, at, "&");
    finish(live.checker.update());
    expect(live.found().filter((finding) => finding.startsWith("syntax"))).toHaveLength(index + 1);
  }
  for (const at of places.reverse()) live.edit(at, at + 1, "");
  finish(live.checker.update());
  expectFresh(live, "xml");
});

test("errors do not pile up in a file that was opened with many", () => {
  const live = opened("yaml", large.yaml(1000).replaceAll(/word \d*20\n/g, '"a" b\n'));
  const at = live.text.indexOf("  - id: n570");
  const errors = () => live.found().filter((finding) => finding.startsWith("syntax")).length;
  const before = errors();
  expect(before).toBe(10);
  for (const [index, key] of [...'  - name: "a"\n'].entries()) press(live, at + index, at + index, key, before + 1);
  expect(errors()).toBe(before);
});

const HUGE = "lorem ipsum ".repeat(5000);
const ENTITIES = Array.from({ length: 2000 }, (_, at) => `<!ENTITY e${at} "${at}">`).join("\n");

test.each([
  ["strings", "jsonc", `{"h": "${HUGE}", "q": "w§",\n"g": "${HUGE}"}`, 'a", "z": "'],
  ["texts and attributes", "xml", `<r d="${HUGE}"><a>${HUGE}</a><q>w§</q><b d="${HUGE}"/></r>`, "a<z/>"],
  ["a script and an image", "html", `<script>${HUGE}</script><p>w§</p><img src="${HUGE}">`, "a<br>"],
  ["scalars", "yaml", `h: |\n  ${HUGE}\nq: w§\ng: "${HUGE}"\n`, "a\nz: 1"],
  ["strings", "toml", `h = "${HUGE}"\nq = 1§\ng = '''${HUGE}'''\n`, "2\nz = 1"],
  ["blocks", "markdown", `~~~\n${HUGE}\n~~~\n\nw§\n\n${HUGE}\n`, "a *b*"],
  ["a DOCTYPE", "xml", `<!DOCTYPE r [${ENTITIES}]><r>${"<a/>".repeat(999)}§${"<a/>".repeat(999)}</r>`, "&e7;<z/>"],
] as const)("typing does not read %s of great length in %s", (_, format, marked, typed) => {
  const editing = new Editing(format, marked.replace("§", ""));
  for (const [index, key] of [...typed].entries()) {
    const at = marked.indexOf("§") + index;
    expect(editing.type(at, at, key).reparsed, key).toBeLessThan(FLAT);
  }
  expect(dump(editing.document)).toBe(dump(openDocument(format, editing.text)));
});

test.each([
  ["a section that ends in its middle", "xml", `<r><a><![CDATA[${HUGE}]]>${HUGE}</a><q>§</q></r>`, "x"],
  ["its fence's indentation", "markdown", `a\n\n§ ~~~\n  ${HUGE}\n ~~~\n`, " "],
  ["the blank lines that it keeps", "yaml", `a: |+\n  ${HUGE}\n\n§b: 1\n`, "\n"],
  ["the key that it is part of", "yaml", `? - ${HUGE}\n  - a§\n: 1\n`, "b"],
] as const)("a long leaf is not misread for %s", (_, format, marked, key) => {
  const editing = new Editing(format, marked.replace("§", ""));
  editing.type(marked.indexOf("§"), marked.indexOf("§"), key);
  expect(dump(editing.document)).toBe(dump(openDocument(format, editing.text)));
});

test("an edit of a DOCTYPE that is taken back leaves its entities in force", () => {
  const editing = new Editing("xml", `<!DOCTYPE items [<!ENTITY e "one">]>${large.xml(500)}`);
  const at = editing.text.indexOf("word 250");
  editing.edit(29, 32, "two");
  editing.edit(40, 40, "<");
  finish(editing.document.reparse());
  editing.edit(40, 41, "");
  editing.type(29, 32, "one");
  editing.type(at, at, "&e;");
  expect(dump(editing.document)).toBe(dump(openDocument("xml", editing.text)));
});

test("a formatter's thousands of edits are read once", () => {
  const text = large.jsonc(1000);
  const editing = new Editing("jsonc", text);
  for (const { index } of [...text.matchAll(/\n/g)].reverse())
    editing.document.edit({ from: index, to: index, text: "\r" });
  finish(editing.document.reparse());
  expect(editing.document.stats.reparsed).toBeLessThan(1.1 * text.length);
  expect(dump(editing.document)).toBe(dump(openDocument("jsonc", text.replaceAll("\n", "\r\n"))));
});

test("broken YAML gives no findings that only its guessed nesting explains", () =>
  check(`
    //- hedgerow.yaml
    rules: { steps: { each: /jobs/*, require: steps } }
    //- dedented.yaml
    jobs:
      lint:
      ^^^^ error steps
        name: a
      test:
        steps: []
      build:
        name: b
      timeout: [1]
        strategy: {}
        ^^^^^^^^^^^^ error syntax
        steps: []
    //- alias.yaml
    jobs:
      build:
        <<: *nope
            ^^^^^ error syntax
  `));

/** How much an object holds: the bytes of its typed arrays, and the entries and characters of all else. */
function weigh(root: object) {
  const seen = new Set([root]);
  let weight = 0;
  for (const held of seen) {
    if (held instanceof ArrayBuffer) weight += held.byteLength;
    const iterable = held instanceof Map || held instanceof Set;
    const parts = ArrayBuffer.isView(held)
      ? [held.buffer]
      : iterable
        ? [...held.keys(), ...held.values()]
        : Object.values(held);
    for (const part of parts) {
      weight += typeof part === "string" ? part.length : 8;
      if (typeof part === "object" && part !== null) seen.add(part);
    }
  }
  return weight;
}

const CYCLES = {
  jsonc: ['"name"', '"k": [{"a": 1}], '],
  xml: ["<name", '<a id="q">b</a>'],
  yaml: ["    name", "    k: [{a: 1}]\n"],
  toml: ["name", "k = [{a = 1}]\n"],
  html: ["<p>", '<b id="q">b</b>'],
  markdown: ["- one", "### [a](b)\n\n"],
};

// Set HEDGEROW_EDITS to run longer.
const EDITS = Number(process.env.HEDGEROW_EDITS ?? 1500);

test.each(Object.keys(CYCLES))("a long run of edits in %s neither slows down nor leaks", (format) => {
  const [place, typed] = CYCLES[format];
  const live = opened(format, large[format](520));
  const { checker } = live;
  const memories = [vi.spyOn(WebAssembly.Memory.prototype, "grow"), vi.spyOn(WebAssembly, "Instance")];
  onTestFinished(() => void vi.restoreAllMocks());
  const third = () => {
    const before = checker.stats;
    for (let round = 0; round < EDITS / 3 / (typed.length + 1); round++) {
      const at = live.text.indexOf(place, 1000 + ((round * 7919) % 30_000));
      const edits = [...typed].map((text, index) => ({ from: at + index, to: at + index, text }));
      for (const edit of [...edits, { from: at, to: at + typed.length, text: "" }]) {
        checker.edit(edit);
        finish(checker.update());
        checker.diagnostics(1000);
      }
    }
    const { reparsed, clustersFormed } = checker.stats;
    return [reparsed - before.reparsed, clustersFormed - before.clustersFormed, weigh(checker)];
  };
  third();
  const early = third();
  const calls = memories.map((spy) => spy.mock.calls.length);
  for (const [index, late] of third().entries()) expect(late).toBeLessThan(1.2 * early[index]);
  expect(memories.map((spy) => spy.mock.calls.length)).toEqual(calls);
  expectFresh(live, format);
});
