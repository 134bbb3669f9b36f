import type { SetupFault } from "../../../checker/check.ts";
import { Kind } from "../../../document/forest.ts";
import type { compilePattern } from "../../../patterns/index.ts";
import type { Resolver, Resource } from "../../../support/resource.ts";
import { Constants, isScalar, SCALAR_KINDS, Subschema } from "../subschema.ts";
import { readApplicators } from "./applicators.ts";
import { readAssertions } from "./assertions.ts";
import { cutCycles } from "./cycles.ts";
import { DEFAULT_DIALECT } from "./dialect.ts";
import { Faults } from "./faults.ts";
import type { Json } from "./json.ts";
import { Keywords } from "./keywords.ts";
import { Registry, type SchemaResource, split } from "./registry.ts";

/** The subschemas of one schema, each counted once for every dynamic scope that reaches it. */
const MOST_SUBSCHEMAS = 500_000;

/** What dynamic references resolve to: for each anchor, the outermost schema that has it. */
interface Scope {
  readonly anchors: ReadonlyMap<string, Json>;
  readonly inner: Map<SchemaResource, Scope>;
  readonly compiled: Map<Json, Subschema>;
}

/** Compiles a schema with all that it refers to. `root` is undefined where the faults leave nothing to check with. */
export function compile(resource: Resource, resolver: Resolver): { root?: Subschema; faults: SetupFault[] } {
  const faults = new Faults();
  const registry = new Registry(resolver, faults);
  const top = registry.add(resource, DEFAULT_DIALECT);
  return { root: top && new Compiler(registry, faults).run(top.root), faults: faults.all };
}

/** Compiles a schema once for each dynamic scope that reaches it, so that no reference is left for run time. */
class Compiler {
  private readonly schemas: Subschema[] = [];
  /** Work that is left. It keeps the depth of a schema off the call stack. */
  private readonly pending: (() => void)[] = [];
  private readonly patterns = new Map<string, ReturnType<typeof compilePattern>>();

  constructor(
    private readonly registry: Registry,
    private readonly faults: Faults,
  ) {}

  run(top: Json): Subschema | undefined {
    const outermost: Scope = { anchors: new Map(), inner: new Map(), compiled: new Map() };
    const root = this.subschema(top, outermost);
    if (!this.drain()) {
      this.faults.error(top, `This schema expands to more than ${MOST_SUBSCHEMAS} subschemas. Split it.`);
      return undefined;
    }
    cutCycles(this.schemas, this.unknown(top), this.faults);

    this.faults.unused = true;
    const scope = enter(outermost, this.registry.resourceOf(top));
    for (const definitions of [top.get("$defs"), top.get("definitions")]) {
      if (definitions?.kind !== Kind.Object) continue;
      for (const json of definitions.children) if (json.kind === Kind.Object) this.subschema(json, scope);
    }
    this.drain();
    return root.unknown ? undefined : root;
  }

  private drain(): boolean {
    for (const task of this.pending) {
      if (this.schemas.length > MOST_SUBSCHEMAS) return false;
      task();
    }
    this.pending.length = 0;
    return true;
  }

  private create(at: Json): Subschema {
    const schema = new Subschema(this.schemas.length, at);
    this.schemas.push(schema);
    return schema;
  }

  private unknown(at: Json): Subschema {
    return Object.assign(this.create(at), { unknown: true });
  }

  private subschema(json: Json, outer: Scope): Subschema {
    const resource = this.registry.resourceOf(json);
    const scope = enter(outer, resource);
    const known = scope.compiled.get(json);
    if (known) return known;
    const schema = this.create(json);
    scope.compiled.set(json, schema);
    if (json.kind === Kind.Object) this.pending.push(() => this.read(schema, resource, scope));
    else if (json.kind !== Kind.Boolean) {
      this.faults.error(json, 'A schema must be an object, such as `{ "type": "string" }`, or `true` or `false`.');
      schema.unknown = true;
    } else if (!json.isTrue) schema.kinds = 0;
    return schema;
  }

  private read(schema: Subschema, resource: SchemaResource, scope: Scope): void {
    const keywords = new Keywords(schema.at, resource.dialect, this.faults, this.patterns);
    for (const keyword of ["$ref", "$dynamicRef", "$recursiveRef"]) {
      const at = keywords.get(keyword, Kind.String);
      if (!at) continue;
      const target = this.follow(at, scope);
      schema.links.push({ role: "all", at, target: target ? this.subschema(target, scope) : this.unknown(at) });
    }
    readAssertions(keywords, schema);
    readApplicators(keywords, schema, (json) => this.subschema(json, scope));
    const options = keywords.get("enum", Kind.Array);
    const constant = keywords.get("const");
    if (options) this.restrict(schema, options, options.children);
    if (constant && options) schema.links.push({ role: "all", at: constant, target: this.exactly(constant) });
    else if (constant) this.restrict(schema, constant, [constant]);
  }

  private follow(reference: Json, scope: Scope): Json | undefined {
    const target = this.registry.resolve(reference);
    if (!target || reference.name === "$ref") return target;
    const [, anchor] = split(reference.text);
    const isDynamic = this.registry.resourceOf(target).dynamicAnchors.get(anchor) === target;
    return (isDynamic && scope.anchors.get(anchor)) || target;
  }

  private restrict(schema: Subschema, at: Json, values: readonly Json[]): void {
    const constants = new Constants(values);
    schema.constants = constants;
    schema.assertions.unshift({
      at,
      kinds: SCALAR_KINDS,
      expected: "",
      narrow: true,
      holds: ({ kind, text }) => constants.has(kind, text),
    });
    for (const value of values) {
      if (!isScalar(value.kind)) schema.links.push({ role: "shape", at: value, target: this.shape(value) });
    }
  }

  private exactly(value: Json): Subschema {
    const schema = this.create(value);
    this.restrict(schema, value, [value]);
    return schema;
  }

  /** A schema that only one object or array satisfies, so that comparing with it is as incremental as the rest. */
  private shape(value: Json): Subschema {
    const schema = this.create(value);
    this.pending.push(() => {
      const { kind, children } = value;
      schema.kinds = 1 << kind;
      schema.assertions.push({
        at: value,
        kinds: schema.kinds,
        expected: "",
        holds: ({ size }) => size === children.length,
      });
      if (kind === Kind.Array) schema.prefixItems = children.map((item) => this.exactly(item));
      else {
        schema.properties = new Map(children.map((member) => [member.name, this.exactly(member)]));
        for (const at of children) schema.required.push({ name: at.name, at });
      }
    });
    return schema;
  }
}

/** The scope inside a resource. */
function enter(scope: Scope, resource: SchemaResource): Scope {
  let inner = scope.inner.get(resource);
  if (!inner) {
    const anchors = new Map([...resource.dynamicAnchors, ...scope.anchors]);
    inner = anchors.size === scope.anchors.size ? scope : { anchors, inner: new Map(), compiled: new Map() };
    scope.inner.set(resource, inner);
  }
  return inner;
}
