const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34 };

export type Paint = (style: keyof typeof CODES, text: string) => string;

export const unpainted: Paint = (_style, text) => text;

/** Colours text if standard output is a terminal. NO_COLOR and FORCE_COLOR overrule that. */
export function painter(): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? !/^(0|false)$/.test(FORCE_COLOR) : process.stdout.isTTY && TERM !== "dumb";
  return wanted && !NO_COLOR ? (style, text) => `\x1b[${CODES[style]}m${text}\x1b[0m` : unpainted;
}

/** Text that cannot move the cursor, end the line or reverse it. One code unit stays one. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const unit = character.charCodeAt(0);
    return unit < 32 ? String.fromCharCode(0x2400 + unit) : "\ufffd";
  });
}

const CHUNK = 1 << 16;

/** Writes to standard output in chunks, since all the pieces together may be too long for one string. */
export function print(pieces: string | Iterable<string>): void {
  let chunk = "";
  for (const piece of typeof pieces === "string" ? [pieces] : pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    if (process.stdout.errored) return;
    process.stdout.write(chunk);
    chunk = "";
  }
  if (chunk !== "") process.stdout.write(chunk);
}

export function complain(message: string): void {
  process.stderr.write(`hedgerow: ${printable(message)}\n`);
}

/** A run shorter than this shows no progress. */
const QUIET_MS = 400;
const REDRAW_MS = 100;

/** One line on standard error, if that is a terminal, that tells how far a run is. */
export class Progress {
  private due = performance.now() + QUIET_MS;
  private shown = false;

  show(fraction: number, what: string): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb" || performance.now() < this.due) return;
    this.due = performance.now() + REDRAW_MS;
    this.shown = true;
    const line = `${String(Math.floor(100 * fraction)).padStart(3)}% ${printable(what)}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.shown) process.stderr.write("\r\x1b[K");
  }
}
