import { type Budget, ROW_STEPS } from "./budget.ts";
import { Rows } from "./rows.ts";

/**
 * The coarsest partition that refines `initial` and in which no move maps one block into two: by element, its block.
 * Blocks are numbered in the order of their first members.
 *
 * It is Moore's refinement, except that a round reads only the elements that lead to one which just changed its block.
 * So a counter, which splits off one element a round, costs its length and not the square of it.
 */
export function congruence(moves: readonly (readonly number[])[], initial: Int32Array, budget: Budget): Int32Array {
  const block = initial.slice();
  const sizes: number[] = [];
  for (const id of block) sizes[id] = (sizes[id] ?? 0) + 1;
  const sources = Array.from(block, (): number[] => []);
  for (const move of moves) for (const [from, to] of move.entries()) sources[to].push(from);

  const signature = new Int32Array(moves.length + 1);
  for (let suspects = new Set(block.keys()); suspects.size > 0; ) {
    budget.spend(suspects.size * (2 * signature.length + ROW_STEPS));
    const signatures = new Rows();
    const parts: number[][] = [];
    const read = new Map<number, number>();
    for (const element of suspects) {
      for (let move = 0; move < moves.length; move++) signature[move] = block[moves[move][element]];
      signature[moves.length] = block[element];
      const part = signatures.intern(signature);
      parts[part] ??= [];
      parts[part].push(element);
      read.set(block[element], (read.get(block[element]) ?? 0) + 1);
    }
    // The members that were not read keep their block. Where all were, the largest part does.
    const whole = new Set([...read].filter(([id, count]) => count === sizes[id]).map(([id]) => id));
    suspects = new Set();
    for (const part of parts.sort((a, b) => b.length - a.length)) {
      if (whole.delete(block[part[0]])) continue;
      sizes[block[part[0]]] -= part.length;
      const id = sizes.push(part.length) - 1;
      for (const element of part) {
        block[element] = id;
        for (const source of sources[element]) suspects.add(source);
      }
    }
  }
  const numbers = new Map<number, number>();
  for (const id of block) if (!numbers.has(id)) numbers.set(id, numbers.size);
  return block.map((id) => numbers.get(id) ?? 0);
}
