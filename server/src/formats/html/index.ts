import type { Format } from "../format.ts";
import { parseHtml } from "./parser.ts";
import { encloser, standIn } from "./windows.ts";

export const html: Format = () => ({ parse: parseHtml, standIn, enclose: encloser() });
