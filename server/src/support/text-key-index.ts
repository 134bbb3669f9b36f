import { KeyIndex } from "../engine/key-index.ts";
import { NONE, type NodeId } from "../engine/shape.ts";

/** A `KeyIndex` whose keys are strings. A string is remembered only while some node uses it. */
export class TextKeyIndex {
  private readonly index = new KeyIndex();
  private readonly ids = new Map<string, number>();
  private readonly texts: string[] = [];
  private readonly uses: number[] = [];
  private readonly free: number[] = [];

  define(node: NodeId, scope: number, key: string): void {
    const old = this.index.keyOf(node);
    this.index.define(node, scope, this.retain(key));
    if (old !== undefined) this.release(old);
  }

  refer(node: NodeId, scope: number, keys: readonly string[]): void {
    const old = this.index.referencesOf(node);
    const ids = keys.map((key) => this.retain(key));
    this.index.refer(node, scope, ids);
    for (const id of old) this.release(id);
  }

  forget(node: NodeId): void {
    const key = this.index.keyOf(node);
    if (key !== undefined) this.release(key);
    for (const id of this.index.referencesOf(node)) this.release(id);
    this.index.forget(node);
  }

  duplicates(): Iterable<NodeId[]> {
    return this.index.duplicates();
  }

  *dangling(): Iterable<{ node: NodeId; key: string }> {
    for (const { node, key } of this.index.dangling()) yield { node, key: this.texts[key] };
  }

  /**
   * The keys defined in a scope, sorted, for suggestions. It gives none where the index knows more than `most`
   * strings: a sample would depend on the order of past edits.
   */
  keys(scope: number, most: number): string[] {
    if (this.ids.size > most) return [];
    return [...this.ids].flatMap(([text, id]) => (this.index.find(scope, id) === NONE ? [] : [text])).sort();
  }

  private retain(text: string): number {
    let id = this.ids.get(text);
    if (id === undefined) {
      id = this.free.pop() ?? this.texts.length;
      this.ids.set(text, id);
      this.texts[id] = text;
      this.uses[id] = 0;
    }
    this.uses[id]++;
    return id;
  }

  private release(id: number): void {
    if (--this.uses[id] > 0) return;
    this.ids.delete(this.texts[id]);
    this.texts[id] = "";
    this.free.push(id);
  }
}
