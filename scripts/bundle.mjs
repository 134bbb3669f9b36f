// Bundles the command, the library and the extension into dist/, with the licences of what they hold.
import { build } from "esbuild";
import { forNode } from "./esbuild-options.mjs";
import { notices } from "./notices.mjs";
import { write } from "./write.mjs";

// Less text starts sooner. Names stay, so that a stack trace can be read.
const compact = { minifyWhitespace: true, lineLimit: 200 };

const bundles = [
  {
    entryPoints: ["server/src/cli/main.ts"],
    outfile: "dist/hedgerow.js",
    banner: { js: `#!/usr/bin/env node\n${forNode.banner.js}` },
  },
  { entryPoints: ["server/src/library.ts"], outfile: "dist/library.js" },
  {
    entryPoints: ["client/src/extension.ts"],
    outfile: "dist/extension.cjs",
    format: "cjs",
    banner: {},
    external: ["vscode"],
  },
];

// This one is shipped beside the bundles.
const inputs = ["node_modules/web-tree-sitter/web-tree-sitter.wasm"];
for (const bundle of bundles) {
  const { outputFiles, metafile } = await build({ ...forNode, ...compact, write: false, metafile: true, ...bundle });
  inputs.push(...Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)));
  for (const file of outputFiles) write(file.path, file.contents, 0o755);
}
write("dist/THIRD-PARTY-NOTICES.txt", notices(inputs));
