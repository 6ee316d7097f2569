// The worker's entry. It loads the bundled program by hand, since `require` cannot use V8's code cache.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import type * as Program from "./program.js";

const bundle = `${__dirname}/cli.js`;
const cache = `${__dirname}/cli.cache`;

function cachedCode(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

// V8 ignores a cache made by another version of itself.
const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle, cachedData: cachedCode() });
const program = { exports: {} as typeof Program };
// It stands in for `performance.now`, whose first use loads a dozen of Node's modules.
const uptimeMs = (): number => process.uptime() * 1000;
script.runInThisContext()(program, require, pathToFileURL(bundle).href, uptimeMs);

// Most runs are short, and V8 otherwise spends much of them optimising. A change of flags voids code caches, so it comes last.
if (!process.env.MASLOV_WRITE_CODE_CACHE) {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  // Later versions have no such flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=160000");
}

program.exports.main(workerData).then((code) => {
  if (process.env.MASLOV_WRITE_CODE_CACHE) writeFileSync(cache, script.createCachedData());
  parentPort?.postMessage(code);
});
