import { code, list } from "../support/wording.ts";
import type { Explanation } from "./explain.ts";

/** The most characters of a term or a document that a sentence shows. */
const LONGEST = 400;

/** An explanation as short paragraphs, with users' text in backquotes. The first names the engine and its bound. */
export function explanationText(explanation: Explanation): string[] {
  const { engine, bound, keyed, horizontal, vertical } = explanation;
  const headline =
    engine === "constant"
      ? `Runs on the constant-time engine: the verdict after a relabel takes ${bound}.`
      : `Runs on the cluster engine: the verdict after a relabel takes ${bound} in tabulated clusters.`;
  if (keyed) {
    return [headline, "It compares values, so its language is not regular. The key index does that beside the engine."];
  }
  if (explanation.unknown === "letters") {
    const verdict = engine === "constant" ? "It is almost-commutative" : "Whether it is almost-commutative is unknown";
    return [headline, `${verdict}. Its algebra's size is unknown, since some of its tests may exclude each other.`];
  }
  if (horizontal === null) {
    return [
      headline,
      "Its syntactic forest algebra is past the budget, so whether it is almost-commutative is unknown.",
      "The elements of its algebra are built as documents need them, and the bound holds once they are.",
    ];
  }
  const sizes = `Its syntactic forest algebra has |H| = ${horizontal} and |V| = ${vertical}.`;
  return [headline, sizes, ...inZg(explanation), ...outsideZg(explanation), neutrality(explanation)];
}

function inZg({ rareLetters }: Explanation): string[] {
  if (!rareLetters) return [];
  if (rareLetters.length === 0) return ["It is almost-commutative (V is in ZG): the count of each letter decides."];
  const thresholds = [...new Set(rareLetters.map(({ threshold }) => threshold))].sort((a, b) => a - b);
  const rare = thresholds.map((threshold) => {
    const letters = rareLetters.filter((each) => each.threshold === threshold).map(({ letter }) => code(letter));
    return `fewer than ${threshold} of ${list(letters, "or", 12)}`;
  });
  return [
    "It is almost-commutative (V is in ZG): counts decide, with the places of a few nodes.",
    `A letter's places matter only while it is rare: ${rare.join("; ")}.`,
  ];
}

function outsideZg({ witness }: Explanation): string[] {
  if (!witness) return [];
  const shown = (text: string) => code(text, LONGEST);
  const example = (verdict: "accepted" | "rejected") =>
    `${shown(witness[verdict])}${witness.documents ? `, as in ${shown(witness.documents[verdict])}` : ""}.`;
  return [
    `It is not almost-commutative: v = ${shown(witness.v)} equals v^(ω+1) but does not commute with w = ${shown(witness.w)}.`,
    `One order is accepted: ${example("accepted")}`,
    `The other is rejected: ${example("rejected")}`,
  ];
}

function neutrality({ neutralLetters, witness, lowerBound }: Explanation): string {
  const letters = (neutralLetters ?? []).map((letter) => code(letter));
  const found = letters.length === 0 ? "It has no neutral letter." : `Neutral letters: ${list(letters, "and")}.`;
  if (!witness) return found;
  if (lowerBound) return `${found} So constant time is impossible if the prefix-U1 conjecture holds.`;
  const reason = letters.length === 0 ? "Without one" : "As none can have children";
  return `${found} ${reason}, the test says nothing on whether constant time is possible.`;
}
