import { expect, test } from "vitest";
import { Oracle, Random } from "./random.ts";
import { Garden, ruleOf } from "./support.ts";

/** `size` records under one element: side by side, or each inside the one before. */
function catalogue(size: number, nested: boolean) {
  const garden = new Garden();
  const top = garden.element(garden.root, "items");
  const records = [];
  for (let index = 0, parent = top; index < size; index++) {
    const item = garden.element(parent, "item");
    const id = garden.attribute(item, "id", `i${index}`);
    const kind = garden.element(item, "kind");
    records.push({ item, id, kind, text: garden.text(kind, "book") });
    if (nested) parent = item;
  }
  return { garden, top, middle: records[size >> 1] };
}

/** The work that some edits cost, the search for their findings included. */
function cost(garden: Garden, edit: () => void) {
  const before = garden.check.stats;
  edit();
  const findings = garden.commit();
  const { clusters, letters } = garden.check.stats;
  return { clusters: clusters - before.clusters, letters: letters - before.letters, findings: findings.length };
}

test.each([
  [{ each: "//item/kind", require: ". = 'book'" }, [1, 0, 1]],
  [{ each: "//item", children: "kind, item*" }, [0, 0, 0]],
  [{ forbid: "/items[contains(., 'toy')]" }, [1, 0, 1]],
  [{ require: "count(//item) <= 20000 and count(//kind[. = 'toy']) mod 2 = 0" }, [1, 0, 1]],
  [{ forbid: "//kind[preceding::kind = 'toy'][following::kind = 'toy'][. = 'toy']" }, [0, 0, 0]],
  [{ unique: "//@id" }, [0, 1, 0]],
  [{ unique: "/items[not(.//kind = 'none')]//item[kind]/@id" }, [0, 1, 0]],
  [{ each: "//kind", refersTo: "//item[@id = 'i0']/kind" }, [1, 0, 1]],
])("a keystroke under %j costs a few clusters a level, in a list or a path", (fields, findings) => {
  for (const nested of [false, true]) {
    const { garden, middle } = catalogue(10_000, nested);
    expect(garden.attach([ruleOf(fields)])).toEqual([]);
    const costs = [
      cost(garden, () => garden.setValue(middle.text, "toy")),
      cost(garden, () => {
        garden.setValue(middle.text, "book");
        garden.setValue(middle.id, "i1");
      }),
      cost(garden, () => {
        garden.setValue(middle.id, "new");
        garden.text(garden.element(garden.element(middle.item, "item"), "kind"), "toy");
      }),
    ];
    expect(costs.map((step) => step.findings)).toEqual(findings);
    for (const { clusters, letters } of costs) {
      expect(clusters).toBeLessThan(60 * garden.hierarchy.levels.length);
      expect(letters).toBeLessThan(10);
    }
  }
});

test("an edit that changes no letter costs the engines nothing, however many rules there are", () => {
  const { garden, middle } = catalogue(1000, false);
  const rules = Array.from({ length: 50 }, (_, index) => ruleOf({ forbid: `//item[kind = 'k${index}' or n${index}]` }));
  garden.attach(rules);
  expect(cost(garden, () => garden.setValue(middle.text, "books"))).toEqual({ clusters: 0, letters: 2, findings: 0 });
  expect(cost(garden, () => garden.setValue(middle.text, "k7")).findings).toBe(1);
});

test("the first findings cost the same however many follow them", () => {
  const { garden } = catalogue(10_000, false);
  garden.attach([ruleOf({ forbid: "/items/item" })]);
  const before = garden.check.stats.clusters;
  expect(garden.findings(10)).toHaveLength(10);
  expect(garden.check.stats.clusters - before).toBeLessThan(30);
});

test("an almost-commutative rule runs on the constant-time engine, and evaluates no cluster", () => {
  const { garden, middle } = catalogue(1000, false);
  const rules = { even: { require: "count(//toy) mod 2 = 0" }, none: { forbid: "//toy" }, flat: { forbid: "//a//a" } };
  garden.attach(
    Object.entries(rules).map(([id, fields]) => ruleOf({ id, ...fields })),
    { live: true },
  );
  expect(garden.check.constant).toEqual(["even", "none"]);
  garden.attach([ruleOf(rules.even), ruleOf(rules.none)], { live: true });
  expect(cost(garden, () => garden.rename(middle.kind, "toy"))).toEqual({ clusters: 0, letters: 1, findings: 2 });
});

test("a rule stays on the constant-time engine with a letter that no sample has", () => {
  const { garden, middle } = catalogue(10, false);
  garden.attach([ruleOf({ forbid: "//kind[matches(., '^(.)(.)\\2\\1-(?=q).{9}$')]" })], { live: true });
  expect(garden.check.constant).toEqual(["rule"]);
  expect(cost(garden, () => garden.setValue(middle.text, "abba-quicksand")).findings).toBe(1);
  expect(garden.check.constant).toEqual(["rule"]);
});

test("a rule's tables are renewed when edits have filled them", () => {
  const random = new Random(5);
  const { garden, top } = catalogue(10, false);
  const rule = ruleOf({ forbid: "//a[following-sibling::*[40][self::z]] | //z[preceding-sibling::*[41][self::a]][x]" });
  const row = Array.from({ length: 300 }, () => garden.element(top, random.pick(["a", "b"])));
  garden.attach([rule]);
  const first = rule.tables();
  let edits = 0;
  for (; edits < 20_000 && first.size <= 500_000; edits++) {
    garden.rename(random.pick(row), random.pick(["a", "b"]));
    expect(garden.commit()).toEqual([]);
  }
  const full = first.size;
  garden.rename(row[100], "a");
  garden.rename(row[140], "z");
  expect(garden.commit().map(({ node }) => node)).toEqual([row[100]]);
  expect([full > 500_000, first.size]).toEqual([true, full]);
});

test("a dozen independent conditions, or a hundred names, do not blow up", () => {
  const names = Array.from({ length: 100 }, (_, index) => `n${index}`);
  const condition = names
    .slice(0, 12)
    .map((name, index) => `(not(${name}) or .//${names[index + 12]})`)
    .join(" and ");
  const random = new Random(1);
  const garden = new Garden();
  const nodes = [garden.element(garden.root, "r")];
  while (nodes.length < 1000) nodes.push(garden.element(random.pick(nodes), names[random.roll(30)]));
  const failing = (fields) => garden.attach([ruleOf(fields)]).map(({ node }) => node);
  const oracle = new Oracle(garden);
  expect(failing({ each: "//*", require: condition })).toEqual(oracle.select(`//*[not(${condition})]`));
  expect(failing({ each: "//*", children: `(${names.slice(1).join(" | ")})*` })).toEqual(oracle.select("//*[n0]"));
});

test("findings far from an edit are not searched for again", () => {
  const { garden, middle } = catalogue(10_000, false);
  const found = garden.attach([ruleOf({ forbid: "/items/item[ends-with(@id, '0')]" })]).length;
  const { clusters, findings } = cost(garden, () => garden.element(middle.item, "note"));
  expect([found, findings]).toEqual([1000, 1000]);
  expect(clusters).toBeLessThan(60 * garden.hierarchy.levels.length);
});

test("keys in scopes that nest thousands deep give one `limit` finding, and the other rules run", () => {
  const { garden, top, middle } = catalogue(5000, true);
  const rules = [
    { each: "//item", unique: "item//@id" },
    { id: "other", each: "//item", unique: ".//@id" },
  ];
  expect(garden.attach(rules.map(ruleOf)).map(({ rule }) => rule)).toEqual(["limit"]);
  garden.setValue(middle.id, "i0");
  expect(garden.commit().map(({ rule }) => rule)).toEqual(["limit", "other"]);
  garden.forest.remove(garden.forest.lastChild[garden.forest.firstChild[top]]);
  expect(garden.commit()).toEqual([]);
});

test("a rule whose algebra is too costly to build still gives its findings, and follows edits", () => {
  const { garden, top } = catalogue(30, false);
  const rule = ruleOf({ each: "//item", require: "count(preceding::kind | following::note) mod 1000003 != 30" });
  expect(garden.attach([rule])).toEqual([]);
  expect(rule.outgrown).toBe(true);
  const items = [...garden.forest.children(top)];
  garden.element(items[25], "note");
  expect(garden.commit()).toEqual([]);
  garden.element(items[0], "kind");
  expect(garden.commit().map(({ node }) => node)).toEqual([items[29]]);
});
