import type { Offset, Span } from "../../document/span.ts";
import { Trait, type Vocabulary } from "./elements.ts";

export interface Element {
  readonly name: string;
  readonly vocabulary: Vocabulary;
  readonly traits: number;
  /** The name in its start tag. */
  readonly head: Span;
  readonly selfClosing: boolean;
  /** If its end tag has been read while a block inside it is still open, how far that is from its name. Else 0. */
  lingering: number;
}

/** An element on the stack, with the depths of the nearest elements of each class, itself included. */
interface Entry {
  readonly element: Element;
  /** The depth of the next element outward with the same name. */
  readonly namesake: number;
  readonly scope: number;
  readonly special: number;
  readonly hidesItems: number;
  readonly html: number;
}

/** Told of each element as it leaves the stack. */
type Closer = (element: Element, at: Offset, byEndTag: boolean) => void;

const BOTTOM: Entry = {
  element: { name: "", vocabulary: "html", traits: 0, head: { from: 0, to: 0 }, selfClosing: false, lingering: 0 },
  namesake: 0,
  scope: 0,
  special: 0,
  hidesItems: 0,
  html: 0,
};

/** The stack of open elements, on which each search takes constant time. Depths count from 1; 0 means none. */
export class OpenElements {
  private readonly entries = [BOTTOM];
  private readonly html = new Map<string, number>();
  private readonly foreign = new Map<string, number>();

  constructor(private readonly closer: Closer) {}

  get depth(): number {
    return this.entries.length - 1;
  }

  get top(): Entry {
    return this.entries[this.depth];
  }

  get current(): Element {
    return this.top.element;
  }

  at(depth: number): Element {
    return this.entries[depth].element;
  }

  /** The depth of the innermost HTML element with this name. */
  nearest(name: string): number {
    return this.html.get(name) ?? 0;
  }

  nearestOf(names: readonly string[]): number {
    return names.reduce((depth, name) => Math.max(depth, this.nearest(name)), 0);
  }

  /** The same as `nearest`, but only if no element that bounds a scope lies inside it. */
  inScope(name: string): number {
    const depth = this.nearest(name);
    return depth >= this.top.scope ? depth : 0;
  }

  /** The depth of the innermost foreign element with this name, if no HTML element lies inside it. */
  nearestForeign(name: string): number {
    const depth = this.foreign.get(name) ?? 0;
    return depth > this.top.html ? depth : 0;
  }

  push(element: Element): void {
    const { top } = this;
    const depth = this.entries.length;
    const depths = this.depthsFor(element);
    this.entries.push({
      element,
      namesake: depths.get(element.name) ?? 0,
      scope: element.traits & Trait.Scope ? depth : top.scope,
      special: element.traits & Trait.Special ? depth : top.special,
      hidesItems: element.traits & Trait.HidesItems ? depth : top.hidesItems,
      html: element.vocabulary === "html" ? depth : top.html,
    });
    depths.set(element.name, depth);
  }

  /** Ends the element at `depth`, if there is one, and all inside it, in front of the markup at `at`. */
  closeBefore(depth: number, at: Offset): void {
    while (depth > 0 && (this.depth >= depth || this.current.lingering)) this.pop(at, false);
  }

  /** Ends the element at `depth` with its end tag. */
  closeWith(depth: number, tag: Span): void {
    while (this.depth > depth) this.pop(tag.from, false);
    this.pop(tag.to, true);
    while (this.current.lingering) this.pop(tag.to, false);
  }

  private pop(at: Offset, byEndTag: boolean): void {
    const { element, namesake } = this.top;
    this.entries.pop();
    this.depthsFor(element).set(element.name, namesake);
    this.closer(element, at, byEndTag);
  }

  private depthsFor(element: Element): Map<string, number> {
    return element.vocabulary === "html" ? this.html : this.foreign;
  }
}
