export { compileRule } from "./compile.ts";
export { attachRules } from "./resident.ts";
export type { Rule } from "./rule.ts";
