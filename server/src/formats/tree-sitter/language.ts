import type { Instance } from "./instance.ts";

/** The symbol of the nodes that tree-sitter's error recovery makes. */
export const ERROR = 0xffff;

/** Where the fields of a `TSLanguage` lie, in words. */
const SYMBOL_COUNT = 1;
const ALIAS_COUNT = 2;
const FIELD_COUNT = 8;
const MAX_ALIAS_SEQUENCE_LENGTH = 9;
const SYMBOL_NAMES = 14;
const FIELD_NAMES = 15;
const FIELD_MAP_SLICES = 16;
const FIELD_MAP_ENTRIES = 17;
const SYMBOL_METADATA = 18;
const PUBLIC_SYMBOL_MAP = 19;
const ALIAS_SEQUENCES = 21;

/** A grammar's names and tables. Its addresses hold in every instance of that grammar. */
export class Language {
  readonly symbolNames: string[] = [];
  readonly fieldNames: string[] = [""];
  readonly named: Uint8Array;
  readonly visible: Uint8Array;
  /** For each symbol, the first one with the same name, which stands for them all. */
  readonly publicSymbol: Uint16Array;

  private readonly aliases: number;
  private readonly aliasesAProduction: number;
  private readonly fieldSlices: number;
  private readonly fieldEntries: number;

  constructor({ language, bytes, halves, words }: Instance) {
    const member = (index: number) => words[(language >> 2) + index];
    const string = (table: number, index: number) => {
      const address = words[(member(table) >> 2) + index];
      return bytes.toString("utf8", address, bytes.indexOf(0, address));
    };
    const count = member(SYMBOL_COUNT) + member(ALIAS_COUNT);
    for (let symbol = 0; symbol < count; symbol++) this.symbolNames.push(string(SYMBOL_NAMES, symbol));
    for (let field = 1; field <= member(FIELD_COUNT); field++) this.fieldNames.push(string(FIELD_NAMES, field));
    this.visible = Uint8Array.from(this.symbolNames, (_, symbol) => bytes[member(SYMBOL_METADATA) + 3 * symbol]);
    this.named = Uint8Array.from(this.symbolNames, (_, symbol) => bytes[member(SYMBOL_METADATA) + 3 * symbol + 1]);
    this.publicSymbol = halves.slice(member(PUBLIC_SYMBOL_MAP) >> 1, (member(PUBLIC_SYMBOL_MAP) >> 1) + count);
    this.aliases = member(ALIAS_SEQUENCES) >> 1;
    this.aliasesAProduction = member(MAX_ALIAS_SEQUENCE_LENGTH) & 0xffff;
    this.fieldSlices = member(FIELD_MAP_SLICES) >> 1;
    this.fieldEntries = member(FIELD_MAP_ENTRIES) >> 1;
  }

  /** The symbol that a production renames its child to, or 0. */
  alias(halves: Uint16Array, production: number, child: number): number {
    return halves[this.aliases + production * this.aliasesAProduction + child];
  }

  /** The field that a production puts its child in, or 0. */
  field(halves: Uint16Array, production: number, child: number): number {
    if (this.fieldNames.length === 1) return 0;
    // A slice is an index and a length; an entry is a field, then a child's index and an "inherited" byte.
    const first = this.fieldEntries + 2 * halves[this.fieldSlices + 2 * production];
    const end = first + 2 * halves[this.fieldSlices + 2 * production + 1];
    for (let entry = first; entry < end; entry += 2) if (halves[entry + 1] === child) return halves[entry];
    return 0;
  }
}
