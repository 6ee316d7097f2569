// Runs the optimised translation beside the direct one in Elpi, and times the export of growing signatures.
import { spawnSync } from "node:child_process";
import { Bench } from "tinybench";
import { type ExportOptions, Theory } from "../src/index.js";
import { measure, save, showCost, showRatio } from "./measure.js";
import { atMost, type Report, rounded, type Setting, table, whole } from "./suite.js";

const SIZES = [10_000, 40_000, 160_000];
const RUNS = 2;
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

/** This process's CPU time in ms, which other work on the machine hardly disturbs. */
function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The least CPU time of a few runs, in ms. */
function fastest(run: () => void): number {
  const bench = new Bench({ now: cpuTime, time: 0, iterations: RUNS, warmup: false, throws: true });
  const [{ result }] = bench.add("run", run, { async: false }).runSync();
  if (result.state !== "completed") throw new Error(`a measurement is ${result.state}`);
  return result.latency.min;
}

async function race(setting: Setting): Promise<Report> {
  const claim = "the optimised translation is the faster on every goal";
  if (spawnSync("elpi", ["-version"]).error) {
    return { blocks: [], targets: [{ claim, found: "Elpi is not installed", holds: undefined }] };
  }
  const theory = new Theory();
  await theory.load(SIGNATURE);
  const rows: string[][] = [];
  const goals = Object.entries(GOALS).slice(0, setting.quick ? 2 : undefined);
  const ratios = goals.map(([name, goal]) => {
    const [optimised, direct] = [false, true].map((naive) => {
      const [{ text }] = theory.export({ to: "lambda-prolog", naive, queries: [goal] });
      // The proof is built but not printed: as a tree it is far larger than the search.
      const path = save(setting, "program.elpi", `${text}\nquietly _ :- query_1 Value Proof.\n`);
      return measure(setting, { label: name, argv: ["elpi", "-no-tc", "-exec", "quietly", path] });
    });
    rows.push([name, showCost(optimised), showCost(direct), showRatio(direct.seconds / optimised.seconds)]);
    return direct.seconds / optimised.seconds;
  });
  const least = Math.min(...ratios.slice(1));
  return {
    blocks: [table(["Elpi, whole process", "Optimised", "Direct", "Gain"], rows)],
    targets: [{ claim, found: Number.isNaN(least) ? "unfinished" : `at least ${showRatio(least)}`, holds: least > 1 }],
  };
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

async function scaling(sizes: readonly number[]): Promise<Report> {
  const targets: Record<string, ExportOptions> = {
    optimised: { to: "lambda-prolog" },
    direct: { to: "lambda-prolog", naive: true },
    Prolog: { to: "prolog" },
  };
  const costs: number[][] = [];
  for (const size of sizes) {
    const theory = new Theory();
    await theory.load(generated(size));
    const each = Object.values(targets).map((options) => (1000 * fastest(() => void theory.export(options))) / size);
    costs.push(each);
  }
  const growth = Math.max(...costs[0].map((cost, at) => costs[costs.length - 1][at] / cost));
  const rows = costs.map((each, at) => [`${whole(sizes[at])} declarations`, ...each.map(rounded)]);
  return {
    blocks: [table(["Export, CPU µs a declaration", ...Object.keys(targets)], rows)],
    targets: [atMost("growth of the time for each declaration", growth, GROWTH, "×")],
  };
}

export async function exporting(setting: Setting): Promise<Report> {
  const parts = [await race(setting), await scaling(setting.quick ? [100, 400] : SIZES)];
  return { blocks: parts.flatMap(({ blocks }) => blocks), targets: parts.flatMap(({ targets }) => targets) };
}
