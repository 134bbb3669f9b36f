import { type Classification, classify } from "../algebra/classify.ts";
import type { NormalForm } from "../algebra/normal-form.ts";
import type { Term } from "../algebra/term.ts";
import type { Witness } from "../algebra/zg.ts";
import { withinBudget } from "./diagrams.ts";
import { type WitnessDocuments, witnessDocuments } from "./explain-documents.ts";
import { type Tables, tablesOf } from "./explain-tables.ts";
import { writeTerm } from "./explain-terms.ts";
import type { Rule } from "./index.ts";

/** Which engine runs a rule, and why. It is what `hedgerow explain --format json` prints; null means unknown. */
export interface Explanation {
  readonly rule: string;
  readonly engine: "constant" | "cluster";
  /** The time that the verdict takes after one relabel. */
  readonly bound: string;
  /** Whether the rule compares values, which the key index does beside the engine. */
  readonly keyed: boolean;
  readonly almostCommutative: boolean | null;
  /** Why the sizes are unknown: the algebra is past the budget, or not all of its letters are known to occur. */
  readonly unknown?: "budget" | "letters";
  /** The sizes of the two monoids of the syntactic forest algebra. */
  readonly horizontal: number | null;
  readonly vertical: number | null;
  readonly neutralLetters: readonly string[] | null;
  /** Whether the paper rules out constant time, if the prefix-U1 conjecture holds. */
  readonly lowerBound: boolean | null;
  /** The letters whose places matter while they have fewer than `threshold` nodes. */
  readonly rareLetters?: readonly { readonly letter: string; readonly threshold: number }[];
  /** Two contexts that break ZG, and two forests that differ only in which of them is around the other. */
  readonly witness?: Record<"v" | "w" | "accepted" | "rejected", string> & { readonly documents?: WitnessDocuments };
  /** Present if asked for; null if the algebra is unknown or too large to print. */
  readonly tables?: Tables | null;
}

export function explainRule(rule: Rule, withTables = false): Explanation {
  const classification = classificationOf(rule);
  const { algebra, neutralLetters, form, witness } = classification ?? {};
  const isInner = (letter: number) => !rule.language?.isLeaf(letter);
  return {
    rule: rule.id,
    engine: rule.form ? "constant" : "cluster",
    bound: rule.form ? "O(1)" : "O(log n / log log n)",
    keyed: rule.keyed,
    // What holds over too many letters holds over the real ones too.
    almostCommutative: rule.form ? true : algebra ? false : null,
    unknown: algebra || rule.keyed ? undefined : rule.language?.exact === false ? "letters" : "budget",
    horizontal: algebra?.forests.length ?? null,
    vertical: algebra?.contexts.length ?? null,
    neutralLetters: neutralLetters ? [...new Set(neutralLetters.map((letter) => rule.describe(letter)))] : null,
    // The paper's reduction puts the neutral letter on nodes that have children.
    lowerBound: neutralLetters ? witness !== undefined && neutralLetters.some(isInner) : null,
    rareLetters: form && rareLetters(rule, form),
    witness: witness && writeWitness(rule, witness),
    tables: withTables ? ((algebra && tablesOf(algebra, (letter) => rule.describe(letter))) ?? null) : undefined,
  };
}

/** Undefined past a budget, and over doubtful letters. A normal form that the rule itself gave up on counts as past it too. */
function classificationOf({ language, form }: Rule): Classification | undefined {
  return withinBudget(() => {
    language?.persist();
    const classification = language?.exact ? classify(language) : undefined;
    return classification?.form && !form ? undefined : classification;
  });
}

function rareLetters(rule: Rule, { horizontal, thresholds }: NormalForm): Explanation["rareLetters"] {
  return horizontal.classes
    .map((letters, letter) => ({ letter: rule.describe(letter), threshold: thresholds[letters] }))
    .filter(({ threshold }) => threshold > 0);
}

function writeWitness(rule: Rule, witness: Witness): Explanation["witness"] {
  const write = (term: Term) => writeTerm(term, (letter) => rule.describe(letter));
  const [v, w, accepted, rejected] = [witness.v, witness.w, witness.accepted, witness.rejected].map(write);
  return { v, w, accepted, rejected, documents: witnessDocuments(rule, witness) };
}
