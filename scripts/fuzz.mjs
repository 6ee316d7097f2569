// Bundles the long run of the differential tests and the parser fuzzer, and runs it with this script's arguments.
// With --low, the engines get the thresholds of test/differential/thresholds.ts.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const low = process.argv.includes("--low");
process.argv = process.argv.filter((arg) => arg !== "--low");
const path = fileURLToPath(new URL("../test/differential/thresholds.ts", import.meta.url));
const lowered = {
  name: "lowered",
  setup: (bundler) => bundler.onResolve({ filter: /\/thresholds\.js$/ }, () => ({ path })),
};

const bundle = new URL(`../node_modules/.cache/maslov/fuzz${low ? "-low" : ""}.mjs`, import.meta.url);
await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["test/differential/fuzz.ts"],
  outfile: fileURLToPath(bundle),
  bundle: true,
  platform: "node",
  format: "esm",
  alias: { mnemonist: "./scripts/mnemonist.mjs" },
  plugins: low ? [lowered] : [],
});
await import(bundle);
