import type { Place, SetupFault } from "../../../checker/check.ts";
import { Document } from "../../../document/document.ts";
import { Kind } from "../../../document/forest.ts";
import { NONE, type NodeId } from "../../../engine/shape.ts";
import { formats } from "../../../formats/index.ts";
import { finish } from "../../../support/job.ts";
import type { Resource } from "../../../support/resource.ts";

/** A value in a schema file. Its children are wrapped when they are first asked for. */
export class Json {
  readonly kind: number;
  private wrapped: Json[] | undefined;
  private named: Map<string, Json> | undefined;

  constructor(
    readonly resource: Resource,
    private readonly document: Document,
    private readonly node: NodeId,
    readonly parent?: Json,
  ) {
    this.kind = document.forest.kind[node];
  }

  /** A member's key. */
  get name(): string {
    return this.document.forest.nameOf(this.node);
  }

  /** A scalar's value. */
  get text(): string {
    return this.document.forest.value(this.node);
  }

  get isTrue(): boolean {
    return this.kind === Kind.Boolean && this.text === "true";
  }

  get children(): readonly Json[] {
    const { resource, document } = this;
    this.wrapped ??= Array.from(
      document.forest.children(this.node),
      (node) => new Json(resource, document, node, this),
    );
    return this.wrapped;
  }

  get(name: string): Json | undefined {
    if (this.kind !== Kind.Object) return undefined;
    this.named ??= new Map(this.children.map((child) => [child.name, child]));
    return this.named.get(name);
  }

  /** A member's value, if that is a string. */
  string(name: string): string | undefined {
    const member = this.get(name);
    return member?.kind === Kind.String ? member.text : undefined;
  }

  /** Where its key or first token is; for a scalar, on request, where its value is. */
  place(part: "head" | "value" = "head"): Place {
    const scalar = this.kind !== Kind.Object && this.kind !== Kind.Array;
    return { resource: this.resource, ...this.document.span(this.node, scalar ? part : "head") };
  }

  /** As plain data, with what lies below `depth` levels left out. */
  data(depth = 8): unknown {
    if (this.kind === Kind.String) return this.text;
    if (this.kind === Kind.Number) return Number(this.text);
    const children = depth > 0 ? this.children : [];
    if (this.kind === Kind.Array) return children.map((item) => item.data(depth - 1));
    if (this.kind === Kind.Object) return Object.fromEntries(children.map((at) => [at.name, at.data(depth - 1)]));
    return this.kind === Kind.Boolean ? this.isTrue : null;
  }
}

/** Reads a schema file: as YAML or JSON by its extension or, without one of those, by how it starts. */
export function readJson(resource: Resource): Json | SetupFault {
  const { file, text, url } = resource;
  const isYaml = /\.ya?ml$/i.test(file) || !(/\.json[c5]?$/i.test(file) || /^\s*([{[/]|true\s*$|false\s*$)/.test(text));
  const document = finish(Document.open(text, formats[isYaml ? "yaml" : "jsonc"]({ url })));
  const fault = document.faults().find(({ rule }) => isYaml || rule !== "duplicate-key");
  if (fault) return { place: { resource, from: fault.from, to: fault.to }, severity: "error", message: fault.message };
  const root = document.forest.firstChild[NONE];
  if (root !== NONE) return new Json(resource, document, root);
  const message = "This schema is empty. Write `{}` for one that accepts everything.";
  return { place: { resource, from: 0, to: 0 }, severity: "error", message };
}
