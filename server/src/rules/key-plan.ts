import { type Circuit, FALSE, type Signal } from "./circuit.ts";
import type { Conditions } from "./conditions.ts";
import { Mistake } from "./fault.ts";
import { advance, type Move, reached } from "./moves.ts";
import { asUnion, type Expression, isCall, type Path, type Step } from "./syntax.ts";

/** The most marks of one rule: each step of a scoped path takes one. */
const MOST_MARKS = 30;

/** One stretch of the way from a node up to its scope: to the nodes with a mark, among these. */
export interface Link {
  readonly mark: number;
  readonly self: boolean;
  readonly above: "none" | "parent" | "all";
}

/** A set of nodes that have a key. */
export interface KeySource {
  readonly mark: number;
  /** Whether the key is the node's name, not its value. */
  readonly byName: boolean;
  /** Undefined where the scope is the node's root. */
  readonly links?: readonly Link[];
}

/** How a rule with `unique` or `refers-to` reads its circuit's marks, each of which is one bit. */
export interface KeyPlan {
  readonly keys: readonly KeySource[];
  /** Undefined for `unique`. */
  readonly references?: readonly KeySource[];
  /** What a reference has in front of the key. */
  readonly prefix: string;
  /** Set where a scope's keys are also keys of the scopes around it, so that only the outermost matters. */
  readonly outermost: boolean;
}

const isUp = ({ axis }: Step): boolean => axis === "parent" || axis === "self" || axis.startsWith("ancestor");
const isFar = ({ axis, deep }: Step): boolean => deep === true || /^(ancestor|descendant)/.test(axis);

/** Turns the paths of a keyed rule into marks. `applies` is its `when`. */
export class KeyPlanner {
  constructor(
    private readonly circuit: Circuit,
    private readonly conditions: Conditions,
    private readonly applies: Signal,
  ) {}

  /** `each` holds of the scopes; without it they are the roots. */
  unique(expression: Expression, each: Signal | undefined): KeyPlan {
    const { paths } = asUnion(expression, "`unique` takes a path, such as `//@id`.");
    if (each === undefined) return { keys: this.global(paths), prefix: "", outermost: false };
    const keys = paths.map((path): KeySource => {
      if (!path.absolute) return this.below(each, path);
      return { ...this.global([path])[0], links: [{ mark: this.mark(each), self: true, above: "all" }] };
    });
    const outermost = paths.every(({ absolute, steps }) => absolute || (steps.length > 0 && isFar(steps[0])));
    return { keys, prefix: "", outermost };
  }

  /** `text` is the string that `expression` was read from. */
  refersTo(expression: Expression, text: string, referrers: readonly Path[]): KeyPlan {
    const [first, second] = isCall(expression, "concat") && expression.args.length === 2 ? expression.args : [];
    const prefix = first?.type === "string" ? first.value : "";
    const usage =
      "`refers-to` takes a path, such as `//@id`, or `concat('#', //@id)` to put a text in front of each key.";
    const { paths } = asUnion(first?.type === "string" ? second : expression, usage);
    const references = this.global(referrers);
    if (paths.every((path) => path.absolute)) return { keys: this.global(paths), references, prefix, outermost: false };

    const climbs = paths.map(({ steps }) => steps.slice(0, [...steps.map(isUp), false].indexOf(false)));
    const spelt = climbs.map((steps) => steps.map(({ from, to }) => text.slice(from, to)).join("/"));
    if (paths.some((path, index) => path.absolute || spelt[index] !== spelt[0])) {
      throw new Mistake(expression, "These paths must all start at `/`, or all from one node, as in `../(a | b)`.");
    }
    const routes = referrers.map((path) => this.conditions.route(path));
    let scopes = reached(this.circuit, this.circuit.root, routes);
    const deep = paths.some(({ steps }) => steps.slice(climbs[0].length).some(isFar));
    const links = climbs[0].map((step) => {
      // Any node that passes the step is a scope, so that its keys need not come and go with its last reference;
      // unless that would list each key under all its ancestors.
      const named = step.test.type === "name" && step.test.name !== undefined;
      scopes = named || !deep ? this.move(step).filter : advance(this.circuit, scopes, this.move(step));
      return this.link(step, scopes);
    });
    return {
      keys: paths.map((path) => this.below(scopes, { ...path, steps: path.steps.slice(links.length) })),
      references: references.map((source) => ({ ...source, links })),
      prefix,
      outermost: false,
    };
  }

  /** The nodes that paths select from a root: those keyed by value, and those keyed by name. */
  private global(paths: readonly Path[]): KeySource[] {
    const { circuit } = this;
    return [...new Set(paths.map((path) => path.name !== undefined))].map((byName) => {
      const routes = paths
        .filter((path) => (path.name !== undefined) === byName)
        .map((path) => this.conditions.route(path));
      return { mark: this.mark(reached(circuit, circuit.root, routes)), byName };
    });
  }

  /** The nodes that a path selects inside the scopes, with the way back. */
  private below(scopes: Signal, { steps, name }: Path): KeySource {
    const links: Link[] = [];
    let nodes = scopes;
    for (const step of steps) {
      if (!/^(child|attribute|self|descendant.*)$/.test(step.axis)) {
        throw new Mistake(step, "From its scope, a key's path can only go down. Move this step into a predicate.");
      }
      links.unshift(this.link(step, nodes));
      nodes = advance(this.circuit, nodes, this.move(step));
    }
    return { mark: this.mark(nodes), byName: name !== undefined, links };
  }

  private move(step: Step): Move {
    return this.conditions.route({ absolute: false, steps: [step] }).moves[0];
  }

  /** The link for a step up that leads to these nodes, or for a step down that leaves from them. */
  private link(step: Step, nodes: Signal): Link {
    const above = isFar(step) ? "all" : step.axis === "self" ? "none" : "parent";
    return { mark: this.mark(nodes), self: step.axis.endsWith("self"), above };
  }

  private mark(nodes: Signal): number {
    const { marks } = this.circuit;
    const signal = this.circuit.and(this.applies, nodes);
    if (signal === FALSE) return 0;
    if (!marks.includes(signal) && marks.push(signal) > MOST_MARKS) {
      const message = `Scoped keys have more than the limit of ${MOST_MARKS} steps in all. Split the rule.`;
      throw new Mistake({ from: 0, to: Number.POSITIVE_INFINITY }, message);
    }
    return 1 << marks.indexOf(signal);
  }
}
