// Bundles the long run of the differential tests and the parser fuzzer, and runs it with this script's arguments.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const bundle = new URL("../node_modules/.cache/maslov/fuzz.mjs", import.meta.url);
await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["test/differential/fuzz.ts"],
  outfile: fileURLToPath(bundle),
  bundle: true,
  platform: "node",
  format: "esm",
  alias: { mnemonist: "./scripts/mnemonist.mjs" },
});
await import(bundle);
