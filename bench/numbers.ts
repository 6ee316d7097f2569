// Arithmetic and aggregates over a million rows, beside tabled SWI-Prolog.
import { spawnSync } from "node:child_process";
import {
  type Cost,
  expectCount,
  finished,
  maslov,
  measure,
  PROCESS_SECONDS,
  save,
  showCost,
  showRatio,
} from "./measure.js";
import { dice, times } from "./programs/program.js";
import { type Report, type Setting, type Target, table, whole } from "./suite.js";

interface Task {
  readonly name: string;
  /** The rows of `row`, whose two first columns are names. */
  readonly rows: readonly (readonly [number, number, number])[];
  readonly lf: string;
  /** Both compute one number, which must be the same. */
  readonly prolog: string;
}

function routes(size: number): Task {
  const roll = dice(3);
  const nodes = size / 10;
  return {
    name: `Cheapest routes from one source, ${whole(size)} edges`,
    rows: times(size, (at) => [at % nodes, roll(nodes), 1 + roll(1000)]),
    lf: `cost : string -> string -> number -> type.  %min C (cost A B C).
      cost/1 : cost A B C <- row A B C.
      cost/2 : cost A D (C + E) <- cost A B C <- row B D E.
      total/ : total S <- sum S C (cost "n0" B C).`,
    prolog: `:- table cost(_, _, min).
      cost(A, B, C) :- row(A, B, C).
      cost(A, D, F) :- cost(A, B, C), row(B, D, E), F is C + E.
      total(S) :- aggregate_all(sum(C), cost(n0, _, C), S).`,
  };
}

function groups(size: number): Task {
  const roll = dice(4);
  return {
    name: `A count by group, ${whole(size)} rows`,
    rows: times(size, (at) => [roll(size / 20), at, roll(100)]),
    lf: `size : string -> number -> type.
      size/ : size G N <- row G _ _ <- count N (row G _ _).
      total/ : total S <- sum S (N * N) (size G N).`,
    prolog: `:- table group/1, size/2.
      group(G) :- row(G, _, _).
      size(G, N) :- group(G), aggregate_all(count, row(G, _, _), N).
      total(S) :- aggregate_all(sum(N * N), size(_, N), S).`,
  };
}

function inMaslov(setting: Setting, { name, lf }: Task, csv: string): Cost & { total: number } {
  const text = `%use datalog.\nrow : string -> string -> number -> type.  total : number -> type.\n${lf}`;
  const flags = ["--facts", `row=${csv}`, "--no-header", "--query", "total S", "--pure"];
  const run = maslov(setting, name, ["run", save(setting, "task.elf", text), ...flags]);
  return { ...run, total: Number(/^S = (\d+)/m.exec(run.output)?.[1]) };
}

/** It consults the rows as clauses, which is quicker than its CSV library. */
function inProlog(setting: Setting, { name, rows, prolog }: Task): Cost & { total: number } {
  const facts = rows.map(([from, to, weight]) => `row(n${from},n${to},${weight}).`).join("\n");
  const flags = ["--stack-limit=8g", "--table-space=12g", "-g", "total(S), writeln(S)", "-t", "halt"];
  const argv = ["swipl", ...flags, save(setting, "task.pl", `${prolog}\n${facts}\n`)];
  const run = measure(setting, { label: `${name} in SWI-Prolog`, argv });
  return { ...run, total: Number(run.output) };
}

export function numbers(setting: Setting): Report {
  const hasProlog = !spawnSync("swipl", ["--version"]).error;
  const targets: Target[] = [];
  const rows = [routes, groups].map((make) => {
    const task = make(setting.quick ? 2000 : 1_000_000);
    const csv = task.rows.map(([from, to, weight]) => `n${from},n${to},${weight}\n`).join("");
    const ours = inMaslov(setting, task, save(setting, "rows.csv", csv));
    const theirs = hasProlog ? inProlog(setting, task) : undefined;
    if (theirs && finished(theirs) && finished(ours)) expectCount(`${task.name}, total`, ours.total, theirs.total);
    const lead = theirs && (finished(theirs) ? theirs.seconds : PROCESS_SECONDS) / ours.seconds;
    const found = lead === undefined ? "no peer is installed" : showRatio(lead);
    targets.push({ claim: `${task.name}: ahead of SWI-Prolog`, found, holds: lead === undefined ? lead : lead > 1 });
    return [task.name, showCost(ours), theirs ? showCost(theirs) : ""];
  });
  return { blocks: [table(["Task", "maslov, `--pure`", "SWI-Prolog"], rows)], targets };
}
