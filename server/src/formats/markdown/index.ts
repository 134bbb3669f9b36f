import type { Format } from "../format.ts";
import { parseMarkdown } from "./parser.ts";
import { MarkdownProjection } from "./projection.ts";
import { standIn } from "./windows.ts";

export const markdown: Format = () => ({ parse: parseMarkdown, standIn, project: MarkdownProjection.build });
