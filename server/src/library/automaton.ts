import type { ForestAutomaton } from "../algebra/automaton.ts";
import type { Automaton } from "../library.ts";
import { code } from "../support/wording.ts";

/** An automaton on integers, and the name of each letter. The last is `*`. */
export function numbered({ initial, final, vertical, horizontal }: Automaton): {
  automaton: ForestAutomaton;
  names: string[];
} {
  const states = Object.keys(horizontal);
  const trees = [...new Set(Object.values(vertical).flatMap((row) => Object.values(row)))];
  const names = [...new Set(Object.values(vertical).flatMap((row) => Object.keys(row)))].filter((name) => name !== "*");
  names.push("*");
  const index = (all: string[], name: string) => {
    if (!all.includes(name)) throw new Error(`The state ${code(String(name))} is not defined.`);
    return all.indexOf(name);
  };
  const automaton = {
    initial: index(states, initial),
    final: states.map((state) => final.includes(state)),
    vertical: states.map((state) => names.map((name) => index(trees, vertical[state][name] ?? vertical[state]["*"]))),
    horizontal: states.map((state) => trees.map((tree) => index(states, horizontal[state][tree]))),
  };
  return { automaton, names };
}
