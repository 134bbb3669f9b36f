// Checks examples/. Its mistakes are there on purpose, so finding them (status 1) counts as success.
import { spawnSync } from "node:child_process";

const { status } = spawnSync(process.execPath, ["dist/hedgerow.js", "check", "examples"], { stdio: "inherit" });
process.exit(status === 1 ? 0 : (status ?? 2));
