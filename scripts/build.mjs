// Bundles the command line and the library into MASLOV_OUT (default dist). MASLOV_DEBUG=1 keeps names for profiling.
//
//   maslov.js   the command: starts the worker thread and relays signals
//   worker.js   the worker's entry: compiles cli.js with cli.cache, V8's code for it
//   yargs.js    loaded only for help, completion and mistakes
//   lsp.js      the language server, and lsp-query.js, the thread in which it runs a query
//   lib/        the library, as ES modules
//   playground/ the web page
//   licences.txt  the notices of the packages in the command and the library
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildPlayground } from "./build-playground.mjs";
import { writeLicences } from "./licences.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const out = resolve(process.env.MASLOV_OUT ?? join(root, "dist"));
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
// mnemonist offers its modules one by one only to `require`, and its index would load them all at start-up.
const alias = { mnemonist: "./scripts/mnemonist.mjs" };
const common = { absWorkingDir: root, bundle: true, target: "es2023", logLevel: "warning", alias, metafile: true };
// CommonJS, because Node starts it sooner and V8 can cache its code.
const forNode = { ...common, outdir: out, platform: "node", format: "cjs", minify: !process.env.MASLOV_DEBUG };

mkdirSync(join(out, "lib"), { recursive: true });
// V8 takes a cache for any source of the right length, so an old one must never meet a new bundle.
rmSync(join(out, "cli.cache"), { force: true });
for (const name of readdirSync(join(out, "lib"))) if (name.endsWith(".js")) rmSync(join(out, "lib", name));

const [command, usage, server, library] = await Promise.all([
  build({
    ...forNode,
    entryPoints: { maslov: "src/cli/main.ts", worker: "src/cli/worker.ts", cli: "src/cli/program.ts" },
    alias: { ...alias, yargs: "./yargs.js" },
    external: ["./yargs.js"],
    supported: { "dynamic-import": false },
    // src/cli/worker.ts supplies moduleUrl and uptimeMs.
    define: { MASLOV_VERSION: JSON.stringify(version), "import.meta.url": "moduleUrl", "performance.now": "uptimeMs" },
  }),
  build({
    ...forNode,
    entryPoints: { yargs: "yargs" },
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
    footer: { js: "module.exports = module.exports.default;" },
  }),
  build({
    ...forNode,
    entryPoints: { lsp: "src/lsp/server.ts", "lsp-query": "src/lsp/query.ts" },
    define: { MASLOV_VERSION: JSON.stringify(version) },
  }),
  build({
    ...common,
    entryPoints: ["src/index.ts", "src/node.ts"],
    outdir: join(out, "lib"),
    platform: "browser",
    external: ["node:*"],
    format: "esm",
    splitting: true,
  }),
  buildPlayground(join(out, "playground")),
]).catch((error) => {
  // esbuild has printed its own errors.
  if (!error.errors) console.error(error);
  process.exit(1);
});

// The worker then reads the program as one-byte text, and has nothing to add to it.
const program = readFileSync(join(out, "cli.js"), "utf8").replace(
  /[\u0080-\uffff]/g,
  (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
writeFileSync(join(out, "cli.js"), `(function (module, require, moduleUrl, uptimeMs) {${program}\n})`);

writeLicences(
  out,
  [command, usage, server, library].map(({ metafile }) => metafile),
);
writeFileSync(join(out, "package.json"), '{ "type": "commonjs" }\n');
writeFileSync(join(out, "lib", "package.json"), '{ "type": "module" }\n');
chmodSync(join(out, "maslov.js"), 0o755);

// The cache holds the functions that this run calls. The command works without it, only starting later.
const examples = ["reachability", "fibonacci", "parser"].map((name) => join(root, "examples", `${name}.elf`));
spawnSync(process.execPath, [join(out, "maslov.js"), "run", ...examples, "--json", "--timeout", "1"], {
  env: { ...process.env, MASLOV_WRITE_CODE_CACHE: "1" },
  stdio: "ignore",
  timeout: 10_000,
  killSignal: "SIGKILL",
});
