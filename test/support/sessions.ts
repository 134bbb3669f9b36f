import { Checker } from "../../server/src/checker/checker.ts";
import { finish } from "../../server/src/support/job.ts";
import type { Setup } from "../../server/src/workspace/setup.ts";
import { randomEdits } from "./editing.ts";
import { dice } from "./shapes.ts";

const all = (checker: Checker) => checker.diagnostics(Number.POSITIVE_INFINITY).diagnostics;
const isBroken = (checker: Checker) =>
  all(checker).some(({ rule, severity }) => rule === "syntax" && severity === "error");
const lines = (checker: Checker) =>
  all(checker).map(({ rule, range, message, related }) => JSON.stringify([rule, range, message, related]));

/** How a checker departs from invariant 4, if it does. */
function difference(live: Checker, fresh: Checker) {
  if (isBroken(fresh)) return isBroken(live) ? undefined : "no syntax error";
  const [found, wanted] = [live, fresh].map((checker) => [...lines(checker), "the end"]);
  const at = wanted.findIndex((line, index) => line !== found[index]);
  return at < 0 ? undefined : `${found[at]} instead of ${wanted[at]}`;
}

/**
 * Invariant 4 for a checker, under random edits with jobs dropped at random yields. The first answer must be right,
 * unless the checker says that it is not settled; even then, ill-formed text must have its error.
 * It returns how many first answers were wrong.
 */
export function checkLiveSession(setup: Setup, start: string, snippets: readonly string[], seed: number, count = 20) {
  const roll = dice(seed);
  const live = finish(Checker.open(start, setup));
  const drop = (job) => {
    for (let slices = roll(4); slices > 0; slices--) job.next();
  };
  const story: string[] = [];
  let late = 0;
  const steps = randomEdits(start, snippets, seed, count);
  for (let step = steps.next(); !step.done; ) {
    for (const edit of step.value.edits) {
      const { text } = live.document;
      const around = [text.slice(edit.from - 30, edit.from), text.slice(edit.from, edit.to), edit.text];
      story.push(`${edit.from} ${JSON.stringify([...around, text.slice(edit.to, edit.to + 30)])}`);
      live.edit(edit);
      drop(roll(3) ? live.update() : live.settle());
    }
    const fresh = finish(Checker.open(step.value.text, setup, false));
    const fail = (when: string, cause: string) => {
      throw new Error(`Seed ${seed}, ${when}: ${cause}\n${story.slice(-5).join("\n")}`);
    };
    finish(live.update());
    const first = difference(live, fresh);
    if (first && (live.settled || isBroken(fresh))) fail("at once", first);
    if (first) late++;
    if (roll(3) === 0) {
      finish(live.settle());
      const settled = difference(live, fresh);
      if (settled) fail("when settled", settled);
    }
    step = steps.next(!isBroken(fresh));
  }
  return late;
}
