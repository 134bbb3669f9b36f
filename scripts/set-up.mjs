// Makes a checkout ready: installs the dependencies if they are missing or stale, and builds.
import { execSync } from "node:child_process";
import fs from "node:fs";

const changed = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = changed("node_modules/.package-lock.json") >= changed("package-lock.json");
if (!installed) execSync("npm ci --include=dev --ignore-scripts --loglevel=error", { stdio: "inherit" });
execSync("npm run --silent build", { stdio: "inherit" });
