// `npm run bench`: builds what is stale, bundles the benchmarks, and runs them on a stack as deep as the command's.
// MASLOV_BIN names another build of the command.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

if (!process.env.MASLOV_BIN) await import("../scripts/setup.mjs");
const { build } = await import("esbuild");

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "maslov-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
process.chdir(process.env.INIT_CWD ?? ".");

const outfile = join(scratch, "main.mjs");
await build({
  absWorkingDir: root,
  entryPoints: ["bench/main.ts"],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "es2023",
  alias: { mnemonist: "./scripts/mnemonist.mjs" },
  banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
});

new Worker(outfile, {
  argv: process.argv.slice(2),
  workerData: { root, scratch, command: resolve(process.env.MASLOV_BIN ?? join(root, "dist/maslov.js")) },
  resourceLimits: { stackSizeMb: 512, maxOldGenerationSizeMb: 4096 },
}).on("exit", (code) => {
  process.exitCode = code;
});
