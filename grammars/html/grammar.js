// The markup of an HTML text as a flat run of tokens, which the reader nests. What lies between two tokens is text.
//
// Each pattern spells out states of the standard's tokeniser with no ambiguity, so the longest match is the one that
// the tokeniser makes. Where raw text begins depends on the open elements, so the reader skips that itself.
import { flatGrammar } from "../flat-grammar.mjs";

const space = /[\t\n\f\r ]/;
const name = /[a-zA-Z][^\t\n\f\r />]*/;
const between = /[\t\n\f\r /]/;
/** An attribute's name, with any more that follow it before a `=`. */
const names = /[^\t\n\f\r />][^/>=]*/;
const equals = seq(names, "=", repeat(space));
const unquoted = /[^\t\n\f\r >"'][^\t\n\f\r >]*/;
const attribute = choice(between, seq(names, "/"), seq(equals, choice(/"[^"]*"/, /'[^']*'/, seq(unquoted, space))));
const lastAttribute = choice(names, seq(equals, optional(unquoted)));
const tag = (last) => seq(name, optional(seq(between, repeat(attribute), optional(last))));

const dashes = /--(-|!--)*/;
const falseEnd = seq(dashes, /[^->!]|![^->]|!-[^-]/);
const commentText = optional(seq(choice(/-?[^->]/, falseEnd), repeat(choice(/-?[^-]/, falseEnd))));
/** A DOCTYPE, a CDATA section or a processing instruction. Each ends at the first `>`. */
const declaration = choice(/<!-?([^->][^>]*)?/, /<\?[^>]*/, /<\/([^a-zA-Z>][^>]*)?/);

const tokens = {
  start_tag: seq("<", tag(lastAttribute), ">"),
  end_tag: seq("</", tag(lastAttribute), ">"),
  comment: seq("<!--", choice(/-?>/, seq(commentText, dashes, /!?>/))),
  declaration: seq(declaration, ">"),
  less_than: "<",

  // These run to the end of the text.
  unclosed_tag: seq(/<\/?/, tag(choice(lastAttribute, seq(equals, /"[^"]*|'[^']*/)))),
  unclosed_comment: seq("<!--", commentText, optional(choice("-", seq(dashes, /(!-?)?/)))),
  unclosed_declaration: declaration,
};

export default flatGrammar("html", tokens, [/[^<]/]);
