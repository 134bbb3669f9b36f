import type { Letter } from "../algebra/algebra.ts";
import { automatonLanguage } from "../algebra/automaton.ts";
import { type Classification as Classified, classify } from "../algebra/classify.ts";
import { normalForm } from "../algebra/normal-form.ts";
import type { Term } from "../algebra/term.ts";
import { clusterTracker, constantTracker, type NumberedForest } from "../engine/tracker.ts";
import type { Automaton, Classification, Language, Tree } from "../library.ts";
import { numbered } from "./automaton.ts";

export function compileLanguage(definition: Automaton): Language {
  const { automaton, names } = numbered(definition);
  const language = automatonLanguage(automaton);
  const form = normalForm(language);
  const letters = new Map(names.map((name, letter) => [name, letter]));
  const letterOf = (name: string): Letter => {
    if (typeof name !== "string") throw new TypeError("Give each node a name that is a string.");
    return letters.get(name) ?? names.indexOf("*");
  };
  return {
    classify() {
      const classified = classify(language);
      return classified && named(classified, names);
    },
    track(trees) {
      const forest = numberNodes(trees, letterOf);
      const size = forest.parents.length;
      const tracker = form ? constantTracker(form, forest) : clusterTracker(language, forest);
      return {
        get accepted() {
          return tracker.accepted();
        },
        relabel(node, name) {
          if (!Number.isInteger(node) || node < 0 || node >= size) {
            throw new RangeError(`There is no node ${node}: the forest has ${size}, numbered from 0.`);
          }
          tracker.relabel(node, letterOf(name));
        },
      };
    },
  };
}

function named({ algebra, neutralLetters, witness }: Classified, names: readonly string[]): Classification {
  // A term shares its parts, and so does its copy.
  const copies = new Map<Term, Tree[]>();
  const trees = (term: Term): Tree[] => {
    const copy = copies.get(term) ?? term.map((node) => ({ name: names[node.letter], children: trees(node.children) }));
    copies.set(term, copy);
    return copy;
  };
  return {
    almostCommutative: !witness,
    horizontal: algebra.forests.length,
    vertical: algebra.contexts.length,
    neutralLetters: neutralLetters.map((letter) => names[letter]),
    ...(witness && { witness: { accepted: trees(witness.accepted), rejected: trees(witness.rejected) } }),
  };
}

function numberNodes(roots: readonly Tree[], letterOf: (name: string) => Letter): NumberedForest {
  const parents: number[] = [];
  const letters: Letter[] = [];
  const open = [{ node: -1, siblings: roots, next: 0 }];
  const ancestors = new Set([roots]);
  for (let top = open.at(-1); top; top = open.at(-1)) {
    if (top.next >= top.siblings.length) {
      ancestors.delete(top.siblings);
      open.pop();
      continue;
    }
    const { name, children } = top.siblings[top.next++];
    letters.push(letterOf(name));
    parents.push(top.node);
    if (!children?.length) continue;
    if (ancestors.has(children)) throw new TypeError("A tree holds itself. Give a forest without cycles.");
    ancestors.add(children);
    open.push({ node: parents.length - 1, siblings: children, next: 0 });
  }
  return { parents, letters };
}
