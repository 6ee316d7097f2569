// Times `maslov check` on a real development and on generated files of growing size. Exits with 1 if a target is missed.
//
//   npm run build && npx esbuild bench/load.ts | node --input-type=module - [PATH/TO/tslf/sources.cfg]
//
// MASLOV_BIN names another build of the command.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";

const SIZES = [40_000, 100_000, 200_000, 400_000];
const RUNS = 3;
const DEVELOPMENT_SECONDS = 5;
const DEVELOPMENT_MEGABYTES = 1024;
/** How much more a declaration may cost in the largest file than in the smallest. Quadratic growth would give 10. */
const GROWTH = 1.5;

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

const PRELUDE = `node : type. edge : node -> node -> type. path : node -> node -> type.
step : edge X Y -> path X Y. short : path X Y -> type.\n`;

/** Each gives declaration number `index`. One in four declares a node, and the others use earlier nodes. */
const WORKLOADS: Record<string, (index: number, node: string, other: string) => string> = {
  "ground facts": (index, node, other) => `f${index} : edge ${node} ${other}.`,
  "clauses with implicit arguments": (index, node) => `c${index} : short (step (E : edge ${node} X)) <- path X _.`,
};

const command = process.env.MASLOV_BIN ?? "dist/maslov.js";
const folder = mkdtempSync(join(tmpdir(), "maslov-load-"));
const probe = join(folder, "peak.cjs");

function generate(size: number, declaration: (typeof WORKLOADS)[string]): string {
  const nodes = size / 4;
  const lines = Array.from({ length: size }, (_, index) =>
    index < nodes
      ? `n${index} : node.`
      : declaration(index, `n${(index * 7919) % nodes}`, `n${(index * 104_729) % nodes}`),
  );
  const path = join(folder, "generated.elf");
  writeFileSync(path, PRELUDE + lines.join("\n"));
  return path;
}

function check(path: string): Cost {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--require", probe, command, "check", path], { encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  const peak = /^peak (\d+)$/m.exec(run.stderr);
  if (run.status !== 0 || !peak) throw new Error(`checking ${path} failed:\n${run.error ?? run.stderr}`);
  return { seconds, megabytes: Number(peak[1]) / 1024 };
}

/** Prints and returns the fastest of a few runs. */
function measure(label: string, path: string): Cost {
  const [best] = Array.from({ length: RUNS }, () => check(path)).sort((a, b) => a.seconds - b.seconds);
  console.log(`${label.padEnd(44)}${best.seconds.toFixed(2).padStart(7)} s${best.megabytes.toFixed(0).padStart(7)} MB`);
  return best;
}

function target(description: string, holds: boolean): void {
  console.log(`${holds ? "holds" : "MISSED"}: ${description}\n`);
  if (!holds) process.exitCode = 1;
}

try {
  const report = 'require("node:fs").writeSync(2, "\\npeak " + process.resourceUsage().maxRSS + "\\n")';
  writeFileSync(probe, `if (require("node:worker_threads").isMainThread) process.on("exit", () => ${report});`);
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n`);

  const development = process.argv[2];
  if (development) {
    const { seconds, megabytes } = measure("development", development);
    const holds = seconds <= DEVELOPMENT_SECONDS && megabytes < DEVELOPMENT_MEGABYTES;
    target(`at most ${DEVELOPMENT_SECONDS} s, and under ${DEVELOPMENT_MEGABYTES} MB`, holds);
  }

  const startUp = measure(
    "start-up",
    generate(0, () => ""),
  ).seconds;
  for (const [name, declaration] of Object.entries(WORKLOADS)) {
    const each = SIZES.map(
      (size) => (measure(`${size} ${name}`, generate(size, declaration)).seconds - startUp) / size,
    );
    const growth = each[each.length - 1] / each[0];
    target(`time per declaration grows by ${growth.toFixed(2)}, and may by ${GROWTH}`, growth <= GROWTH);
  }
} finally {
  rmSync(folder, { recursive: true });
}
