export { Grammar, loadGrammars } from "./grammar.ts";
export { Syntax } from "./syntax.ts";
export { Tokens } from "./tokens.ts";
