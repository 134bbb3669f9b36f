import assert from "node:assert";
import { expect, test } from "vitest";
import { PairTable } from "../../server/src/algebra/pair-table.ts";
import { Rows } from "../../server/src/algebra/rows.ts";
import { dice } from "../support/shapes.ts";

test("a pair table agrees with a Map", () => {
  const roll = dice(1);
  const [table, map] = [new PairTable(), new Map<string, number>()];
  for (let step = 0; step < 30_000; step++) {
    const [left, right] = [roll(2 ** (1 + roll(12))), roll(2 ** (1 + roll(8))) << (23 * roll(2))];
    assert.equal(table.get(left, right), map.get(`${left} ${right}`) ?? -1);
    if (roll(2)) map.set(`${left} ${right}`, table.set(left, right, roll(5)));
  }
  expect(table.size).toBe(map.size);
});

test("equal rows get equal ids, and others do not", () => {
  const roll = dice(2);
  const [rows, ids] = [new Rows(), new Map<string, number>()];
  for (let step = 0; step < 20_000; step++) {
    const row = Int32Array.from({ length: roll(7) }, () => roll(5) - 1);
    const key = row.join();
    assert.equal(rows.find(row), ids.get(key) ?? -1);
    if (!ids.has(key)) ids.set(key, ids.size);
    assert.equal(rows.intern(row), ids.get(key));
  }
  expect(Array.from({ length: rows.size }, (_, id) => rows.row(id).join())).toEqual([...ids.keys()]);
});
