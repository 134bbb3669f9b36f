/** The functions of web-tree-sitter's WebAssembly module that we call. Addresses are plain numbers. */
interface Runtime {
  ts_init(): number;
  ts_parser_new_wasm(): void;
  ts_parser_set_language(parser: number, language: number): number;
  ts_parser_parse_wasm(parser: number, buffer: number, oldTree: 0, ranges: 0, rangeCount: 0): number;
  ts_tree_delete(tree: number): void;
  ts_language_symbol_count(language: number): number;
  ts_language_symbol_name(language: number, symbol: number): number;
}

const PAGE = 65_536;
/** The stack lies lowest and grows downwards, so that an overflow traps. */
const STACK_BYTES = 4 * PAGE;
const MOST_PAGES = 16_384;
/** What the runtime's input buffer holds, in UTF-16 code units. */
const CHUNK = 5119;
/** tree-sitter reports progress once in this many operations. */
const OPERATIONS_A_REPORT = 100;

/** Work that a parse may do for each character: many times what any grammar needs on a sound text. */
const OPERATIONS_A_CHARACTER = 60;
const READS_A_CHARACTER = 400;
/** Shorter texts have the budget of one of this length. */
const LEAST_BUDGETED = 10_000;

/** Thrown through the WebAssembly frames of a parse that has used up its budget or its memory. */
export class Exhausted extends Error {}

/**
 * tree-sitter's runtime and one grammar, linked in a memory of their own.
 *
 * web-tree-sitter's JavaScript has one memory for the whole process, which never shrinks and which a trap leaves in
 * an unknown state. An instance of ours is simply dropped when it has trapped or grown large.
 */
export class Instance {
  /** Views of the memory. They are replaced when it grows. */
  bytes!: Buffer;
  words!: Int32Array;

  private readonly memory: WebAssembly.Memory;
  private readonly runtime: Runtime;
  /** The addresses of the `TSLanguage`, the `TSParser` and its input buffer. */
  private readonly language: number;
  private readonly parser: number;
  private readonly buffer: number;

  private text = "";
  private from = 0;
  private to = 0;
  private operationsLeft = 0;
  private readsLeft = 0;
  private reportsUntilPause = 0;
  /** The fraction of the text that the paused parse has read. */
  progress = 0;

  constructor(runtimeModule: WebAssembly.Module, grammarModule: WebAssembly.Module) {
    const runtimeNeeds = needs(runtimeModule);
    const grammarNeeds = needs(grammarModule);
    const grammarBase = STACK_BYTES + runtimeNeeds.bytes;
    const heapBase = grammarBase + grammarNeeds.bytes;
    this.memory = new WebAssembly.Memory({ initial: Math.max(512, Math.ceil(heapBase / PAGE)), maximum: MOST_PAGES });
    this.view();
    const shared = {
      memory: this.memory,
      __stack_pointer: variable(STACK_BYTES),
      __indirect_function_table: new WebAssembly.Table({
        element: "anyfunc",
        initial: 1 + runtimeNeeds.functions + grammarNeeds.functions,
      }),
    };
    const runtime = link(runtimeModule, {
      ...shared,
      __memory_base: STACK_BYTES,
      __table_base: 1,
      __stack_low: variable(0),
      __stack_high: variable(STACK_BYTES),
      __heap_base: variable(heapBase),
      emscripten_resize_heap: (bytes: number) => this.grow(bytes >>> 0),
      tree_sitter_parse_callback: this.feed.bind(this),
      tree_sitter_progress_callback: this.report.bind(this),
    });
    const place = { __memory_base: grammarBase, __table_base: 1 + runtimeNeeds.functions };
    const grammar = link(grammarModule, { ...runtime, ...shared, ...place });
    const entry = Object.keys(grammar).find((name) => /^tree_sitter_(?!.*external_scanner)/.test(name)) ?? "";
    this.language = (grammar[entry] as () => number)();

    this.runtime = runtime as unknown as Runtime;
    const results = this.runtime.ts_init() >> 2;
    this.runtime.ts_parser_new_wasm();
    this.parser = this.words[results];
    this.buffer = this.words[results + 1];
    if (!this.runtime.ts_parser_set_language(this.parser, this.language)) {
      throw new Error(`${entry} was generated for another version of tree-sitter.`);
    }
  }

  symbolNames(): string[] {
    return Array.from({ length: this.runtime.ts_language_symbol_count(this.language) }, (_, symbol) => {
      const address = this.runtime.ts_language_symbol_name(this.language, symbol);
      return this.bytes.toString("utf8", address, this.bytes.indexOf(0, address));
    });
  }

  /** Sets the text that `advance` parses. */
  begin(text: string, from: number, to: number): void {
    this.text = text;
    this.from = from;
    this.to = to;
    this.operationsLeft = Math.max(to - from, LEAST_BUDGETED) * OPERATIONS_A_CHARACTER;
    this.readsLeft = Math.max(to - from, LEAST_BUDGETED) * READS_A_CHARACTER;
  }

  /** Parses for about this many operations. Returns the address of the `TSTree`, or 0 if there is more to do. */
  advance(operations: number): number {
    this.reportsUntilPause = operations / OPERATIONS_A_REPORT;
    return this.runtime.ts_parser_parse_wasm(this.parser, this.buffer, 0, 0, 0);
  }

  /** Frees the tree and lets go of the text. */
  end(tree: number): void {
    this.text = "";
    this.runtime.ts_tree_delete(tree);
  }

  private feed(buffer: number, index: number, _row: number, _column: number, lengthAddress: number): void {
    const from = Math.min(this.from + index, this.to);
    let to = Math.min(from + CHUNK, this.to);
    const splitsPair = to < this.to && (this.text.charCodeAt(to - 1) & 0xfc00) === 0xd800;
    if (splitsPair) to--;
    // A lexer that keeps looking far ahead does few operations, but asks for the same text again and again.
    this.readsLeft -= to - from;
    if (this.readsLeft < 0) throw new Exhausted();
    this.bytes.write(this.text.slice(from, to), buffer, "utf16le");
    this.words[lengthAddress >> 2] = to - from;
  }

  private report(byteOffset: number): boolean {
    this.operationsLeft -= OPERATIONS_A_REPORT;
    if (this.operationsLeft < 0) throw new Exhausted();
    if (--this.reportsUntilPause > 0) return false;
    this.progress = byteOffset / 2 / (this.to - this.from);
    return true;
  }

  private grow(bytes: number): boolean {
    const pages = this.bytes.length / PAGE;
    const needed = Math.ceil(bytes / PAGE);
    if (needed > MOST_PAGES) throw new Exhausted();
    this.memory.grow(Math.min(Math.max(needed, pages + (pages >> 2)), MOST_PAGES) - pages);
    this.view();
    return true;
  }

  private view(): void {
    const { buffer } = this.memory;
    this.bytes = Buffer.from(buffer);
    this.words = new Int32Array(buffer);
  }
}

function variable(value: number): WebAssembly.Global {
  return new WebAssembly.Global({ value: "i32", mutable: true }, value);
}

/** The static data and table slots that a module needs, from the first entry of its `dylink.0` section. */
function needs(module: WebAssembly.Module): { bytes: number; functions: number } {
  const numbers = [0];
  let shift = 0;
  for (const byte of new Uint8Array(WebAssembly.Module.customSections(module, "dylink.0")[0])) {
    numbers[numbers.length - 1] |= (byte & 127) << shift;
    shift = byte < 128 ? 0 : shift + 7;
    if (byte < 128) numbers.push(0);
  }
  const [_type, _length, bytes, _alignment, functions] = numbers;
  return { bytes: Math.ceil(bytes / 1024) * 1024, functions };
}

/** Instantiates and relocates a module. A function that it imports and is not given, such as `abort`, traps. */
function link(module: WebAssembly.Module, given: Record<string, unknown>): Record<string, unknown> {
  const imports: Record<string, Record<string, unknown>> = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    const trap = () => {
      throw new WebAssembly.RuntimeError(`${name} was called`);
    };
    imports[from] ??= {};
    imports[from][name] = given[name] ?? trap;
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  for (const name of ["__wasm_apply_data_relocs", "__wasm_call_ctors"]) (exports[name] as (() => void) | undefined)?.();
  return exports;
}
