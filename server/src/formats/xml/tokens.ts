import { Grammar } from "../tree-sitter/index.ts";

export const grammar = new Grammar("xml");

/** The grammar's symbols, which are numbered in the order of its tokens. */
export const Token = {
  text: 1,
  text_with_returns: 2,
  brackets: 3,
  start_tag: 4,
  empty_tag: 5,
  end_tag: 6,
  reference: 7,
  cdata: 8,
  comment: 9,
  instruction: 10,
  doctype: 11,
  cdata_end: 12,
  unfinished_start_tag: 13,
  unfinished_end_tag: 14,
  unfinished_reference: 15,
  unfinished_cdata: 16,
  unfinished_comment: 17,
  unfinished_instruction: 18,
  unknown_markup: 19,
  illegal_character: 20,
} as const;
