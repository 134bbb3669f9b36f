import { type Forest, Kind } from "../../document/forest.ts";
import type { NodeId } from "../../engine/shape.ts";
import type { Outcome, State, Summary, Walker } from "../../engine/walker.ts";
import { closest } from "../../support/wording.ts";
import { isBlank } from "../datatypes/datatype.ts";
import { type Automaton, type ContentState, type ElementStep, isPossible, type Letter } from "./automaton.ts";
import type { Instance } from "./instance.ts";
import type { Name } from "./name-class.ts";
import { Has, TEXT } from "./pattern.ts";

/** What a child tells its parent, as bits of a summary. Later siblings need not know it. */
export const Told = {
  /** The start tag ended in front of this child, with a required attribute missing. */
  LacksAttribute: 1,
  /** This child is an element that does not belong here. */
  Intruder: 2,
} as const;

/** A shorter name is too close to too many others for its content to be checked on a guess. */
const SHORTEST_TRUSTED_GUESS = 4;
const MOST_REMEMBERED_GUESSES = 10_000;

/** Runs a grammar's automaton on one document. */
export class GrammarWalker implements Walker {
  readonly start: State;
  private readonly forest: Forest;
  private readonly letters: Letter[] = [];
  private readonly guesses = new Map<string, Name | undefined>();

  constructor(
    readonly automaton: Automaton,
    readonly instance: Instance,
  ) {
    this.start = automaton.start.id;
    this.forest = instance.forest;
  }

  open(node: NodeId, state: State): State {
    if (this.forest.kind[node] !== Kind.Element) return state;
    const { automaton } = this;
    const body = automaton.body(automaton.states[state]);
    const step = this.step(node, body);
    if (step.verdict !== "unknown") return step.inner.id;
    const meant = this.guess(node, body);
    const { local, namespace } = this.instance.name(node);
    const trusted = meant?.namespace === namespace && local.length >= SHORTEST_TRUSTED_GUESS;
    return (trusted ? automaton.element(body, automaton.letter(meant)) : step).inner.id;
  }

  close(node: NodeId, state: State, inner: State, below: Summary, out: Outcome): void {
    const { automaton } = this;
    const before = automaton.states[state];
    const kind = this.forest.kind[node];
    out.state = state;
    out.summary = 0;
    out.fault = false;
    if (kind === Kind.Text) this.closeText(node, before, out);
    else if (kind === Kind.Element) this.closeElement(node, before, automaton.states[inner], below, out);
    else if (this.instance.isAttribute(node) && before !== automaton.none) this.closeAttribute(node, before, out);
    else return;
    if (automaton.grammar.objection) {
      out.fault ||= this.objection(node, kind === Kind.Element ? automaton.states[inner] : before) !== undefined;
    }
  }

  join(left: Summary, right: Summary): Summary {
    return left | right;
  }

  letter(node: NodeId): Letter {
    const name = this.forest.name[node];
    this.letters[name] ??= this.automaton.letter(this.instance.name(node));
    return this.letters[name];
  }

  step(element: NodeId, body: ContentState): ElementStep {
    return this.automaton.element(body, this.letter(element));
  }

  /** The part of the state after an element's last child in which the element may end. */
  ending(element: NodeId, last: ContentState, below: Summary): ContentState {
    if (!(last.has & Has.Data)) return this.automaton.ended(last);
    if (below & Told.Intruder) return last;
    return this.automaton.endedWith(last, this.instance.text(element), this.instance.contextOf(element));
  }

  /** The state after an attribute, or `none` if its name or its value is wrong. */
  accept(attribute: NodeId, before: ContentState): ContentState {
    const step = this.automaton.attribute(before, this.letter(attribute));
    if (step.candidates.length === 0) return this.automaton.none;
    if (step.candidates.length === 1 && step.candidates[0].value === TEXT) return step.next;
    return this.automaton.afterValue(before, step, this.forest.value(attribute), this.instance.contextOf(attribute));
  }

  /** Whether a text node stands where none may. */
  isStray(text: NodeId, body: ContentState): boolean {
    const { automaton } = this;
    return body !== automaton.none && automaton.text(body) === automaton.none && !isBlank(this.forest.value(text));
  }

  /** What the grammar has against a node beside its patterns, given a state inside its element. */
  objection(node: NodeId, inside: ContentState): string | undefined {
    const definition = inside.definitions[0];
    return definition && this.automaton.grammar.objection?.(this.forest, node, definition);
  }

  /** The expected name that an element or an attribute was most likely meant to have. */
  guess(node: NodeId, state: ContentState): Name | undefined {
    const isElement = this.forest.kind[node] === Kind.Element;
    const key = `${isElement} ${state.id} ${this.forest.name[node]}`;
    if (this.guesses.has(key)) return this.guesses.get(key);
    const { automaton } = this;
    const expected = isElement ? automaton.expected(state).filter(isPossible) : automaton.expectedAttributes(state);
    const names = expected.flatMap((pattern) => pattern.names).filter((name) => name.type === "name");
    const meant = nearest(this.instance.name(node), names);
    if (this.guesses.size >= MOST_REMEMBERED_GUESSES) this.guesses.clear();
    this.guesses.set(key, meant);
    return meant;
  }

  private closeText(node: NodeId, before: ContentState, out: Outcome): void {
    const { automaton } = this;
    const body = automaton.body(before);
    const after = automaton.text(body);
    out.state = body.id;
    if (before.lacksAttribute) out.summary = Told.LacksAttribute;
    if (after === body || isBlank(this.forest.value(node))) return;
    if (after === automaton.none) out.fault = true;
    else out.state = after.id;
  }

  private closeElement(node: NodeId, before: ContentState, inner: ContentState, below: Summary, out: Outcome): void {
    const { automaton } = this;
    const step = this.step(node, automaton.body(before));
    const last = automaton.body(inner);
    const ended = this.ending(node, last, below);
    const unfinished = ended === automaton.none && last !== automaton.none;
    const intrudes = step.verdict !== "allowed";
    out.state = (typeof step.next === "function" ? step.next(unfinished ? last : ended) : step.next).id;
    out.summary = (before.lacksAttribute ? Told.LacksAttribute : 0) | (intrudes ? Told.Intruder : 0);
    out.fault = intrudes || unfinished || inner.lacksAttribute || (below & Told.LacksAttribute) !== 0;
  }

  private closeAttribute(node: NodeId, before: ContentState, out: Outcome): void {
    const { automaton } = this;
    const after = this.accept(node, before);
    out.state = after.id;
    if (after !== automaton.none) return;
    out.fault = true;
    const step = automaton.attribute(before, this.letter(node));
    const meant = step.candidates.length === 0 ? this.guess(node, before) : undefined;
    out.state = (meant ? automaton.afterMisspelt(before, automaton.letter(meant)) : step.next).id;
  }
}

/** The name that differs from `name` in its namespace or prefix alone, or else by a slip of the hand. */
function nearest(name: Name, names: readonly Name[]): Name | undefined {
  const namesake = names.find(({ local }) => local === name.local || local.endsWith(`:${name.local}`));
  if (namesake) return namesake;
  const neighbours = names.filter(({ namespace }) => namespace === name.namespace);
  const spelling = closest(name.local, neighbours.map(({ local }) => local).sort());
  return neighbours.find(({ local }) => local === spelling);
}
