import fc from "fast-check";
import { expect, test } from "vitest";
import { TextKeyIndex } from "../../server/src/support/text-key-index.ts";

const key = fc.nat(25).map((n) => `key ${n}`);
const step = fc.record({
  action: fc.constantFrom("define", "define", "refer", "forget"),
  node: fc.integer({ min: 1, max: 60 }),
  scope: fc.nat(2),
  keys: fc.uniqueArray(key, { minLength: 1, maxLength: 3 }),
});

test("duplicates and dangling references equal a recount after every step", () => {
  fc.assert(
    fc.property(fc.array(step, { minLength: 100, maxLength: 200 }), (steps) => {
      const index = new TextKeyIndex();
      const defined = new Map<number, string>();
      const referred = new Map<number, { scope: number; keys: string[] }>();
      for (const { action, node, scope, keys } of steps) {
        if (action === "define") {
          index.define(node, scope, keys[0]);
          defined.set(node, `${scope} ${keys[0]}`);
        } else if (action === "refer") {
          index.refer(node, scope, keys);
          referred.set(node, { scope, keys });
        } else {
          index.forget(node);
          defined.delete(node);
          referred.delete(node);
        }
        const holders = (name) => [...defined.keys()].filter((other) => defined.get(other) === name);
        const groups = [...new Set(defined.values())].map(holders).filter((group) => group.length > 1);
        const shown = (lists) => [...lists].map((group) => group.sort().join()).sort();
        expect(shown(index.duplicates())).toEqual(shown(groups));
        const dangling = [...referred].flatMap(([from, to]) =>
          to.keys.filter((name) => holders(`${to.scope} ${name}`).length === 0).map((name) => `${from} ${name}`),
        );
        expect([...index.dangling()].map((found) => `${found.node} ${found.key}`).sort()).toEqual(dangling.sort());
      }
    }),
    { seed: 6, numRuns: 20 },
  );
});
