import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { Offset } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import type { ReadOptions } from "../format.ts";
import { matchAt, skip } from "../recovery.ts";
import { lineAt } from "./characters.ts";
import { readDoctype } from "./dtd/index.ts";
import type { Dtd } from "./dtd/model.ts";
import type { Reading } from "./reading.ts";

interface Doctype {
  readonly text: string;
  readonly dtd: Dtd;
  /** What a window has in its place. Equal texts have equal stand-ins. */
  readonly standIn: string;
}

/** Starts a stand-in. No decoded text holds this half of a surrogate pair. */
const STAND_IN = "<!DOCTYPE \udfff";

/** Reads one document's DOCTYPE, and remembers it, so that a keystroke elsewhere need not read it again. */
export class DoctypeReader {
  private last: Doctype | undefined;

  constructor(private readonly options: ReadOptions) {}

  /** Whether `read` would understand the stand-in, if any, at the end of a prolog. */
  knows(prolog: string): boolean {
    return !prolog.includes(STAND_IN) || (this.last !== undefined && prolog.endsWith(this.last.standIn));
  }

  /** Reads the DOCTYPE that starts at `from`, and reports its problems. */
  read(reading: Reading, from: Offset): Doctype {
    const { text } = reading;
    let doctype = this.last;
    if (doctype && text.startsWith(doctype.standIn, from)) return { ...doctype, text: doctype.standIn };
    if (!doctype || text.slice(from, from + doctype.text.length) !== doctype.text) {
      const own = text.slice(from, doctypeEnd(text, from));
      const digest = createHash("sha256").update(own, "utf16le").digest("base64");
      doctype = { text: own, dtd: readDoctype(own, this.options), standIn: `${STAND_IN}${digest}>` };
    }
    if (!report(reading, doctype.dtd, from)) return { ...doctype, text: text.slice(from, likelyEnd(text, from)) };
    this.last = doctype;
    reading.note({ type: "doctype", text: doctype.text, from, to: from + doctype.text.length });
    return doctype;
  }
}

const DELIMITER = /<!--|<\?|<(?!!)|["'[\]>]/g;
const CLOSERS: Record<string, string> = { "<!--": "-->", "<?": "?>", '"': '"', "'": "'" };

/** Where a well-formed DOCTYPE ends. For another, an offset past its first fault. */
function doctypeEnd(text: string, from: Offset): Offset {
  let inSubset = false;
  for (let at = from; ; ) {
    const match = matchAt(DELIMITER, text, at);
    if (!match) return text.length;
    const [delimiter] = match;
    at = match.index + delimiter.length;
    if (delimiter === "<" || (delimiter === ">" && !inSubset)) return at;
    if (delimiter === "[" || delimiter === "]") inSubset = delimiter === "[";
    else if (delimiter !== ">") {
      const end = text.indexOf(CLOSERS[delimiter], at);
      if (end < 0) return text.length;
      at = end + CLOSERS[delimiter].length;
    }
  }
}

/** Where reading goes on after a DOCTYPE that is not well-formed. */
function likelyEnd(text: string, from: Offset): Offset {
  const head = skip(/[^[<>]*/y, text, from + 1);
  if (text[head] !== "[") return text[head] === ">" ? head + 1 : head;
  const end = matchAt(/(?<!\])\]\s*>|(?<=[\r\n])(?=<[^!?])/g, text, head);
  return end ? end.index + end[0].length : text.length;
}

/** Reports what is not the validator's to report. Says whether the DOCTYPE's own text is well-formed. */
function report(reading: Reading, dtd: Dtd, start: Offset): boolean {
  let warned = false;
  for (const { type, message, place, anchor, fetch } of dtd.problems) {
    const span = { from: start + anchor.from, to: start + anchor.to };
    if (type === "validity" || (type === "unavailable" && warned)) continue;
    if (type === "unavailable") {
      warned = true;
      reading.finding(
        "setup",
        `The DTD could not be read in full, so the document is not checked against it. ${message}`,
        span,
        "warning",
        fetch,
      );
    } else if (place.resource) {
      const { file, text } = place.resource;
      reading.finding(type, `In ${code(basename(file))}, line ${lineAt(text, place.from)}: ${message}`, span);
    } else {
      reading.fault({ rule: type, message, ...span, seenAt: doctypeEnd(reading.text, start) });
      return false;
    }
  }
  return true;
}
