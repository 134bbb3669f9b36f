import { type Program, Side, sideOf } from "./program.ts";
import { type Thread, Threads } from "./threads.ts";

/** The states and threads that one pattern's cache may hold. Past this it starts afresh. */
const CACHE_SIZE = 50_000;
/** The threads that one call may visit while it builds states, beside `WORK_PER_CHARACTER`. */
const WORK = 2_000_000;
const WORK_PER_CHARACTER = 16;
/** Each time that a pattern gives up, its work is halved, down to this: many hopeless texts must not add up to a hang. */
const LEAST_WORK = 20_000;
/** The threads that the states handed out by `step` may hold in all. These are never dropped. */
const NUMBERED_SIZE = 1_000_000;

interface DfaState {
  readonly key: string;
  readonly threads: readonly Thread[];
  readonly before: number;
  /** By letter. */
  next: (DfaState | undefined)[];
  accepts?: boolean;
}

/** A class of characters that the program cannot tell apart. */
interface Letter {
  readonly side: number;
  readonly passes: readonly boolean[];
}

const absorbing = (key: string, accepts?: boolean): DfaState => ({ key, threads: [], before: 0, next: [], accepts });
const MATCHED = absorbing("matched", true);
const FAILED = absorbing("failed", false);
const GAVE_UP = absorbing("gave up");

/** Searches a text for a regular pattern, building the deterministic automaton's states as the text meets them. */
export class Dfa {
  /** The state in front of the text. */
  readonly start: number;

  private readonly threads: Threads;
  /** Whether a match can begin only at the start of the text. */
  private readonly anchored: boolean;
  private readonly cache = new Map<string, DfaState>();
  private cached = 0;
  private work = WORK;
  private readonly numbered: DfaState[] = [];
  private readonly numbers = new Map<string, number>();
  private numberedSize = 0;
  private readonly letters: Letter[] = [];
  private readonly letterIndexes = new Map<string, number>();
  private readonly asciiLetters = new Int32Array(128).fill(-1);
  private readonly otherLetters = new Map<number, number>();

  constructor(private readonly program: Program) {
    this.threads = new Threads(program);
    this.threads.budget = WORK;
    const sides = Object.values(Side);
    const stuck = (before: number, after: number) => this.threads.close([program.start], before, after).length === 0;
    this.anchored =
      sides.every((before) => before === Side.Edge || sides.every((after) => stuck(before, after))) &&
      this.threads.budget >= 0;
    for (const state of [GAVE_UP, MATCHED, FAILED]) this.number(state);
    this.start = this.number(this.intern([program.start], Side.Edge));
  }

  /** Whether the pattern matches somewhere in `text`; undefined where that took too much work. */
  test(text: string): boolean | undefined {
    return this.verdict(this.run(this.numbered[this.start], text));
  }

  /** The state after a further piece of the text. A state stays valid for as long as the pattern lives. */
  step(state: number, text: string): number {
    return this.number(this.run(this.numbered[state], text));
  }

  /** What `test` says of the text so far. */
  accepts(state: number): boolean | undefined {
    return this.verdict(this.numbered[state]);
  }

  /** Whether no further text can change the state. */
  isFinal(state: number): boolean {
    return this.numbered[state].threads.length === 0;
  }

  private run(from: DfaState, text: string): DfaState {
    this.threads.budget = this.work + WORK_PER_CHARACTER * text.length;
    let state = from;
    for (let at = 0; at < text.length && state.threads.length > 0; at++) {
      let code = text.charCodeAt(at);
      if (code >= 0xd800 && this.program.unicode) {
        code = text.codePointAt(at) as number;
        if (code > 0xffff) at++;
      }
      let letter = code < 128 ? this.asciiLetters[code] : (this.otherLetters.get(code) ?? -1);
      if (letter < 0) letter = this.classify(code);
      state = state.next[letter] ?? this.follow(state, letter);
    }
    return state;
  }

  private verdict(state: DfaState): boolean | undefined {
    if (state.accepts !== undefined || state === GAVE_UP) return state.accepts;
    this.threads.budget = WORK;
    const matched = this.threads.close(state.threads, state.before, Side.Edge) === "match";
    if (this.threads.budget >= 0) state.accepts = matched;
    return state.accepts;
  }

  private follow(state: DfaState, letter: number): DfaState {
    const { side, passes } = this.letters[letter];
    const waiting = this.threads.close(state.threads, state.before, side);
    if (this.threads.budget < 0) {
      this.work = Math.max(LEAST_WORK, this.work >> 1);
      return GAVE_UP;
    }
    let next = MATCHED;
    if (waiting !== "match") {
      const moved = this.threads.read(waiting, passes);
      if (!this.anchored) moved.push(this.program.start);
      next = moved.length === 0 ? FAILED : this.intern(moved, side);
    }
    state.next[letter] = next;
    return next;
  }

  private intern(unsorted: Thread[], before: number): DfaState {
    const threads = [...new Set(unsorted)].sort((a, b) => b - a);
    const key = `${before}:${threads}`;
    let state = this.cache.get(key);
    if (state) return state;
    if (this.cached > CACHE_SIZE) {
      for (const kept of this.numbered) kept.next = [];
      this.cache.clear();
      this.cached = 0;
    }
    state = { key, threads, before, next: [] };
    this.cache.set(key, state);
    this.cached += 4 + threads.length;
    return state;
  }

  private number(state: DfaState): number {
    const known = this.numbers.get(state.key);
    if (known !== undefined) return known;
    if (this.numberedSize > NUMBERED_SIZE) return this.number(GAVE_UP);
    this.numberedSize += 4 + state.threads.length;
    this.numbers.set(state.key, this.numbered.length);
    return this.numbered.push(state) - 1;
  }

  private classify(code: number): number {
    const side = this.program.readsSides ? sideOf(code) : Side.Other;
    const passes = this.program.tests.map((test) => test(code));
    const key = `${side}${passes.map(Number).join("")}`;
    const letter = this.letterIndexes.get(key) ?? this.letters.push({ side, passes }) - 1;
    this.letterIndexes.set(key, letter);
    if (this.otherLetters.size > CACHE_SIZE) this.otherLetters.clear();
    if (code < 128) this.asciiLetters[code] = letter;
    else this.otherLetters.set(code, letter);
    return letter;
  }
}
