import type { Place, SetupFault } from "../checker/check.ts";
import type { Span } from "../document/span.ts";
import { compileAutomaton } from "./automaton.ts";
import { Circuit, type Signal, TRUE } from "./circuit.ts";
import { Conditions } from "./conditions.ts";
import { ContentModel } from "./content-model.ts";
import type { RuleDefinition, Written } from "./definition.ts";
import { TooComplex } from "./diagrams.ts";
import { Mistake, placeIn } from "./fault.ts";
import { KeyPlanner } from "./key-plan.ts";
import { type Adviser, type Demand, forbidden, misordered, rejected, unmet } from "./messages.ts";
import { fromRoot, reached } from "./moves.ts";
import { Nodes } from "./nodes.ts";
import { parse } from "./parser.ts";
import { Rule } from "./rule.ts";
import { asUnion, type Expression } from "./syntax.ts";

const EACH = "`each` takes a path, such as `//item`. Put a condition in a predicate: `//item[…]`.";
const FORBID = "`forbid` takes a path, such as `//a[@b]`. To forbid a condition, write `require: not(…)`.";
const TOO_COMPLEX = "This is past the limit on a rule's size. Split it into several rules, or use shorter paths.";

/** Compiles a rule to a forest automaton. With faults there is no rule. */
export function compileRule(definition: RuleDefinition): { rule?: Rule; faults: SetupFault[] } {
  const compilation = new Compilation(definition);
  const rule = compilation.rule();
  const { faults } = compilation;
  return faults.length > 0 ? { faults } : { rule, faults };
}

/** Each string is compiled even if another has a fault, so that all of them are reported at once. */
class Compilation {
  readonly faults: SetupFault[] = [];
  private readonly circuit = new Circuit();
  private readonly nodes: Nodes;
  private readonly conditions: Conditions;

  constructor(private readonly definition: RuleDefinition) {
    this.nodes = new Nodes(this.circuit, definition.namespaces);
    this.conditions = new Conditions(this.nodes);
  }

  rule(): Rule | undefined {
    const { definition, circuit } = this;
    return this.guarded(
      () => definition.place,
      () => {
        const { when, unique, refersTo } = definition;
        const holds = this.parsed(when, (test) => this.conditions.condition(test, { atRoot: true })) ?? TRUE;
        if (unique || refersTo) return this.keyed(new KeyPlanner(circuit, this.conditions, fromRoot(circuit, holds)));
        const atRoot = !definition.each && !definition.forbid;
        const applies = atRoot ? holds : fromRoot(circuit, holds);
        const demands = this.demands();
        circuit.marks.push(circuit.and(circuit.or(...demands.map(({ broken }) => broken)), applies));
        return new Rule(definition, circuit, demands);
      },
    );
  }

  private keyed(planner: KeyPlanner): Rule {
    const { definition, circuit } = this;
    const { each, unique, refersTo } = definition;
    const plan = refersTo
      ? this.parsed(each, (referrers) => {
          const { paths } = asUnion(referrers, EACH);
          for (const path of paths) this.conditions.route(path);
          return this.parsed(refersTo, (keys) => planner.refersTo(keys, refersTo.text, paths));
        })
      : this.parsed(unique, (keys) => planner.unique(keys, this.selected(each, circuit.root, EACH)));
    return new Rule(definition, circuit, [], plan);
  }

  private demands(): Demand[] {
    const { circuit, nodes, conditions } = this;
    const { each, forbid, require, children, automaton } = this.definition;
    const subjects = this.selected(each, circuit.root, EACH) ?? circuit.root;
    const demands: Demand[] = [];
    const demand = (holds: Signal, advise: Adviser): void => {
      demands.push({ broken: circuit.and(subjects, circuit.not(holds)), advise });
    };

    const broken = this.selected(forbid, subjects, FORBID);
    if (forbid && broken !== undefined) demands.push({ broken, advise: forbidden(forbid.text) });
    this.parsed(require, (condition, text) => {
      for (const part of conjuncts(condition)) demand(conditions.condition(part, { atRoot: !each }), unmet(part, text));
    });
    this.within(children, (text) => {
      const model = new ContentModel(nodes, text);
      demand(model.holds, misordered(model, text));
    });
    if (automaton) {
      const { resource, document } = automaton;
      this.guarded(
        (span = { from: 0, to: 1 }) => ({ resource, from: span.from, to: span.to }),
        () => demand(compileAutomaton(nodes, document), rejected(resource.file.replace(/^.*[\\/]/, ""))),
      );
    }
    return demands;
  }

  /** The nodes that a path selects from those with the signal `from`. */
  private selected(written: Written | undefined, from: Signal, usage: string): Signal | undefined {
    return this.parsed(written, (expression) =>
      reached(this.circuit, from, this.conditions.routes(asUnion(expression, usage))),
    );
  }

  private parsed<Result>(written: Written | undefined, use: (expression: Expression, text: string) => Result) {
    return this.within(written, (text) => use(parse(text), text));
  }

  private within<Result>(written: Written | undefined, use: (text: string) => Result): Result | undefined {
    if (!written) return undefined;
    return this.guarded(
      (span) => (span ? placeIn(written, span) : written.place),
      () => use(written.text),
    );
  }

  /** Runs some work, and turns its mistake into a fault. Without a span, `place` gives that of the whole work. */
  private guarded<Result>(place: (span?: Span) => Place, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Mistake)
        this.faults.push({ place: place(error.span), severity: "error", message: error.message });
      else if (!(error instanceof TooComplex)) throw error;
      else if (this.faults.length === 0) this.faults.push({ place: place(), severity: "error", message: TOO_COMPLEX });
      return undefined;
    }
  }
}

function conjuncts(condition: Expression): Expression[] {
  return condition.type === "and" ? condition.operands.flatMap(conjuncts) : [condition];
}
