import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Bench } from "tinybench";
import type { Program } from "./programs/program.js";
import { progress, rounded, type Setting, whole } from "./suite.js";

export const PROCESS_SECONDS = 30;
/** A process runs three times, or once if it takes longer than this. */
const SLOW_SECONDS = 2;

/** Both are NaN if the run did not finish, so that every ratio with it is NaN and every comparison false. */
export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Run extends Cost {
  readonly output: string;
  /** The least of the runs, user and system together. Other work on the machine hardly disturbs it. */
  readonly cpuSeconds: number;
}

export const finished = (cost: Cost): boolean => !Number.isNaN(cost.seconds);

export const showCost = (cost: Cost): string =>
  finished(cost) ? `${cost.seconds.toFixed(2)} s, ${whole(cost.megabytes)} MB` : "unfinished";

export const showRatio = (ratio: number): string => (Number.isNaN(ratio) ? "" : `${rounded(ratio)}×`);

function fastestOf(bench: Bench): number {
  const [{ result }] = bench.tasks;
  if (result.state !== "completed") throw new Error(`a measurement is ${result.state}`);
  return result.latency.min / 1000;
}

/** The seconds of the fastest call, out of at least `iterations` that together take at least `ms`. */
export function time(work: () => void, iterations: number, ms = 0): number {
  const bench = new Bench({ iterations, time: ms, warmup: false, throws: true });
  bench.add("work", work, { async: false }).runSync();
  return fastestOf(bench);
}

export async function timeAsync(work: () => Promise<unknown>, iterations: number, ms = 0): Promise<number> {
  const bench = new Bench({ iterations, time: ms, warmup: false, throws: true });
  await bench.add("work", work, { async: true }).run();
  return fastestOf(bench);
}

export interface Process {
  readonly label: string;
  readonly argv: readonly string[];
  /** The exit codes of success; 0 by default. */
  readonly success?: readonly number[];
  /** Those that say that a limit stopped it. */
  readonly limited?: readonly number[];
  /** When it is killed; after `PROCESS_SECONDS` by default. */
  readonly seconds?: number;
}

/** Times a whole process. A run that is killed or meets a limit is unfinished; any other failure throws. */
export function measure(setting: Setting, { label, argv, success = [0], limited = [], ...limit }: Process): Run {
  const usage = join(setting.scratch, "usage");
  const longest = `${limit.seconds ?? PROCESS_SECONDS}`;
  const capped = ["-qf", "%M %U %S", "-o", usage, "timeout", "--foreground", "-sKILL", longest, ...argv];
  let output = "";
  let megabytes = 0;
  let cpuSeconds = Number.POSITIVE_INFINITY;
  const once = (): void => {
    const { error, status, stdout, stderr } = spawnSync("time", capped, { encoding: "utf8", maxBuffer: 2 ** 28 });
    if (error) throw new Error(`${label}: ${error.message}; whole processes are measured with GNU time and timeout`);
    if (status === 124 || status === 137 || limited.includes(status ?? -1)) megabytes = Number.NaN;
    else if (!success.includes(status ?? -1)) {
      throw new Error(`${label}: exit code ${status}\n${(stderr || stdout).slice(-500)}`);
    } else {
      output = stdout;
      const [kilobytes, user, system] = readFileSync(usage, "utf8").split(" ").map(Number);
      megabytes = Math.max(megabytes, kilobytes / 1024);
      cpuSeconds = Math.min(cpuSeconds, user + system);
    }
  };
  let seconds = time(once, 1);
  if (!setting.quick && seconds < SLOW_SECONDS) seconds = Math.min(seconds, time(once, 2));
  const run = { seconds: Number.isNaN(megabytes) ? Number.NaN : seconds, megabytes, output, cpuSeconds };
  progress(`  ${label}: ${showCost(run)}`);
  return run;
}

export function maslov(setting: Setting, label: string, args: readonly string[]): Run {
  return measure(setting, { label, argv: [process.execPath, setting.command, ...args], limited: [3] });
}

export function save(setting: Setting, name: string, text: string): string {
  const path = join(setting.scratch, name);
  writeFileSync(path, text);
  return path;
}

export function expectCount(label: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`${label}: found ${found}, but there are ${expected}`);
}

export interface Solved extends Run {
  readonly facts: number;
  readonly demands: number;
}

/** Has the command count a program's answers, and checks the count. */
export function solve(setting: Setting, name: string, program: Program, flags: readonly string[] = []): Solved {
  const label = [name, ...flags].join(" ");
  const path = save(setting, "program.elf", `${program.lf}\n%querytabled * * ${program.goal}.\n`);
  const run = maslov(setting, label, ["run", path, "--count", "--json", ...flags]);
  if (!finished(run)) return { ...run, facts: Number.NaN, demands: Number.NaN };
  const event: { complete: boolean; count: number; stats: { facts: number; demands?: number } } = JSON.parse(
    run.output.trimEnd().split("\n").at(-1) ?? "",
  );
  if (!event.complete) throw new Error(`${label}: the search did not run to its end`);
  expectCount(`${label}, answers`, event.count, program.answers);
  return { ...run, facts: event.stats.facts, demands: event.stats.demands ?? 0 };
}
