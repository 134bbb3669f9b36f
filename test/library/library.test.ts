import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { check, compileAutomaton, type Tree } from "../../server/src/library.ts";

const paper = resolve(import.meta.dirname, "../../examples/paper");
const automaton = (name: string) => JSON.parse(readFileSync(join(paper, `${name}.json`), "utf8"));
const places = async (...call: Parameters<typeof check>) =>
  (await check(...call)).map(({ file, rule, range }) => [file, rule, range.start.character]);

describe("check", () => {
  const file = join(paper, "antichain.xml");

  test("uses the nearest config, or the one that it is given", async () => {
    expect(await places("<a><a/></a>", { file })).toEqual([[file, "antichain", 4]]);
    const configText = "rules: { other: { forbid: /a } }";
    expect(await places("<a><a/></a>", { file, configText })).toEqual([[file, "other", 1]]);
    expect(await places("<a><a/></a>", { file, configFile: join(paper, "hedgerow.yaml") })).toHaveLength(1);
  });

  test("reports a config's faults in the config, and runs its other rules", async () => {
    const configText = "rules: { bad: { forbid: '//a[' }, good: { forbid: //a } }";
    const found = await places("<a/>", { file, configText });
    expect(found.map((each) => each.slice(0, 2))).toEqual([
      [resolve("hedgerow.yaml"), "setup"],
      [file, "good"],
    ]);
  });

  test("reports a config that is missing", async () => {
    expect(await check("<a/>", { file, configFile: join(paper, "missing.yaml") })).toMatchObject([{ rule: "setup" }]);
  });

  test("takes a byte-order mark and an ignored file, but no unknown format", async () => {
    expect(await check("\ufeff{}", { file: "a.json", configText: "" })).toEqual([]);
    expect(await check("{", { file: "a.json", configText: "ignore: ['*.json']" })).toEqual([]);
    await expect(check("", { file: "a.txt" })).rejects.toThrow("The format of `a.txt` is unknown.");
  });
});

describe("an automaton", () => {
  test("outside ZG has a witness that the tracker confirms", async () => {
    const language = await compileAutomaton(automaton("prefix-parity"));
    const { almostCommutative, witness } = language.classify() ?? {};
    expect(almostCommutative).toBe(false);
    expect(language.track(witness?.accepted ?? []).accepted).toBe(true);
    expect(language.track(witness?.rejected ?? []).accepted).toBe(false);
  });

  test.each([
    ["even-count", "a", true],
    ["prefix-parity", "mark", false],
  ])("%s tracks a forest 100,000 levels deep", async (name, letter, atFirst) => {
    let tree: Tree = { name: "leaf" };
    for (let depth = 1; depth < 100_000; depth++) tree = { name: "inner", children: [tree] };
    const tracker = (await compileAutomaton(automaton(name))).track([tree]);
    expect(tracker.accepted).toBe(atFirst);
    tracker.relabel(99_999, letter);
    expect(tracker.accepted).toBe(!atFirst);
  });

  test("refuses what is no node and no forest", async () => {
    const language = await compileAutomaton(automaton("even-count"));
    const tracker = language.track([{ name: "a" }]);
    for (const node of [-1, 0.5, 1, Number.NaN]) expect(() => tracker.relabel(node, "a")).toThrow(RangeError);
    const children: Tree[] = [];
    children.push({ name: "a", children });
    expect(() => language.track(children)).toThrow("A tree holds itself.");
    expect(language.track([]).accepted).toBe(true);
  });

  test("with a fault is rejected with its cause", async () => {
    await expect(compileAutomaton({ ...automaton("even-count"), initial: "evn" })).rejects.toThrow(/`evn`/);
    await expect(compileAutomaton({ ...automaton("even-count"), vertical: undefined })).rejects.toThrow(/`vertical`/);
  });
});

test("a check without `file` says what is missing", async () => {
  await expect(check("<a/>")).rejects.toThrow("Give the option `file`");
});
