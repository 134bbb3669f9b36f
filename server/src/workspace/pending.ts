// Stands in for entry points that are not there yet, so that the bundle builds. Each is used as soon as it exists.
// @ts-nocheck
const missing = (name) => () => {
  throw new Error(`${name} is not there yet`);
};
const rules = await import("../rules/index.ts").catch(() => ({}));
const jsonSchema = await import("../schemas/json-schema/index.ts").catch(() => ({}));
const relaxNg = await import("../schemas/relaxng/index.ts").catch(() => ({}));
const dtd = await import("../schemas/dtd/index.ts").catch(() => ({}));
export const { compileRule = missing("compileRule"), attachRules } = rules;
export const { compileJsonSchema = missing("compileJsonSchema"), isMetaSchema = () => false } = jsonSchema;
export const { compileRelaxNg = missing("compileRelaxNg") } = relaxNg;
export const { compileDtd = () => ({ faults: [], attach: undefined }) } = dtd;
export const loadExplain = async () => ({ explain: missing("explain") });
export const loadServer = async () => ({ serve: missing("serve") });
