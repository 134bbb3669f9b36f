import type { ValueContext } from "../datatypes/datatype.ts";
import { Derivatives, first } from "./derivatives.ts";
import type { Grammar } from "./grammar.ts";
import { contains, type Name } from "./name-class.ts";
import {
  type AttributePattern,
  type ElementPattern,
  EMPTY,
  Has,
  KEEPING,
  NOT_ALLOWED,
  type Pattern,
} from "./pattern.ts";
import { ValueMatcher } from "./values.ts";

/** A class of names that no pattern tells apart, with one of them. */
export interface Letter {
  readonly id: number;
  readonly name: Name;
}

/**
 * Where validation stands among one element's children: the definitions that the element may still match, each with
 * what is left of its content. It says nothing of ancestors. Its transitions are filled in as they are met.
 */
export class ContentState {
  readonly has: number;
  /** By letter. */
  elements: Map<number, ElementStep> | undefined = undefined;
  attributes: Map<number, AttributeStep> | undefined = undefined;
  /** The state once the start tag has ended, and whether a required attribute was missing then. */
  body: ContentState | undefined = undefined;
  lacksAttribute = false;
  text: ContentState | undefined = undefined;
  /** The part that may end here without a value. */
  ended: ContentState | undefined = undefined;
  expected: readonly ElementPattern[] | undefined = undefined;
  expectedAttributes: readonly AttributePattern[] | undefined = undefined;

  constructor(
    readonly id: number,
    /** By pattern. The document itself has none. */
    readonly definitions: readonly ElementPattern[],
    readonly patterns: readonly Pattern[],
    /** Set after a misplaced element, which may have been meant as a required one: the next may skip that. */
    readonly forgiving: boolean,
  ) {
    this.has = patterns.reduce((has, pattern) => has | pattern.has, 0);
  }
}

/** What a start tag does to a state. */
export interface ElementStep {
  readonly verdict: "allowed" | "early" | "misplaced" | "unknown";
  /** The state in front of the element's first attribute. */
  readonly inner: ContentState;
  /** The state after the element. Where several definitions compete, it depends on the state that it ended in. */
  readonly next: ContentState | ((ended: ContentState) => ContentState);
}

/** What an attribute's name does to a state. */
interface AttributeStep {
  /** None for an attribute that is not allowed. */
  readonly candidates: readonly AttributePattern[];
  /** The state after all of them, which is also the one to go on in after a wrong value. */
  readonly next: ContentState;
  /** The states after some of them. */
  narrowed?: Map<string, ContentState>;
  /** The state after an attribute that may be a misspelling of this one. */
  perhaps?: ContentState;
}

/** The deterministic automaton of a grammar, built on demand. Every transition is defined: errors recover. */
export class Automaton {
  readonly values: ValueMatcher;
  private readonly derivatives: Derivatives;
  readonly states: ContentState[] = [];
  private readonly interned = new Map<string, ContentState>();
  private readonly letters = new Map<string, Letter>();
  /**
   * The state without any pattern. A transition that fails gives it, and it is the state inside an element that has
   * no definition, where nothing is wrong and known elements are checked on their own.
   */
  readonly none: ContentState;
  readonly start: ContentState;

  constructor(readonly grammar: Grammar) {
    this.derivatives = new Derivatives(grammar.patterns);
    this.values = new ValueMatcher(this.derivatives);
    this.none = this.state([], []);
    this.start = this.state([], [grammar.start]);
    this.start.body = this.start;
  }

  letter(name: Name): Letter {
    const key = this.grammar.classify(name);
    const letter = this.letters.get(key) ?? { id: this.letters.size, name };
    this.letters.set(key, letter);
    return letter;
  }

  /** The state after a start tag. Attributes that are missing count as given. */
  body(state: ContentState): ContentState {
    if (state.body) return state.body;
    const without = (replacement: Pattern) =>
      this.map(state, (pattern) => this.derivatives.withoutAttributes(pattern, replacement), state.forgiving);
    const strict = without(NOT_ALLOWED);
    state.lacksAttribute = strict === this.none && state !== this.none;
    state.body = state.lacksAttribute ? without(EMPTY) : strict;
    return state.body;
  }

  /** The elements that may come next. */
  expected(state: ContentState): readonly ElementPattern[] {
    state.expected ??= this.keep(first(state.patterns, Has.Element));
    return state.expected;
  }

  /** The state after text that is not blank. */
  text(state: ContentState): ContentState {
    state.text ??= this.map(state, (pattern) => this.derivatives.afterText(pattern), state.forgiving);
    return state.text;
  }

  /** The part of a state that may end here, when no value is to be tried. */
  ended(state: ContentState): ContentState {
    state.ended ??= this.map(state, (pattern) => (pattern.nullable ? pattern : NOT_ALLOWED));
    return state.ended;
  }

  /** The part of a state that may end here, in an element that holds `text` alone. */
  endedWith(state: ContentState, text: string, context: ValueContext): ContentState {
    const ends = (pattern: Pattern) => pattern.nullable || this.values.accepts(pattern, text, context);
    if (state.patterns.length === 1) return ends(state.patterns[0]) ? state : this.none;
    return this.map(state, (pattern) => (ends(pattern) ? pattern : NOT_ALLOWED));
  }

  element(state: ContentState, letter: Letter): ElementStep {
    state.elements ??= new Map();
    let step = state.elements.get(letter.id);
    if (!step) {
      this.derivatives.spend(KEEPING);
      step = this.elementStep(state, letter.name);
      state.elements.set(letter.id, step);
    }
    return step;
  }

  /** Whether the element that a state lies in may have a child of this name at any place. */
  holds(state: ContentState, name: Name): boolean {
    const children = this.grammar.definitions(name);
    return state.definitions.some((definition) => this.rewind(definition, children) !== NOT_ALLOWED);
  }

  /** The attributes that may still come. */
  expectedAttributes(state: ContentState): readonly AttributePattern[] {
    state.expectedAttributes ??= this.keep(first(state.patterns, Has.Attribute));
    return state.expectedAttributes;
  }

  attribute(state: ContentState, letter: Letter): AttributeStep {
    state.attributes ??= new Map();
    let step = state.attributes.get(letter.id);
    if (!step) {
      this.derivatives.spend(KEEPING);
      const candidates = this.expectedAttributes(state).filter((attribute) => contains(attribute.names, letter.name));
      step = { candidates, next: candidates.length === 0 ? state : this.after(state, candidates) };
      state.attributes.set(letter.id, step);
    }
    return step;
  }

  /** The state after an attribute with this value. */
  afterValue(state: ContentState, step: AttributeStep, text: string, context: ValueContext): ContentState {
    const { candidates } = step;
    if (candidates.length === 1) return this.values.matches(candidates[0].value, text, context) ? step.next : this.none;
    const matched = candidates.filter((attribute) => this.values.matches(attribute.value, text, context));
    const key = matched.map((attribute) => attribute.id).join();
    step.narrowed ??= new Map();
    const next = step.narrowed.get(key) ?? this.after(state, matched);
    step.narrowed.set(key, next);
    return next;
  }

  /** The state after an attribute that is not allowed, but may have been meant as `letter`. */
  afterMisspelt(state: ContentState, letter: Letter): ContentState {
    const step = this.attribute(state, letter);
    step.perhaps ??= this.recover(state, (pattern) => this.derivatives.after(pattern, step.candidates));
    return step.perhaps;
  }

  private elementStep(state: ContentState, name: Name): ElementStep {
    const { derivatives } = this;
    const expected = this.expected(state);
    const candidates = expected.filter((element) => contains(element.names, name) && isPossible(element));
    if (candidates.length > 0) return this.step("allowed", candidates, (matched) => this.after(state, matched));

    const definitions = this.grammar.definitions(name).filter(isPossible);
    if (state === this.none) return this.step("allowed", definitions, () => state);
    if (definitions.length === 0) {
      return this.step("unknown", [], () => this.recover(state, (pattern) => derivatives.after(pattern, expected)));
    }
    const later = definitions.filter((element) =>
      state.patterns.some((pattern) => derivatives.afterSkipping(pattern, [element]) !== NOT_ALLOWED),
    );
    if (later.length === 0) {
      const next = this.afterLate(state, definitions);
      return this.step("misplaced", definitions, () => next);
    }
    return this.step(state.forgiving ? "allowed" : "early", later, (matched) =>
      this.recover(state, (pattern) => derivatives.afterSkipping(pattern, matched)),
    );
  }

  /**
   * The state after an element that cannot come here or later. If it could have come earlier on the way here, the
   * fault may lie with the sibling before it, so what could follow it there may follow it here.
   */
  private afterLate(state: ContentState, definitions: readonly ElementPattern[]): ContentState {
    const { derivatives } = this;
    const rewound = (pattern: Pattern, index: number) => {
      const earlier = this.rewind(state.definitions[index], definitions);
      const leadsHere = this.expected(state).every(
        (next) => derivatives.afterSkipping(earlier, [next]) !== NOT_ALLOWED,
      );
      return leadsHere ? derivatives.choice([pattern, earlier]) : pattern;
    };
    return this.map(state, rewound, true);
  }

  /** What is left of an element's content after one of `children`, wherever that may stand in it. */
  private rewind(parent: ElementPattern | undefined, children: readonly ElementPattern[]): Pattern {
    const whole = this.derivatives.withoutAttributes(parent?.content() ?? NOT_ALLOWED, EMPTY);
    return this.derivatives.afterSkipping(whole, children);
  }

  /** `follow` gives the state after the element from the definitions that it matched. */
  private step(
    verdict: ElementStep["verdict"],
    definitions: readonly ElementPattern[],
    follow: (matched: readonly ElementPattern[]) => ContentState,
  ): ElementStep {
    const contents = definitions.map((element) => element.content());
    const inner = this.state(definitions, contents);
    if (definitions.length < 2) return { verdict, inner, next: follow(definitions) };
    const known = new Map<ContentState, ContentState>();
    const next = (ended: ContentState) => {
      const state = known.get(ended) ?? follow(ended.definitions);
      known.set(ended, state);
      return state;
    };
    return { verdict, inner, next };
  }

  /** Goes on after a guess at what was meant. It keeps the patterns as they were too, in case the guess is wrong. */
  private recover(state: ContentState, derive: (pattern: Pattern) => Pattern): ContentState {
    return this.map(state, (pattern) => this.derivatives.choice([pattern, derive(pattern)]));
  }

  private keep<Item>(list: Item[]): Item[] {
    this.derivatives.spend(list.length);
    return list;
  }

  private after(state: ContentState, leaves: readonly (ElementPattern | AttributePattern)[]): ContentState {
    return this.map(state, (pattern) => this.derivatives.after(pattern, leaves));
  }

  private map(
    state: ContentState,
    derive: (pattern: Pattern, index: number) => Pattern,
    forgiving = false,
  ): ContentState {
    const patterns = state.patterns.map(derive);
    const survives = (_: unknown, index: number) => patterns[index] !== NOT_ALLOWED;
    if (!patterns.some(survives)) return this.none;
    return this.state(state.definitions.filter(survives), patterns.filter(survives), forgiving);
  }

  private state(definitions: readonly ElementPattern[], patterns: readonly Pattern[], forgiving = false): ContentState {
    const key = `${forgiving} ${patterns.map((pattern, index) => `${definitions[index]?.id} ${pattern.id}`)}`;
    let state = this.interned.get(key);
    if (!state) {
      this.derivatives.spend(3 * KEEPING + patterns.length);
      state = new ContentState(this.states.length, definitions, patterns, forgiving);
      this.states.push(state);
      this.interned.set(key, state);
    }
    return state;
  }
}

/** Whether any element can match a definition. */
export function isPossible(element: ElementPattern): boolean {
  return element.content() !== NOT_ALLOWED;
}
