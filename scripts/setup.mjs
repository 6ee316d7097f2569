// Makes a checkout ready to run: installs the packages if they are missing, and builds if a source is newer than dist.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const changed = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Its output goes to standard error, to keep standard output for maslov's own. */
function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changed("node_modules/.package-lock.json") < changed("package-lock.json") - 5000) {
  if (!process.env.npm_execpath) {
    console.error("The packages are missing or out of date: run npm ci, or run this through npm.");
    process.exit(2);
  }
  node(process.env.npm_execpath, "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
}

const sources = ["src", "rules", "indexing", "scripts"]
  .filter((folder) => existsSync(join(root, folder)))
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)));
if (["package.json", ...sources].some((path) => changed(path) > changed("dist/package.json"))) {
  delete process.env.MASLOV_OUT;
  node("scripts/build.mjs");
}
