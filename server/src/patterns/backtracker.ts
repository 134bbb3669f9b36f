import { type Instruction, type Loop, type Program, sideOf } from "./program.ts";
import { radix } from "./threads.ts";

/**
 * One test may take `STEPS`, and some for each character: more for the first ones, so that a pattern may be quadratic
 * on a short text. The budget depends on the text alone, and so does the answer.
 */
const STEPS = 10_000;
const FIRST_CHARACTERS = 4000;
const STEPS_PER_FIRST_CHARACTER = 256;
const STEPS_PER_CHARACTER = 16;
/** The numbers that the stack of choices may hold. */
const STACK_SIZE = 8_000_000;

/** A test that has taken this many steps starts to remember where it has failed. */
const STEPS_UNREMEMBERED = 1000;
const MOST_REMEMBERED = 200_000;

const FAIL = -1;

/** Searches a text for a pattern with look-around or back-references, as ECMAScript does, within a step budget. */
export class Backtracker {
  /** Two for each step (a repeat's count, and where its last round began), then two for each capture group. */
  private readonly registers: Int32Array;
  private readonly captures: number;
  /** Pairs. A choice to come back to is (step, offset); a register to restore is (−1 − register, value). */
  private readonly stack: number[] = [];
  /** For each character test and ASCII code: 0 where not yet asked, 1 for no, 2 for yes. */
  private readonly ascii: Uint8Array;
  private text = "";
  private offset = 0;
  private budget = 0;
  /** The groups that back-references read. What the others capture has no bearing on a search. */
  private readonly referenced: readonly number[];
  /** The budget below which places are remembered. */
  private rememberBelow = 0;
  /** The places that the search, or the look-around that it is in, has been at after a round of a repeat. */
  private tried: Set<string> | undefined;

  constructor(private readonly program: Program) {
    this.referenced = program.steps.flatMap((step) => (step.op === "reference" ? step.groups : []));
    this.captures = 2 * program.steps.length;
    this.registers = new Int32Array(this.captures + 2 * program.groups.size);
    this.ascii = new Uint8Array(128 * program.tests.length);
  }

  /** Whether the pattern matches somewhere in `text`; undefined where that took too many steps. */
  test(text: string): boolean | undefined {
    this.text = text;
    this.budget =
      STEPS + STEPS_PER_FIRST_CHARACTER * Math.min(text.length, FIRST_CHARACTERS) + STEPS_PER_CHARACTER * text.length;
    this.rememberBelow = this.budget - STEPS_UNREMEMBERED;
    this.registers.fill(-1);
    let found = false;
    for (let from = 0; !found && from <= text.length && this.budget >= 0; from += this.codeAt(from) > 0xffff ? 2 : 1) {
      found = this.run(this.program.start, from);
    }
    this.stack.length = 0;
    this.text = "";
    this.tried = undefined;
    return this.budget >= 0 ? found : undefined;
  }

  /** Runs to a match, and leaves its choices on the stack; or fails, and leaves the stack as it was. */
  private run(start: number, from: number): boolean {
    const { stack } = this;
    const floor = stack.length;
    stack.push(start, from);
    while (stack.length > floor) {
      const value = stack.pop() as number;
      let at = stack.pop() as number;
      if (at < 0) this.registers[-1 - at] = value;
      else this.offset = value;
      while (at >= 0) {
        if (stack.length > STACK_SIZE) this.budget = 0;
        if (--this.budget < 0) return false;
        const step = this.program.steps[at];
        if (step.op === "match") return true;
        at = this.take(step, at);
      }
    }
    return false;
  }

  /** Takes one step and returns the next, or `FAIL`. */
  private take(step: Exclude<Instruction, { op: "match" }>, at: number): number {
    const { registers, stack, text, offset } = this;
    switch (step.op) {
      case "character":
        return this.read(step.test, step.backward) ? step.next : FAIL;
      case "choice":
        for (let index = step.options.length - 1; index > 0; index--) stack.push(step.options[index], offset);
        return step.options[0];
      case "assert":
        return step.holds(sideOf(text.charCodeAt(offset - 1)), sideOf(text.charCodeAt(offset))) ? step.next : FAIL;
      case "save":
        this.set(this.captures + step.slot, offset);
        return step.next;
      case "enter":
        this.set(2 * step.loop, 0);
        return this.decide(step.loop);
      case "repeat": {
        const optional = registers[2 * step.loop] > (this.program.steps[step.loop] as Loop).min;
        if (optional && registers[2 * step.loop + 1] === offset) return FAIL;
        return this.budget < this.rememberBelow && this.wasHere(step.loop) ? FAIL : this.decide(step.loop);
      }
      case "loop":
        this.set(2 * at, registers[2 * at] + 1);
        this.set(2 * at + 1, offset);
        for (const group of step.groups) {
          this.set(this.captures + 2 * group, -1);
          this.set(this.captures + 2 * group + 1, -1);
        }
        return step.body;
      case "look":
        return this.look(step.body) === step.negate ? FAIL : step.next;
      case "reference":
        return this.readAgain(step.groups, step.ignoreCase, step.backward) ? step.next : FAIL;
    }
  }

  /** Whether the search has already failed from this repeat, at this offset, with these counts and captures. */
  private wasHere(at: number): boolean {
    const { registers, offset, program } = this;
    let place = `${at} ${offset}`;
    for (const loop of program.loops[at]) {
      const isEmpty = loop.at !== at && registers[2 * loop.at + 1] === offset;
      // An empty round ends a repeat only past its minimum, so that count is told apart too.
      place += ` ${Math.min(registers[2 * loop.at], radix(loop))}${isEmpty ? "e" : ""}`;
    }
    for (const group of this.referenced) {
      place += ` ${registers[this.captures + 2 * group]}-${registers[this.captures + 2 * group + 1]}`;
    }
    this.tried ??= new Set();
    if (this.tried.size >= MOST_REMEMBERED) this.tried.clear();
    return this.tried.size === this.tried.add(place).size;
  }

  /** Chooses between another round of a repeat and what follows it. */
  private decide(at: number): number {
    const { min, max, greedy, next } = this.program.steps[at] as Loop;
    const count = this.registers[2 * at];
    if (count < min) return at;
    if (count >= max) return next;
    this.stack.push(greedy ? next : at, this.offset);
    return greedy ? at : next;
  }

  /** A look-around keeps its captures, but is never entered again. */
  private look(body: number): boolean {
    const { stack, offset, tried } = this;
    let kept = stack.length;
    this.tried = undefined;
    const found = this.run(body, offset);
    this.tried = tried;
    for (let index = kept; index < stack.length; index += 2) {
      if (stack[index] >= 0) continue;
      stack[kept++] = stack[index];
      stack[kept++] = stack[index + 1];
    }
    stack.length = kept;
    this.offset = offset;
    return found;
  }

  private read(test: number, backward: boolean): boolean {
    const { offset } = this;
    if (offset === (backward ? 0 : this.text.length)) return false;
    const code = this.codeAt(backward ? offset - (this.codeAt(offset - 2) > 0xffff ? 2 : 1) : offset);
    this.offset += (code > 0xffff ? 2 : 1) * (backward ? -1 : 1);
    if (code >= 128) return this.program.tests[test](code);
    this.ascii[128 * test + code] ||= this.program.tests[test](code) ? 2 : 1;
    return this.ascii[128 * test + code] === 2;
  }

  private readAgain(groups: readonly number[], ignoreCase: boolean, backward: boolean): boolean {
    for (const group of groups) {
      const from = this.registers[this.captures + 2 * group];
      const to = this.registers[this.captures + 2 * group + 1];
      if (from < 0 || to < 0) continue;
      const start = backward ? this.offset - (to - from) : this.offset;
      if (start < 0 || start + to - from > this.text.length) return false;
      this.budget -= (to - from) >> 4;
      this.offset = backward ? start : start + to - from;
      const [captured, here] = [this.text.slice(from, to), this.text.slice(start, start + to - from)];
      return captured === here || (ignoreCase && captured.toLowerCase() === here.toLowerCase());
    }
    return true;
  }

  private set(register: number, value: number): void {
    this.stack.push(-1 - register, this.registers[register]);
    this.registers[register] = value;
  }

  private codeAt(offset: number): number {
    return this.program.unicode ? (this.text.codePointAt(offset) ?? 0) : this.text.charCodeAt(offset);
  }
}
