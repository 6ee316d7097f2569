// Runs the optimised translation beside the direct one in Elpi, and times the export of growing signatures.
// Exits with 1 if a target is missed.
//
//   npm run build && npx esbuild bench/export.ts | node --input-type=module -
//
// MASLOV_BIN names another build of the command.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Bench } from "tinybench";
import type * as Library from "../src/index.js";

const SIZES = [10_000, 40_000, 160_000];
const RUNS = 3;
/** How much more a declaration may cost in the largest signature than in the smallest. Quadratic growth gives 16. */
const GROWTH = 2.5;

const SIGNATURE = `nat : type. z : nat. s : nat -> nat.
list : type. nil : list. cons : nat -> list -> list.
append : list -> list -> list -> type.
append/nil : append nil L L.
append/cons : append (cons X L) M (cons X N) <- append L M N.
reverse : list -> list -> type.
reverse/nil : reverse nil nil.
reverse/cons : reverse (cons X L) N <- reverse L M <- append M (cons X nil) N.
tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm.
eval : tm -> tm -> type.
eval/lam : eval (lam E) (lam E).
eval/app : eval (app F A) V <- eval F (lam E) <- eval A W <- eval (E W) V.
copy : tm -> tm -> type.
copy/app : copy (app F A) (app G B) <- copy F G <- copy A B.
copy/lam : copy (lam E) (lam F) <- ({x:tm} copy x x -> copy (E x) (F x)).
`;

function nested(prefix: string, count: number, core: string): string {
  return `${`(${prefix} `.repeat(count)}${core}${")".repeat(count)}`;
}

const church = (count: number): string => `(lam [f] lam [x] ${nested("app f", count, "x")})`;
const IDENTITY = "(lam [x] x)";

/** Each has one variable. The first measures Elpi's start-up. */
const GOALS: Record<string, string> = {
  "start-up": "append nil nil L",
  "append, 1,000 elements": `append ${nested("cons z", 1000, "nil")} nil L`,
  "naive reverse, 100 elements": `reverse ${nested("cons z", 100, "nil")} L`,
  "evaluate 2^10 on Church numerals": `eval (app (app (app ${church(10)} ${church(2)}) ${IDENTITY}) ${IDENTITY}) V`,
  "copy a term under 150 binders": `copy ${nested("lam [x] app x", 150, "x")} T`,
};

const library = resolve(dirname(process.env.MASLOV_BIN ?? "dist/maslov.js"), "lib/index.js");
const { Theory }: typeof Library = await import(pathToFileURL(library).href);

/** This process's CPU time in ms, which other work on the machine hardly disturbs. */
function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The fastest of a few runs, in ms. */
function fastest(run: () => void, now = (): number => performance.now()): number {
  const bench = new Bench({ now, time: 0, iterations: RUNS, warmupTime: 0, warmupIterations: 1, throws: true });
  const [{ result }] = bench.add("run", run, { async: false }).runSync();
  if (result.state !== "completed") throw new Error(`a measurement is ${result.state}`);
  return result.latency.min;
}

function row(label: string, ...cells: string[]): void {
  console.log(label.padEnd(36) + cells.map((cell) => cell.padStart(14)).join(""));
}

function target(description: string, holds: boolean): void {
  console.log(`${holds ? "holds" : "MISSED"}: ${description}\n`);
  if (!holds) process.exitCode = 1;
}

async function race(path: string): Promise<void> {
  const theory = new Theory();
  await theory.load(SIGNATURE);
  row("Elpi, whole process", "optimised ms", "direct ms", "ratio");
  const ratios = Object.entries(GOALS).map(([name, goal]) => {
    const [optimised, direct] = [false, true].map((naive) => {
      const [{ text }] = theory.export({ to: "lambda-prolog", naive, queries: [goal] });
      // The proof is built but not printed: as a tree it is far larger than the search.
      writeFileSync(path, `${text}\nquietly _ :- query_1 Value Proof.\n`);
      return fastest(() => {
        const run = spawnSync("elpi", ["-no-tc", "-exec", "quietly", path], { encoding: "utf8", timeout: 120_000 });
        if (run.status !== 0) throw new Error(`Elpi did not prove "${name}": ${run.error ?? run.stderr}`);
      });
    });
    row(name, optimised.toFixed(0), direct.toFixed(0), (direct / optimised).toFixed(1));
    return direct / optimised;
  });
  target("the optimised translation is the faster on every goal", Math.min(...ratios.slice(1)) > 1);
}

/** A family with a fact and two rules for every four declarations. */
function generated(size: number): string {
  const groups = Array.from(
    { length: size / 4 },
    (_, n) => `p${n} : nat -> nat -> type. p${n}/z : p${n} z N. p${n}/s : p${n} (s M) (s N) <- p${n} M N.
      p${n}/up : p${n} M N <- p${n >> 1} M K <- p${n >> 2} K N.`,
  );
  return `nat : type. z : nat. s : nat -> nat.\n${groups.join("\n")}`;
}

async function scaling(): Promise<void> {
  const targets: Record<string, Library.ExportOptions> = {
    optimised: { to: "lambda-prolog" },
    direct: { to: "lambda-prolog", naive: true },
    Prolog: { to: "prolog" },
  };
  row("Export, CPU µs a declaration", ...Object.keys(targets));
  const costs: number[][] = [];
  for (const size of SIZES) {
    const theory = new Theory();
    await theory.load(generated(size));
    const each = Object.values(targets).map(
      (options) => (1000 * fastest(() => void theory.export(options), cpuTime)) / size,
    );
    row(`${size} declarations`, ...each.map((cost) => cost.toFixed(1)));
    costs.push(each);
  }
  const growth = Math.max(...costs[0].map((cost, at) => costs[costs.length - 1][at] / cost));
  target(`time for each declaration grows by ${growth.toFixed(2)}, and may by ${GROWTH}`, growth <= GROWTH);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n`);
const folder = mkdtempSync(join(tmpdir(), "maslov-export-"));
try {
  if (spawnSync("elpi", ["-version"]).error) target("elpi is installed (apt-get install elpi)", false);
  else await race(join(folder, "program.elpi"));
} finally {
  rmSync(folder, { recursive: true });
}
await scaling();
