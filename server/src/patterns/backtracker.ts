import { type Instruction, type Loop, type Program, sideOf } from "./program.ts";

/** The steps that one test may take, beside `STEPS_PER_CHARACTER`. */
const STEPS = 1_000_000;
const STEPS_PER_CHARACTER = 16;
/** Each time that a pattern gives up, its steps are halved, down to this: many hopeless texts must not add up to a hang. */
const FEWEST_STEPS = 10_000;
/** The numbers that the stack of choices may hold. */
const STACK_SIZE = 8_000_000;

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
  private steps = STEPS;

  constructor(private readonly program: Program) {
    this.captures = 2 * program.steps.length;
    this.registers = new Int32Array(this.captures + 2 * program.groups.size);
    this.ascii = new Uint8Array(128 * program.tests.length);
  }

  /** Whether the pattern matches somewhere in `text`; undefined where that took too many steps. */
  test(text: string): boolean | undefined {
    this.text = text;
    this.budget = this.steps + STEPS_PER_CHARACTER * text.length;
    this.registers.fill(-1);
    let found = false;
    for (let from = 0; !found && from <= text.length && this.budget >= 0; from += this.codeAt(from) > 0xffff ? 2 : 1) {
      found = this.run(this.program.start, from);
    }
    this.stack.length = 0;
    this.text = "";
    if (this.budget >= 0) return found;
    this.steps = Math.max(FEWEST_STEPS, this.steps >> 1);
    return undefined;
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
        return optional && registers[2 * step.loop + 1] === offset ? FAIL : this.decide(step.loop);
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
    const { stack, offset } = this;
    let kept = stack.length;
    const found = this.run(body, offset);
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
