import fc from "fast-check";
import { expect, test } from "vitest";
import { Anchors } from "../../server/src/document/anchors.ts";
import { Rope } from "../../server/src/document/rope.ts";
import { shifted } from "../../server/src/document/span.ts";
import { dice } from "../support/shapes.ts";

function randomEdit(roll, length, alphabet) {
  const from = roll(length + 1);
  const size = () => roll(roll(6) ? 4 : 2500);
  const text = Array.from({ length: size() }, () => alphabet[roll(alphabet.length)]).join("");
  return { from, to: Math.min(length, from + size()), text };
}

test("a rope agrees with a string, whatever its line ends", () => {
  const alphabets = fc.constantFrom(["a"], ["\r", "\n"], ["\r\n", "word ", "😀", "\n", "\r"]);
  fc.assert(
    fc.property(fc.integer(), alphabets, (seed, alphabet) => {
      const roll = dice(seed);
      let text = alphabet.join("").repeat(roll(900));
      const rope = new Rope(text);
      for (let step = 0; step < 40; step++) {
        const edit = randomEdit(roll, text.length, alphabet);
        text = text.slice(0, edit.from) + edit.text + text.slice(edit.to);
        rope.replace(edit.from, edit.to, edit.text);
        expect(rope.toString()).toBe(text);
        const lines = text.split(/(?<=\n|\r(?!\n))/);
        const line = roll(lines.length);
        const start = lines.slice(0, line).join("").length;
        const width = lines[line].replace(/[\r\n]+$/, "").length;
        const character = roll(width + 1);
        expect(rope.positionAt(start + character)).toEqual({ line, character });
        expect(rope.offsetAt({ line, character })).toBe(start + character);
        expect(rope.offsetAt({ line, character: 1e9 })).toBe(start + width);
        expect(rope.slice(start, start + 700)).toBe(text.slice(start, start + 700));
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("anchors agree with plain offsets", () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const roll = dice(seed);
      const anchors = new Anchors();
      const offsets = new Map<number, number>();
      let length = 0;
      anchors.reserve(1000);
      for (let anchor = 1, count = roll(900); anchor < count; anchor++) {
        length += roll(8);
        anchors.append(anchor, length);
        offsets.set(anchor, length);
      }
      for (let step = 0; step < 40; step++) {
        const edit = randomEdit(roll, length, ["a"]);
        anchors.shift(edit);
        length += edit.text.length - (edit.to - edit.from);
        for (const [anchor, offset] of offsets) offsets.set(anchor, shifted(offset, edit));
        for (let count = roll(200); count > 0; count--) {
          const anchor = 1 + roll(1500);
          if (roll(2) && offsets.delete(anchor)) anchors.delete(anchor);
          else {
            offsets.set(anchor, edit.from + roll(edit.text.length + 1));
            anchors.set(anchor, offsets.get(anchor));
          }
        }
        expect([...offsets.keys()].map((anchor) => anchors.offset(anchor))).toEqual([...offsets.values()]);
        const limit = roll(length + 2);
        expect(offsets.get(anchors.before(limit)) ?? -1).toBe(
          Math.max(-1, ...[...offsets.values()].filter((o) => o < limit)),
        );
      }
    }),
    { seed: 2, numRuns: 30 },
  );
});
