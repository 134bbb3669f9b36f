import type { Finding, Fix, Place } from "../../checker/check.ts";
import { type Forest, Kind } from "../../document/forest.ts";
import type { NodeId } from "../../engine/shape.ts";
import type { Outcome, State, Summary } from "../../engine/walker.ts";
import { XmlFlag } from "../../formats/xml/flags.ts";
import { code, didYouMean, list } from "../../support/wording.ts";
import { collapse, isBlank } from "../datatypes/datatype.ts";
import { type Automaton, type ContentState, isPossible } from "./automaton.ts";
import { first } from "./derivatives.ts";
import type { Instance } from "./instance.ts";
import { type Missing, missing } from "./missing.ts";
import { contains, describeNamespace, type Name } from "./name-class.ts";
import { type ElementPattern, Has, type NamedPattern, type Pattern } from "./pattern.ts";
import { attributesOf } from "./scope.ts";
import { type GrammarWalker, Told } from "./walker.ts";
import { adviseOnValue, oneOf, showName, showNames } from "./wording.ts";

const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";
const REMOVE: Fix = { type: "remove" };

function finding(node: NodeId, message: string, origin: Place | undefined, fixes: readonly Fix[] = []): Finding {
  return { rule: "schema", severity: "error", message, node, origin, fixes };
}

/** Puts into words why a walker marked a node, from the states around it. It serves until the next edit. */
export class Explainer {
  private readonly automaton: Automaton;
  private readonly instance: Instance;
  private readonly forest: Forest;
  /** The attributes of the last element that had a wrong one, since the next may well be on it too. */
  private lastTag: { readonly element: NodeId; readonly keys: ReadonlySet<string> } | undefined;

  constructor(private readonly walker: GrammarWalker) {
    this.automaton = walker.automaton;
    this.instance = walker.instance;
    this.forest = walker.instance.forest;
  }

  /** Takes what `close` was given for the node. */
  explain(node: NodeId, state: State, inner: State, below: Summary): Finding[] {
    const { automaton, walker } = this;
    const before = automaton.states[state];
    const kind = this.forest.kind[node];
    const inside = kind === Kind.Element ? automaton.states[inner] : before;
    let findings: Finding[] = [];
    if (kind === Kind.Element)
      findings = this.element(node, automaton.body(before), walker.open(node, state), inside, below);
    else if (kind !== Kind.Text) findings = this.attribute(node, before);
    else if (walker.isStray(node, automaton.body(before)) && !this.isUnreadEntities(node)) {
      findings = [this.strayText(node, automaton.body(before))];
    }
    const objection = findings.length === 0 ? walker.objection(node, inside) : undefined;
    return objection === undefined ? findings : [finding(node, objection, inside.definitions[0].place)];
  }

  private element(node: NodeId, body: ContentState, start: State, inner: ContentState, below: Summary): Finding[] {
    const { automaton, walker, forest } = this;
    const { verdict } = walker.step(node, body);
    const findings: Finding[] = [];
    const belongs = verdict === "allowed" || verdict === "early";
    if (!belongs) findings.push(this.intruder(node, body, verdict === "unknown"));
    if (verdict === "early" && this.isWhole(forest.parent[node])) findings.push(this.early(node, body));
    if (belongs && (inner.lacksAttribute || below & Told.LacksAttribute)) findings.push(this.lacking(node, start));

    const last = automaton.body(inner);
    const givenUp = automaton.values.givenUp;
    if (last === automaton.none || !this.isWhole(node) || walker.ending(node, last, below) !== automaton.none)
      return findings;
    if (!(last.has & Has.Data)) return belongs ? [...findings, this.incomplete(node, last)] : findings;
    const text = [...forest.children(node)].find(
      (child) => forest.kind[child] === Kind.Text && !isBlank(forest.value(child)),
    );
    if (text === undefined && !belongs) return findings;
    return [...findings, this.wrongValue(node, text, last.patterns, automaton.values.givenUp > givenUp)];
  }

  private intruder(node: NodeId, body: ContentState, unknown: boolean): Finding {
    const { instance, forest } = this;
    const name = instance.name(node);
    const isRoot = body.definitions.length === 0;
    const meant = unknown ? this.walker.guess(node, body) : undefined;
    const origin = (body.definitions[0] ?? this.automaton.expected(body)[0])?.place;
    let problem = `Element ${code(name.written)} is not allowed ${isRoot ? "as the root" : "here"}.`;
    if (unknown && this.automaton.grammar.language === "dtd") {
      problem = `Element ${code(name.written)} is not allowed anywhere: the DTD does not declare it.`;
    } else if (unknown) problem = `Element ${code(name.written)} is not allowed anywhere.`;
    if (meant) return this.misspelt(node, problem, meant, origin);
    const expected = this.expected(forest.parent[node], body, unknown ? name.local : undefined);
    const hint = unknown || isRoot ? "" : this.rightPlace(node, body);
    return finding(node, `${problem} ${expected}${hint}`, origin, isRoot ? [] : [REMOVE]);
  }

  /** A hint at where a misplaced element would be in its place: earlier among its siblings, or inside another. */
  private rightPlace(node: NodeId, body: ContentState): string {
    const { automaton, forest } = this;
    const name = this.instance.name(node);
    if (!automaton.holds(body, name)) return this.wrappers(node, body, (inner) => this.startsWith(inner, name));
    return ` Move it further up in ${code(forest.nameOf(forest.parent[node]))}, or remove it.`;
  }

  private misspelt(node: NodeId, problem: string, meant: Name, origin: Place | undefined): Finding {
    const { instance, forest } = this;
    const isElement = forest.kind[node] === Kind.Element;
    const [of, element] = isElement ? (["element", node] as const) : (["attribute", forest.parent[node]] as const);
    const spelling = instance.spell(meant, of, element);
    if (spelling !== undefined) {
      return finding(node, `${problem}${didYouMean(spelling)}`, origin, [{ type: "rename", name: spelling }]);
    }
    const [found, wanted] = [instance.name(node), meant].map(({ namespace }) => describeNamespace(namespace));
    return finding(node, `${problem} It is in ${found}. Put it in ${wanted}.`, origin);
  }

  private early(node: NodeId, body: ContentState): Finding {
    const needed = this.needed(missing(body.patterns, "next"), this.forest.parent[node]);
    const message = `Element ${code(this.forest.nameOf(node))} is not allowed yet. Expected ${needed} before it.`;
    return finding(node, message, body.definitions[0]?.place);
  }

  private incomplete(node: NodeId, last: ContentState): Finding {
    const needed = this.needed(missing(last.patterns, "end"), node);
    const message = `Element ${code(this.forest.nameOf(node))} is incomplete. Add ${needed}.`;
    return finding(node, message, last.definitions[0].place);
  }

  private lacking(node: NodeId, start: State): Finding {
    const { instance, forest } = this;
    const outcome: Outcome = { state: start, summary: 0, fault: false };
    for (const attribute of attributesOf(forest, node)) this.walker.close(attribute, outcome.state, 0, 0, outcome);
    const lacks = missing(this.automaton.states[outcome.state].patterns, "attributes");
    const wanted = lacks.all.length > 0 ? lacks.all : lacks.some;
    const fixes = new Map<string, Fix>();
    for (const pattern of wanted.slice(0, 5)) {
      const name = pattern.names[0].type === "name" ? instance.spell(pattern.names[0], "attribute", node) : undefined;
      if (name !== undefined) fixes.set(name, { type: "add", name, value: this.sampleValue(pattern) });
    }
    const what = lacks.all.length > 1 ? "required attributes" : "a required attribute";
    const message = `Element ${code(forest.nameOf(node))} is missing ${what}. Add ${this.needed(lacks, node)}.`;
    return finding(node, message, wanted[0]?.place, [...fixes.values()]);
  }

  private attribute(node: NodeId, before: ContentState): Finding[] {
    const { automaton, walker, instance, forest } = this;
    const givenUp = automaton.values.givenUp;
    if (walker.accept(node, before) !== automaton.none) return [];
    const { candidates } = automaton.attribute(before, walker.letter(node));
    if (candidates.length > 0) {
      const patterns = candidates.map((candidate) => candidate.value);
      const wrong = this.wrongValue(node, node, patterns, automaton.values.givenUp > givenUp);
      return [{ ...wrong, origin: wrong.origin ?? candidates[0].place }];
    }
    const element = forest.parent[node];
    const origin = before.definitions[0].place;
    const problem = `Attribute ${code(forest.nameOf(node))} is not allowed on ${code(forest.nameOf(element))}`;
    if (before.definitions.some((definition) => this.hasAttribute(definition, instance.name(node)))) {
      return [
        finding(node, `${problem} together with the attributes before it. Remove it, or change those.`, origin, [
          REMOVE,
        ]),
      ];
    }
    const present = this.attributeKeys(element);
    const meant = walker.guess(node, before);
    if (meant && !present.has(meant.key)) return [this.misspelt(node, `${problem}.`, meant, origin)];
    if (instance.name(node).namespace === XSI_NAMESPACE) {
      return [finding(node, `${problem}. It is meant for W3C XML Schema. Remove it.`, origin, [REMOVE])];
    }
    const unused = automaton
      .expectedAttributes(before)
      .filter(({ names }) => names.some((name) => name.type !== "name" || !present.has(name.key)));
    const advice = unused.length === 0 ? "Remove it." : `Expected ${oneOf(showNames(instance, unused, element))}.`;
    return [finding(node, `${problem}. ${advice}`, origin, [REMOVE])];
  }

  private attributeKeys(element: NodeId): ReadonlySet<string> {
    if (this.lastTag?.element !== element) {
      const keys = Array.from(attributesOf(this.forest, element), (attribute) => this.instance.name(attribute).key);
      this.lastTag = { element, keys: new Set(keys) };
    }
    return this.lastTag.keys;
  }

  /** Whether a text is only references to entities that could not be read, which stay as they are written. */
  private isUnreadEntities(text: NodeId): boolean {
    const { forest } = this;
    return !this.isWhole(forest.parent[text]) && isBlank(forest.value(text).replace(/&[^\s&;]+;/g, ""));
  }

  /** An entity that could not be read may hold what seems to be missing. */
  private isWhole(element: NodeId): boolean {
    return !(this.forest.flags[element] & XmlFlag.Incomplete);
  }

  private strayText(node: NodeId, body: ContentState): Finding {
    const { automaton } = this;
    const hint = this.wrappers(
      node,
      body,
      (inner) => (inner.has & Has.Text) !== 0 && automaton.text(inner) !== automaton.none,
    );
    const message = `Text is not allowed here. ${this.expected(this.forest.parent[node], body)}${hint}`;
    return finding(node, message, body.definitions[0]?.place, [REMOVE]);
  }

  /** `owner` is the element or the attribute, and `holder` the node that holds its text, if any does. */
  private wrongValue(
    owner: NodeId,
    holder: NodeId | undefined,
    patterns: readonly Pattern[],
    givenUp: boolean,
  ): Finding {
    const { forest } = this;
    const isElement = forest.kind[owner] === Kind.Element;
    const text = isElement ? this.instance.text(owner) : forest.value(owner);
    const { advice, fixes, leaf } = adviseOnValue(patterns, text);
    const subject = `${isElement ? "Element" : "Attribute"} ${code(forest.nameOf(owner))}`;
    const problem = isBlank(text)
      ? "cannot be empty"
      : `cannot have the value ${code(isElement ? collapse(text) : text)}`;
    // A fix replaces one node, which is not enough for a value that comments have split.
    const mendable = holder !== undefined && forest.value(holder) === text;
    const wrong = finding(holder ?? owner, `${subject} ${problem}. ${advice}`, leaf?.place, mendable ? fixes : []);
    if (!givenUp) return { ...wrong, onValue: holder !== undefined };
    const message = `${subject} is not checked: matching its value takes too much work. Simplify the schema's pattern.`;
    return { ...wrong, rule: "limit", message, fixes: [] };
  }

  /** "Expected …": what may come next inside an element. Names that start with what was `typed` come first. */
  private expected(element: NodeId, body: ContentState, typed?: string): string {
    const { automaton, forest } = this;
    const names = showNames(this.instance, automaton.expected(body).filter(isPossible), element, typed);
    if (automaton.text(body) !== automaton.none) names.unshift("text");
    const end = automaton.ended(body) === automaton.none ? "" : `the end of ${code(forest.nameOf(element))}`;
    const choices = [oneOf(names), end].filter(Boolean).join(names.length > 1 ? ", or " : " or ");
    return choices ? `Expected ${choices}.` : "The schema allows nothing in this place.";
  }

  /** A hint at the expected elements in which a node would be in its place. */
  private wrappers(node: NodeId, body: ContentState, fits: (inner: ContentState) => boolean): string {
    const { automaton } = this;
    const fitting = automaton.expected(body).filter((element) => {
      const [name] = element.names;
      return name.type === "name" && fits(automaton.body(automaton.element(body, automaton.letter(name)).inner));
    });
    if (fitting.length === 0) return "";
    return ` It could go inside ${list(showNames(this.instance, fitting, this.forest.parent[node]), "or", 4)}.`;
  }

  private needed({ all, some }: Missing, element: NodeId): string {
    const single = all.flatMap(({ type, names: [name, other] }) =>
      name.type === "name" && !other ? [showName(this.instance, name, type, element)] : [],
    );
    const everyOneNamed = single.length > 0 && single.length === all.length;
    const comesNext = some.some((pattern) => all.includes(pattern));
    if (everyOneNamed && comesNext) return list([...new Set(single)], "and");
    const names = showNames(this.instance, some, element);
    return `${names.length > 2 ? "one of " : ""}${oneOf(names)}`;
  }

  private startsWith(state: ContentState, name: Name): boolean {
    return this.automaton.expected(state).some((element) => contains(element.names, name));
  }

  private hasAttribute(definition: ElementPattern, name: Name): boolean {
    const attributes = first([definition.content()], Has.Attribute);
    return attributes.some((attribute) => contains(attribute.names, name));
  }

  private sampleValue(pattern: NamedPattern): string {
    const leaves = pattern.type === "attribute" ? first([pattern.value], Has.Data) : [];
    return leaves.find((leaf) => leaf.type === "value")?.text ?? "";
  }
}
