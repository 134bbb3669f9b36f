import type { Letter } from "../algebra/algebra.ts";
import type { NormalForm } from "../algebra/normal-form.ts";
import { finish, type Job } from "../support/job.ts";
import { Alphabet } from "./alphabet.ts";
import type { Circuit } from "./circuit.ts";
import { CircuitAlgebra } from "./circuit-algebra.ts";
import type { RuleDefinition } from "./definition.ts";
import { TooComplex, withinBudget } from "./diagrams.ts";
import type { KeyPlan } from "./key-plan.ts";
import { RuleLanguage } from "./language.ts";
import type { Demand } from "./messages.ts";
import { Responses } from "./responses.ts";
import type { Sample } from "./samples.ts";

/** The size of a rule's tables (see `Responses.size`) past which the next document starts new ones. */
export const MOST_SHARED = 250_000;

/** A compiled rule. All the documents that it applies to share it. */
export class Rule {
  readonly id: string;
  readonly alphabet: Alphabet;
  /** Set once a document that takes no edits has outgrown the algebra. The next such documents do not try it. */
  outgrown = false;
  private shared: Responses | undefined;
  private sampled: { readonly language: RuleLanguage | undefined } | undefined;
  private classifying: Job<NormalForm | undefined> | undefined;
  private classified: { readonly form: NormalForm | undefined } | undefined;

  constructor(
    readonly definition: RuleDefinition,
    readonly circuit: Circuit,
    /** The ways in which a node can fail. The circuit's one mark is any of them. Empty where there is a `plan`. */
    readonly demands: readonly Demand[],
    /** What the marks mean, for `unique` and `refers-to`. */
    readonly plan?: KeyPlan,
  ) {
    this.id = definition.id;
    this.alphabet = new Alphabet(circuit);
  }

  /** Whether it compares values, and so runs on the key index beside the cluster engine. */
  get keyed(): boolean {
    return this.plan !== undefined;
  }

  /** Undefined for a keyed rule, which is not regular, and where the letters are too many to list. */
  get language(): RuleLanguage | undefined {
    const { circuit, alphabet } = this;
    this.sampled ??= { language: this.keyed ? undefined : withinBudget(() => new RuleLanguage(circuit, alphabet)) };
    return this.sampled.language;
  }

  /** Defined where the language is known to be almost-commutative: the rule then runs on the constant-time engine. */
  get form(): NormalForm | undefined {
    if (!this.classified) finish(this.classify());
    return this.classified?.form;
  }

  /** Works out `form`. Documents that open at the same time take turns at one search. */
  *classify(): Job {
    while (!this.classified) {
      try {
        this.classifying ??= this.language?.normalForm();
        const step = this.classifying?.next();
        if (!step || step.done) this.classified = { form: step?.value };
      } catch (error) {
        if (!(error instanceof TooComplex)) throw error;
        this.classified = { form: undefined };
      }
      yield;
    }
  }

  /** A letter of `language` as a step. */
  describe(letter: Letter): string {
    return this.sample(letter)?.description ?? "";
  }

  /** A node with a letter of `language`. */
  sample(letter: Letter): Sample | undefined {
    return this.language?.samples[letter];
  }

  /** The rule's algebra with what is known of it so far, or a new one if that has grown large or `old` is it. */
  tables(old?: Responses): Responses {
    if (!this.shared || this.shared === old || this.shared.size > MOST_SHARED) {
      this.shared = new Responses(new CircuitAlgebra(this.circuit, this.alphabet));
    }
    return this.shared;
  }
}
