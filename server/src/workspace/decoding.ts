import { isUtf8 } from "node:buffer";
import type { Offset } from "../document/span.ts";
import type { FormatName } from "../formats/format.ts";
import { code } from "../support/wording.ts";

export interface Decoded {
  /** Without a byte-order mark. Undecodable bytes stand as U+FFFD; a binary file has no text. */
  readonly text: string;
  readonly encoding: string;
  readonly marked: boolean;
  /** Why the text cannot be trusted, at the first place that shows it. */
  readonly fault?: { readonly from: Offset; readonly to: Offset; readonly message: string };
}

/** How far into a file its encoding declaration, and the signs of binary content, are looked for. */
const HEAD = 1024;

const MARKS: readonly (readonly [encoding: string, ...bytes: number[]])[] = [
  ["utf-32le", 0xff, 0xfe, 0, 0],
  ["utf-32be", 0, 0, 0xfe, 0xff],
  ["utf-8", 0xef, 0xbb, 0xbf],
  ["utf-16le", 0xff, 0xfe],
  ["utf-16be", 0xfe, 0xff],
];

/** Decodes a file by its byte-order mark, else by the encoding that it declares, else as UTF-8. It never guesses. */
export function decode(file: Uint8Array, format: FormatName | undefined): Decoded {
  const mark = MARKS.find(([, ...bytes]) => bytes.every((byte, at) => file[at] === byte));
  const skipped = mark ? mark.length - 1 : 0;
  const bytes = Buffer.from(file.buffer, file.byteOffset + skipped, file.length - skipped);
  const evident = mark?.[0] ?? wideEncoding(bytes);
  const marked = mark !== undefined;

  if (evident) {
    const decoded = { ...decodeAs(bytes, evident, format), encoding: evident, marked };
    // A parser would take it for the first one, and pass over it.
    if (decoded.text.startsWith("\ufeff") && format !== "yaml" && format !== "html" && format !== "markdown") {
      return {
        ...decoded,
        fault: { from: 0, to: 1, message: "The file starts with two byte-order marks. Remove one." },
      };
    }
    if (format === "toml" && evident !== "utf-8") {
      const message = `TOML must be UTF-8, and this file is ${family(evident).toUpperCase()}. Save it as UTF-8.`;
      return { ...decoded, fault: { from: 0, to: 0, message } };
    }
    // In HTML the mark overrules a declaration; in XML they must agree.
    const declared = format === "xml" ? declaration(decoded.text.slice(0, HEAD), format) : undefined;
    if (decoded.fault || !declared || family(declared.name) === family(evident)) return decoded;
    const actual = family(evident).toUpperCase();
    const message = `The file is saved as ${actual} but declares ${code(declared.name)}. Declare \`${actual}\`, or save it in the declared encoding.`;
    return { ...decoded, fault: { ...declared, message } };
  }

  if (isBinary(bytes)) {
    const message = "This is a binary file, not text. Give it another extension, or list it under `ignore`.";
    return { text: "", encoding: "utf-8", marked, fault: { from: 0, to: 0, message } };
  }
  const declared = declaration(bytes.toString("latin1", 0, HEAD), format);
  const encoding = declared ? narrowEncoding(declared.name, format) : "utf-8";
  if (encoding || !declared)
    return { ...decodeAs(bytes, encoding ?? "utf-8", format), encoding: encoding ?? "utf-8", marked };
  const message = /^utf-(16|32)$/.test(family(declared.name))
    ? `The file declares ${code(declared.name)} but is not saved in it. Declare \`UTF-8\`, or save it in the declared encoding.`
    : `The encoding ${code(declared.name)} is not known. Save the file as UTF-8 and declare \`UTF-8\`.`;
  return { text: bytes.toString("utf8"), encoding: "utf-8", marked, fault: { ...declared, message } };
}

/** UTF-16 or UTF-32 without a mark, told by the zero bytes of its first characters, which are ASCII in every format. */
function wideEncoding(bytes: Buffer): string | undefined {
  const kinds = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? "0" : byte >= 9 && byte < 127 ? "a" : "?"));
  return { a000: "utf-32le", "000a": "utf-32be", a0a0: "utf-16le", "0a0a": "utf-16be" }[kinds.join("")];
}

/** A stray NUL in text is left for the parser to report at its place. */
function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, HEAD);
  return head.includes(0) && head.filter((byte) => byte < 9 || (byte > 13 && byte < 32)).length > 3 + head.length / 50;
}

function declaration(head: string, format: FormatName | undefined) {
  const match =
    format === "xml"
      ? /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([a-z][\w.-]*)["']/di.exec(head)
      : format === "html"
        ? /<meta\s[^>]*?\bcharset\s*=\s*["']?\s*([a-z][\w.:-]*)/di.exec(
            head.replace(/<!--.*?(-->|$)/gs, (comment) => " ".repeat(comment.length)),
          )
        : null;
  if (!match?.indices) return undefined;
  const [from, to] = match.indices[1] ?? [0, 0];
  return { name: match[1], from, to };
}

function family(name: string): string {
  if (/^(utf-?16|(iso-10646-)?ucs-2|unicode$)/i.test(name)) return "utf-16";
  if (/^(utf-?32|(iso-10646-)?ucs-4)/i.test(name)) return "utf-32";
  return /^utf-?8$/i.test(name) ? "utf-8" : name;
}

/** The encoding to read a file in whose declaration could be read as ASCII; undefined where there is none. */
function narrowEncoding(name: string, format: FormatName | undefined): string | undefined {
  // Browsers read such a page as UTF-8, and take "ASCII" and "ISO-8859-1" for Windows-1252.
  const fallback = format === "html" ? "utf-8" : undefined;
  if (/^utf-(16|32)$/.test(family(name))) return fallback;
  if (format !== "html" && /^(us-)?ascii$/i.test(name)) return "ascii";
  if (format !== "html" && /^(iso[-_]?8859-1|latin-?1)$/i.test(name)) return "latin1";
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return fallback;
  }
}

function decodeAs(bytes: Buffer, encoding: string, format: FormatName | undefined): Pick<Decoded, "text" | "fault"> {
  const { text, bad } = characters(bytes, encoding);
  if (bad < 0) return { text };
  const advice =
    format === "xml"
      ? "Save the file as UTF-8, or name its encoding in the XML declaration."
      : format === "html"
        ? "Save the file as UTF-8, or name its encoding in `<meta charset>`."
        : "Save the file as UTF-8.";
  const first = encoding === "utf-8" ? bytes[Buffer.byteLength(text.slice(0, bad))] : undefined;
  const subject = first === undefined ? "The bytes here are" : `The byte 0x${first.toString(16).toUpperCase()} here is`;
  const message = `${subject} not valid ${family(encoding).toUpperCase()}. ${advice}`;
  return { text, fault: { from: bad, to: Math.min(bad + 1, text.length), message } };
}

/** The text, and the offset in it of the first undecodable bytes, or −1. */
function characters(bytes: Buffer, encoding: string): { text: string; bad: Offset } {
  if (encoding === "utf-8") return utf8(bytes);
  if (encoding === "latin1") return { text: bytes.toString("latin1"), bad: -1 };
  if (encoding === "ascii") return { text: bytes.toString("latin1"), bad: bytes.findIndex((byte) => byte > 127) };
  if (encoding.startsWith("utf-32")) return utf32(bytes, encoding === "utf-32le");

  // Streaming also keeps Node off its shortcut that reads Windows-1252 as Latin-1.
  const read = (length: number, fatal: boolean, whole: boolean) => {
    const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: true });
    try {
      return decoder.decode(bytes.subarray(0, length), { stream: true }) + (whole ? decoder.decode() : "");
    } catch {
      return undefined;
    }
  };
  const text = read(bytes.length, false, true) ?? "";
  if (!text.includes("\ufffd") || read(bytes.length, true, true) !== undefined) return { text, bad: -1 };
  // A U+FFFD may also be written in the file, so search for the longest prefix that decodes.
  let [good, bad] = [0, bytes.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (read(middle, true, false) === undefined) bad = middle;
    else good = middle;
  }
  return { text, bad: read(good, true, false)?.length ?? 0 };
}

function utf8(bytes: Buffer): { text: string; bad: Offset } {
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return { text, bad: -1 };
  // The first U+FFFD that the file does not itself spell out.
  let bad = text.indexOf("\ufffd");
  for (let at = Buffer.byteLength(text.slice(0, bad)); bytes.toString("hex", at, at + 3) === "efbfbd"; ) {
    const next = text.indexOf("\ufffd", bad + 1);
    at += Buffer.byteLength(text.slice(bad, next));
    bad = next;
  }
  return { text, bad };
}

function utf32(bytes: Buffer, littleEndian: boolean): { text: string; bad: Offset } {
  let text = "";
  let bad = -1;
  for (let at = 0; at < bytes.length; at += 4) {
    const point = at + 4 > bytes.length ? -1 : littleEndian ? bytes.readInt32LE(at) : bytes.readInt32BE(at);
    const valid = point >= 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
    if (!valid && bad < 0) bad = text.length;
    text += valid ? String.fromCodePoint(point) : "\ufffd";
  }
  return { text, bad };
}
