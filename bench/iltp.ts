// The problems of the ILTP library that are decided in time, by the default and by pure saturation.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { progress, type Report, type Setting, type Target, table } from "./suite.js";

const SECONDS = { propositional: 10, "first-order": 5 };
/** A run that outlasts its limit by so many seconds is killed. */
const GRACE = 15;
/** So many misses end a family whose problems only grow. */
const MISSES = 2;
/** The problems of each library that `--quick` takes. */
const FEW = 3;

interface Outcome {
  readonly verdict: "proved" | "refuted";
  readonly decidedBy: string;
}

interface Tally {
  problems: number;
  misses: number;
  readonly outcomes: Outcome[];
  pure: number;
}

/** The verdict on a problem, if it gets one. One that contradicts the library's record is an error. */
function decide(command: string, path: string, seconds: number, flags: readonly string[]): Outcome | undefined {
  const args = [command, "run", path, "--timeout", `${seconds}`, "--count", "--json", ...flags];
  const timeout = (seconds + GRACE) * 1000;
  const { stdout } = spawnSync(process.execPath, args, { encoding: "utf8", timeout, killSignal: "SIGKILL" });
  const events: { kind: string; verdict?: string; method?: { decidedBy: string } }[] = stdout
    .split("\n")
    .flatMap((line) => (line.endsWith("}") ? [JSON.parse(line)] : []));
  const { verdict = "no verdict", method } = events.find(({ kind }) => kind === "query") ?? {};
  progress(`  ${[basename(path), ...flags.filter((flag) => flag === "--pure")].join(" ")}: ${verdict}`);
  if (verdict !== "proved" && verdict !== "refuted") return undefined;
  const status = /^% Status \(intuit\.\) *: (Theorem|Non-Theorem)/m.exec(readFileSync(path, "utf8"))?.[1];
  if (status && (status === "Theorem") !== (verdict === "proved"))
    throw new Error(`${path} is a ${status}, but is ${verdict}`);
  return { verdict, decidedBy: method?.decidedBy ?? "saturation" };
}

/** A library with a folder of axioms is the first-order one. */
function library({ command, quick }: Setting, folder: string): string[] {
  const kind = existsSync(join(folder, "Axioms")) ? "first-order" : "propositional";
  const flags = kind === "first-order" ? ["--include", folder, "--proofs"] : [];
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".p"));
  if (names.length === 0) throw new Error(`${folder} has no problem`);
  const groups = new Map<string, Tally>();
  for (const name of names.sort().slice(0, quick ? FEW : undefined)) {
    const family = kind === "propositional" ? /^SYJ2\d\d/.exec(basename(name))?.[0] : undefined;
    const group = family ?? basename(name).slice(0, 3);
    const tally = groups.get(group) ?? { problems: 0, misses: 0, outcomes: [], pure: 0 };
    groups.set(group, tally);
    tally.problems++;
    if (family && tally.misses >= MISSES) continue;
    const run = (...more: string[]): Outcome | undefined =>
      decide(command, join(folder, name), SECONDS[kind], [...flags, ...more]);
    const outcome = run();
    if (outcome) tally.outcomes.push(outcome);
    else tally.misses++;
    if (outcome && run("--pure")) tally.pure++;
  }

  const row = (label: string, tallies: readonly Tally[]): string[] => {
    const outcomes = tallies.flatMap(({ outcomes }) => outcomes);
    const sum = (field: "problems" | "pure"): number => tallies.reduce((total, tally) => total + tally[field], 0);
    const by = (search: string): number => outcomes.filter(({ decidedBy }) => decidedBy === search).length;
    const refuted = outcomes.filter(({ verdict }) => verdict === "refuted").length;
    return [
      label,
      ...[sum("problems"), sum("pure"), outcomes.length, refuted, by("directed"), by("worlds")].map(String),
    ];
  };
  const header = ["Group", "Problems", "`--pure`", "Default", "Refuted", "By `directed`", "By `worlds`"];
  const rows = [...Array.from(groups, ([group, tally]) => row(group, [tally])), row("All", [...groups.values()])];
  return [`The ${kind} problems, in ${SECONDS[kind]} s each:`, table(header, rows)];
}

export function iltp(setting: Setting): Report {
  const needed: Target = { claim: "No verdict contradicts the library", found: "needs `--iltp`", holds: undefined };
  if (setting.iltp.length === 0) return { blocks: [], targets: [needed] };
  return { blocks: setting.iltp.flatMap((folder) => library(setting, folder)), targets: [] };
}
