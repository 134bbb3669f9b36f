import type { Check, Finding, Subject } from "../../checker/check.ts";
import { type Forest, Kind } from "../../document/forest.ts";
import type { Update } from "../../engine/hierarchy.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { finish, type Job } from "../../support/job.ts";
import { Automaton } from "./automaton.ts";
import type { Grammar } from "./grammar.ts";
import { IdCheck } from "./id-check.ts";
import { Instance } from "./instance.ts";
import { TooComplex } from "./pattern.ts";
import { Validation } from "./validation.ts";

const TOO_COMPLEX =
  "This document is not checked against its schema: it takes the schema through too many states. " +
  "Simplify the schema's interleaves and ambiguous choices.";

/** The automaton that each grammar's next document starts with. */
const shared = new WeakMap<Grammar, Automaton>();

/** The root element of an XML forest, or else its Document node. */
export function rootElement(forest: Forest): NodeId {
  const document = forest.firstChild[NONE];
  for (const child of forest.children(document)) if (forest.kind[child] === Kind.Element) return child;
  return document;
}

/**
 * A grammar, resident on one document. An automaton only grows, so one that is full is replaced by an empty one,
 * which bounds memory over any run of edits. A document that fills an automaton all by itself is past the limit.
 */
export class GrammarCheck implements Check {
  private readonly instance: Instance;
  private readonly ids: IdCheck | undefined;
  /** Undefined while the document is past the limit. */
  private validation: Validation | undefined;
  /** How many nodes must change before a document that is past the limit is tried again. */
  private changesToWait = 0;

  private constructor(
    private readonly grammar: Grammar,
    private readonly subject: Subject,
  ) {
    this.instance = new Instance(subject, grammar);
    this.ids = grammar.ids && new IdCheck(subject, this.instance, grammar.ids);
  }

  static *attach(grammar: Grammar, subject: Subject): Job<GrammarCheck> {
    const check = new GrammarCheck(grammar, subject);
    const automaton = shared.get(grammar);
    if (automaton) yield* check.start(automaton);
    if (!check.validation) yield* check.restart();
    if (!check.validation) check.wait();
    if (check.ids) yield* check.ids.build();
    return check;
  }

  /** Calls of the walker so far, and the number of states that its automaton holds. */
  get stats(): { work: number; states: number } {
    return { work: this.validation?.run.work ?? 0, states: this.validation?.automaton.states.length ?? 0 };
  }

  update(update: Update): void {
    this.ids?.update(update);
    this.validation?.update(update);
    this.changesToWait -= update.added.length + update.removed.length + update.relabelled.length;
  }

  findings(most: number): Finding[] {
    let findings = this.query(most);
    if (!findings && this.changesToWait <= 0) {
      finish(this.restart());
      findings = this.query(most);
      if (!findings) this.wait();
    }
    findings ??= [{ rule: "limit", severity: "error", message: TOO_COMPLEX, node: rootElement(this.subject.forest) }];
    return this.ids && findings.length < most ? findings.concat(this.ids.findings(most)) : findings;
  }

  private query(most: number): Finding[] | undefined {
    try {
      return this.validation?.findings(most);
    } catch (error) {
      return this.abandon(error);
    }
  }

  private wait(): void {
    this.changesToWait = this.subject.forest.size / 4;
  }

  private *restart(): Job {
    const automaton = new Automaton(this.grammar);
    shared.set(this.grammar, automaton);

    yield* this.start(automaton);
  }

  private *start(automaton: Automaton): Job {
    try {
      this.validation = new Validation(automaton, this.instance, this.subject.hierarchy);
      yield* this.validation.run.warm();
    } catch (error) {
      this.abandon(error);
    }
  }

  private abandon(error: unknown): undefined {
    if (!(error instanceof TooComplex)) throw error;
    if (shared.get(this.grammar) === this.validation?.automaton) shared.delete(this.grammar);
    this.validation = undefined;
  }
}
