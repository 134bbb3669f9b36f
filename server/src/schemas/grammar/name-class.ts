import { code } from "../../support/wording.ts";

/** The name of an element or an attribute. To a DTD, a name has no namespace and its prefix is part of `local`. */
export interface Name {
  readonly type: "name";
  readonly namespace: string;
  readonly local: string;
  /** Equal exactly for equal names. */
  readonly key: string;
  /** As it was written, with its prefix. */
  readonly written: string;
}

type Wildcard =
  | { readonly type: "anyName"; readonly except: NameClass }
  | { readonly type: "nsName"; readonly namespace: string; readonly except: NameClass };

/** A set of names: the union of its members. */
export type NameClass = readonly (Name | Wildcard)[];

export function nameIn(namespace: string, local: string, written = local): Name {
  return { type: "name", namespace, local, key: namespace === "" ? local : `${local} ${namespace}`, written };
}

export function contains(names: NameClass, name: Name): boolean {
  return names.some((member) => {
    if (member.type === "name") return member.key === name.key;
    return (member.type === "anyName" || member.namespace === name.namespace) && !contains(member.except, name);
  });
}

/** Every name and wildcard in a name class, those of its exceptions included. */
export function mentioned(names: NameClass): NameClass {
  return names.flatMap((member) => (member.type === "name" ? member : [member, ...mentioned(member.except)]));
}

/** Whether two name classes share a name. It tries each name that they mention, and one other for each wildcard. */
export function overlap(a: NameClass, b: NameClass): boolean {
  return mentioned([...a, ...b]).some((member) => {
    const sample = member.type === "name" ? member : nameIn(member.type === "nsName" ? member.namespace : "\0", "");
    return contains(a, sample) && contains(b, sample);
  });
}

/** A wildcard in words: "any element in `urn:x`". */
export function describeWildcard(wildcard: Wildcard, noun: "element" | "attribute"): string {
  if (wildcard.type === "nsName") return `an ${noun} in ${describeNamespace(wildcard.namespace)}`;
  if (wildcard.except.length === 0) return `any ${noun}`;
  return `an ${noun} of another ${wildcard.except.some((member) => member.type === "nsName") ? "namespace" : "name"}`;
}

export function describeNamespace(namespace: string): string {
  return namespace === "" ? "no namespace" : `the namespace ${code(namespace, 100)}`;
}
