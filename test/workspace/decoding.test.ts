import { expect, test } from "vitest";
import { decode } from "../../server/src/workspace/decoding.ts";

const bytes = (...parts: (string | number[] | Buffer)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : Buffer.from(part))));
const little = (text: string) => Buffer.from(text, "utf16le");
const wide = (text: string) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const xml = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
const TEXT = "a: é 名 😀 \ufffd";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a mark", little(`\ufeff${TEXT}`)],
  ["UTF-16BE with a mark", little(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE", little(TEXT)],
  ["UTF-16BE", little(TEXT).swap16()],
  ["UTF-32LE with a mark", wide(`\ufeff${TEXT}`)],
  ["UTF-32BE", wide(TEXT).swap32()],
])("%s gives the clean file's text", (_, file) => {
  const { text, fault } = decode(file, "yaml");
  expect({ text, fault }).toEqual({ text: TEXT, fault: undefined });
});

test.each([
  ["xml", xml("ISO-8859-1"), [0xe9, 0x80], "é\u0080"],
  ["xml", xml("windows-1252"), [0xe9, 0x80], "é€"],
  ["xml", xml("Shift_JIS"), [0x96, 0xbc], "名"],
  ["html", '<meta charset="iso-8859-1">', [0xe9, 0x80], "é€"],
  ["html", '<META http-equiv="Content-Type" content="text/html; charset=koi8-r">', [0xc1], "а"],
  ["html", '<!-- <meta charset="koi8-r"> --><meta charset="utf-16">', [0xc3, 0xa9], "é"],
] as const)("%s follows %s", (format, head, body, expected) => {
  const { text, fault } = decode(bytes(head, [...body]), format);
  expect({ text, fault }).toEqual({ text: head + expected, fault: undefined });
});

test.each([
  ["Latin-1 read as UTF-8", bytes(Buffer.from("<a>\ufffdé"), [0xe9], "</a>"), 5, "0xE9 here is not valid UTF-8"],
  ["a second mark", Buffer.from("\ufeff\ufeff<a/>"), 0, "two byte-order marks"],
  ["a sequence cut off at the end", bytes("<a/>", [0xe5, 0x90]), 4, "not valid UTF-8"],
  ["a lone surrogate", little("\ufeff<a>\ud800</a>"), 3, "not valid UTF-16"],
  ["a high byte in ASCII", bytes(xml("ASCII"), [0xe9]), 38, "not valid ASCII"],
  ["a mark against the declaration", Buffer.from(`\ufeff${xml("ISO-8859-1")}`), 30, "saved as UTF-8"],
  ["UTF-16 that declares UTF-8", little(`\ufeff${xml("UTF-8")}`), 30, "saved as UTF-16"],
  ["UTF-8 that declares UTF-16", bytes(xml("UTF-16")), 30, "is not saved in it"],
  ["an unknown encoding", bytes(xml("EBCDIC-9")), 30, "is not known"],
  ["an image", bytes([0x89], "PNG\r\n", [0x1a, 10, 0, 0, 0, 13], "IHDR", [0, 0, 1, 0]), 0, "binary file"],
])("%s is a fault at its place", (_, file, from, part) => {
  expect(decode(file, "xml").fault).toMatchObject({ from, message: expect.stringContaining(part) });
});

test("an empty file is an empty text", () => {
  expect(decode(bytes(), "json")).toEqual({ text: "", encoding: "utf-8", marked: false });
});

test("TOML has to be UTF-8", () => {
  expect(decode(little("\ufeffa = 1"), "toml").fault?.message).toBe(
    "TOML must be UTF-8, and this file is UTF-16. Save it as UTF-8.",
  );
});
