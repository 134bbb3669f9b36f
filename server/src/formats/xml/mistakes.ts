// What is wrong where a token breaks off, and where reading can go on.
import type { Offset, Span } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import { characterAt, matchAt, skip } from "../recovery.ts";
import { BARE_AMPERSAND, ILLEGAL_CHARACTER, illegalCharacter, NAME } from "./characters.ts";
import { nameEnd } from "./start-tag.ts";
import { Token } from "./tokens.ts";

interface Mistake extends Span {
  readonly message: string;
  readonly resume: Offset;
}

/** How far a repair looks ahead. */
const LOOKAHEAD = 32_768;
const TAG = /<(\/?)([^\s<>/!?]+)(?:[\s/][^<>]*)?>/g;

/** The name in the first end tag after `from` whose start tag is not after `from`, if one is near. */
export function nextEndTag(text: string, from: Offset): string | undefined {
  let depth = 0;
  for (const [tag, slash, name] of text.slice(from, from + LOOKAHEAD).matchAll(TAG)) {
    if (slash && depth-- === 0) return name;
    if (!slash && !tag.endsWith("/>")) depth++;
  }
  return undefined;
}

/** Explains a token that is not well-formed. An unfinished one ends in front of the first wrong character. */
export function explain(text: string, symbol: number, token: Span): Mistake {
  const { from, to } = token;
  const here = (message: string): Mistake => ({ message, from, to, resume: to });
  switch (symbol) {
    case Token.illegal_character:
      return { ...here(illegalCharacter(text, from)), resume: skip(/[^<]*/y, text, to) };
    case Token.cdata_end:
      return { ...here("Text cannot hold `]]>`. Write `]]&gt;`."), from: to - 3 };
    case Token.unfinished_reference:
      if (to === from + 1 || (/[#x]/.test(text.slice(to - 1, to)) && text[from + 1] === "#"))
        return here(BARE_AMPERSAND);
      return here(`${code(text.slice(from, to))} has no \`;\`. Add one, or write \`&amp;\` for an ampersand.`);
    case Token.unknown_markup: {
      const message = `${code(text.slice(from, to))} is not markup that can stand here. Write \`<!--\`, \`<![CDATA[\` or \`<!DOCTYPE\`.`;
      return { ...here(message), resume: afterTag(text, to) };
    }
    case Token.unfinished_start_tag:
      return inStartTag(text, token);
    case Token.unfinished_end_tag: {
      const name = text.slice(from + 2, nameEnd(text, from + 2, to));
      const message =
        name === ""
          ? "This end tag has no name. Write it right after `</`."
          : `This end tag is not closed. Write ${code(`</${name}>`)}.`;
      return { message, from, to: from + 2 + name.length, resume: afterTag(text, to) };
    }
    case Token.unfinished_comment:
      return inComment(text, token);
    case Token.unfinished_cdata:
      return inSection(text, token, "<![CDATA[", "]]>", "CDATA section");
    default: {
      if (/^<\?[^ \t\r\n]*[ \t\r\n]/.test(text.slice(from, to)))
        return inSection(text, token, "<?", "?>", "processing instruction");
      const message = "A processing instruction needs a name, and then a space or `?>`. Write it as `<?name data?>`.";
      return { ...here(message), resume: afterTag(text, to) };
    }
  }
}

/** The end of the tag that `at` is in, or `at` if it has none. */
function afterTag(text: string, at: Offset): Offset {
  return skip(/[^<>]*>/y, text, at);
}

function inComment(text: string, token: Span): Mistake {
  const { from, to } = token;
  if (to < from + 6 || !text.endsWith("--", to) || to === text.length)
    return inSection(text, token, "<!--", "-->", "comment");
  const end = text.indexOf("-->", to - 1);
  if (end < 0 || text.endsWith("<!--", to)) return unclosed(text, from, "<!--", "-->", "comment");
  return { message: "A comment cannot hold `--`. Put a space between the hyphens.", from: to - 2, to, resume: end + 3 };
}

/** A section that has run into the end of the text or an illegal character. */
function inSection(text: string, { from, to }: Span, opener: string, closer: string, what: string): Mistake {
  const end = text.indexOf(closer, to);
  if (end < 0) return unclosed(text, from, opener, closer, what);
  return { message: illegalCharacter(text, to), from: to, to: to + 1, resume: end + closer.length };
}

function unclosed(text: string, from: Offset, opener: string, closer: string, what: string): Mistake {
  const to = from + opener.length;
  return {
    message: `This ${what} is not closed. Add \`${closer}\` at its end.`,
    from,
    to,
    resume: skip(/[^<]*/y, text, to),
  };
}

const WHOLE_ATTRIBUTE = /[ \t\r\n]+[^ \t\r\n=]+[ \t\r\n]*=[ \t\r\n]*("[^"]*"|'[^']*')/y;

function inStartTag(text: string, { from, to }: Span): Mistake {
  const tag = text.slice(from, to);
  const resume = afterTag(text, to);
  const next = { from: to, to: skip(/[\s\S]/uy, text, to), resume };
  if (tag === "<") {
    return {
      message: "This `<` does not start a tag. Put a name right after it, or write `&lt;`.",
      from,
      to,
      resume: to,
    };
  }
  const nameTo = nameEnd(tag, 1, tag.length);
  let at = nameTo;
  let lastValue = "";
  for (let match = matchAt(WHOLE_ATTRIBUTE, tag, at); match; match = matchAt(WHOLE_ATTRIBUTE, tag, at)) {
    at += match[0].length;
    lastValue = match[1];
  }
  const [, space, name, equals, value] =
    /^([ \t\r\n]*)([^ \t\r\n=/]*)[ \t\r\n]*(=?)[ \t\r\n]*(["'][\s\S]*)?/.exec(tag.slice(at)) ?? [];
  const onName = { from: from + at + space.length, to: from + at + space.length + name.length, resume };
  if (ILLEGAL_CHARACTER.test(text.slice(next.from, next.to))) return { message: illegalCharacter(text, to), ...next };
  if (value) {
    const closed = skip(value[0] === '"' ? /[^"\r\n]*"(?=[\s/>])/y : /[^'\r\n]*'(?=[\s/>])/y, text, to);
    if (closed > to && !/>\s*$|\/>/.test(value)) {
      return {
        message: "An attribute's value cannot hold `<`. Write `&lt;`.",
        ...next,
        resume: afterTag(text, closed),
      };
    }
    const quote = to - value.length;
    const message = `The value of ${code(name)} is not closed. Add a ${code(value[0])} at its end.`;
    return { message, from: quote, to: quote + 1, resume: afterTag(text, quote) };
  }
  if (equals) return { message: `The value of ${code(name)} needs quotes. Write ${code(`${name}="…"`)}.`, ...onName };
  if (name) return { message: `The attribute ${code(name)} has no value. Write ${code(`${name}="…"`)}.`, ...onName };
  if (at === tag.length && /=\s*.$|>/.test(lastValue)) {
    const quote = to - lastValue.length;
    return {
      message: `This value is not closed. Add a ${code(lastValue[0])} at its end.`,
      from: quote,
      to: quote + 1,
      resume,
    };
  }
  if (at === tag.length && skip(NAME, text, to) > to && resume > to) {
    return { message: "Attributes need a space between them. Add one here.", ...next };
  }
  if (resume === to || tag.endsWith("/")) {
    const message = `The tag ${code(tag.slice(0, nameTo))} is not closed. End it with \`>\` or \`/>\`.`;
    return { message, from: from + 1, to: from + nameTo, resume };
  }
  return { message: `A tag cannot hold ${characterAt(text, to)} here. Remove it.`, ...next };
}
