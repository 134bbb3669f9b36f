// Bundles the command, the library and the extension into dist/.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const common = { bundle: true, platform: "node", target: "node20", write: false, metafile: true, logLevel: "error" };
// Bundled CommonJS dependencies call `require` for Node's own modules.
const requireShim = 'import { createRequire as __createRequire } from "node:module";\nconst require = __createRequire(import.meta.url);';

const bundles = [
  { entryPoints: ["server/src/cli/main.ts"], outfile: "dist/hedgerow.js", format: "esm", banner: { js: `#!/usr/bin/env node\n${requireShim}` } },
  { entryPoints: ["server/src/library.ts"], outfile: "dist/library.js", format: "esm", banner: { js: requireShim } },
  { entryPoints: ["client/src/extension.ts"], outfile: "dist/extension.cjs", format: "cjs", external: ["vscode"] },
];

for (const bundle of bundles.filter((b) => fs.existsSync(b.entryPoints[0]))) {
  const { outputFiles } = await build({ ...common, mainFields: ["module", "main"], ...bundle });
  for (const file of outputFiles) {
    // Renamed into place, so that a running server or test never reads half a bundle.
    const partial = `${file.path}.${process.pid}`;
    fs.mkdirSync(path.dirname(file.path), { recursive: true });
    fs.writeFileSync(partial, file.contents, { mode: 0o755 });
    fs.renameSync(partial, file.path);
  }
}
