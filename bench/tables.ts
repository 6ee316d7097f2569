// Large tables: reading and writing them, looking rows up, adding to a closure, and how much one machine holds.
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Theory } from "../src/index.js";
import { expectCount, finished, measure, type Run, save } from "./measure.js";
import { dice, times } from "./programs/program.js";
import { atMost, progress, type Report, rounded, type Setting, type Target, table, whole } from "./suite.js";

const PATHS = `node : type. edge : node -> node -> type. path : node -> node -> type.
one : path X Y <- edge X Y. more : path X Z <- path X Y <- edge Y Z.`;
const GRANTS = `user : type. role : type. action : type. grant : user -> role -> action -> type.
writer : user -> type. "write" : action. writer/ : writer U <- grant U _ "write".`;
const MEMORY_MB = 24 * 1024;
const LONGEST_SECONDS = 900;

function saveRows(setting: Setting, count: number, row: (number: number) => string): string {
  const path = save(setting, "table.csv", "");
  for (let from = 0; from < count; from += 100_000) {
    appendFileSync(path, times(Math.min(100_000, count - from), (i) => `${row(from + i)}\n`).join(""));
  }
  return path;
}

/** A whole process, which must end with this count. */
function run(setting: Setting, label: string, program: string, args: readonly string[], count: number): Run {
  const [command, ...rest] = args;
  const flags = [...rest, "--json", "--no-header", "--max-memory", `${MEMORY_MB}`];
  const argv = [process.execPath, setting.command, command, save(setting, "tables.elf", program), ...flags];
  const cost = measure(setting, { label, argv, limited: [3], seconds: LONGEST_SECONDS });
  if (finished(cost)) expectCount(label, JSON.parse(cost.output.trimEnd().split("\n").at(-1) ?? "").count, count);
  return cost;
}

/** Distinct rows in no order, with ten for each user. One in eight has the action `write`. */
function grants(setting: Setting, rows: number): { reading: Run; writing: Run } {
  const users = rows / 10;
  const pick = dice(1);
  const writers = new Uint8Array(users);
  const path = saveRows(setting, rows, (row) => {
    const [user, action] = [(row * 104_729) % users, pick(8)];
    if (action === 0) writers[user] = 1;
    return `user${user},role${500 * Math.floor(row / users) + pick(500)},${action === 0 ? "write" : `action${action}`}`;
  });
  const facts = ["--facts", `grant=${path}`];
  const count = writers.reduce((sum, one) => sum + one, 0);
  const out = join(setting.scratch, "out");
  const reading = run(setting, `read ${rows}`, GRANTS, ["run", ...facts, "--query", "writer U", "--count"], count);
  const writing = run(
    setting,
    `write ${rows}`,
    GRANTS,
    ["saturate", ...facts, "--family", "grant", "--out", out],
    rows,
  );
  rmSync(out, { recursive: true, force: true });
  return { reading, writing };
}

/** Rings of `size` nodes, each with a chord from every node, so that all its pairs are in the closure. */
function rings(count: number, size: number): (row: number) => [string, string] {
  const pick = dice(2);
  return (row) => {
    const from = (row >> 1) % (count * size);
    return [`n${from}`, `n${from - (from % size) + (row % 2 === 0 ? (from + 1) % size : pick(size))}`];
  };
}

function closure(setting: Setting, count: number, size: number): Run {
  const edge = rings(count, size);
  const path = saveRows(setting, 2 * count * size, (row) => edge(row).join());
  const args = ["run", "--facts", `edge=${path}`, "--query", "path X Y", "--count"];
  return run(setting, `closure ${count} × ${size}²`, PATHS, args, count * size ** 2);
}

/** Of the processor. */
async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** The median time of a query from text to its answers' values, each with another node. */
async function lookups(rows: number): Promise<number> {
  const theory = new Theory();
  await theory.load(PATHS);
  const nodes = rows / 5;
  theory.addFacts(
    "edge",
    times(rows, (row) => [`n${row % nodes}`, `n${(7 * row + Math.floor(row / nodes)) % nodes}`]),
  );
  const pick = dice(3);
  const all: number[] = [];
  for (let i = 0; i < 1000; i++) {
    const found = new Set<string>();
    const lookUp = async (): Promise<void> => {
      for await (const { values } of theory.query(`edge n${pick(nodes)} Y`)) found.add(values.Y);
    };
    all.push(await millisecondsOf(lookUp));
    expectCount("a lookup", found.size, 5);
  }
  return median(all.slice(500));
}

/** A closure of 100 rings, and then 100 edges from a ring to a new node each, which add 1% to it. */
async function updates(size: number): Promise<{ full: number; update: number[] }> {
  const theory = new Theory();
  await theory.load(PATHS);
  theory.addFacts("edge", times(200 * size, rings(100, size)));
  const saturate = (incremental = false): ReturnType<Theory["saturate"]> =>
    theory.saturate({ families: ["path"], incremental });
  const saturation = await saturate(true);
  const [full, update]: number[][] = [[], []];
  for (let round = 1; round <= 9; round++) {
    const edges = times(100, (ring) => [`n${ring * size + (round % size)}`, `new${round}/${ring}`]);
    const add = (): Promise<unknown> => {
      theory.addFacts("edge", edges);
      return saturation.update();
    };
    update.push(await millisecondsOf(add));
    full.push(await millisecondsOf(() => saturate()));
    expectCount("an update", saturation.relations[0].count, 100 * size * (size + round));
  }
  return { full: median(full), update };
}

export async function tables(setting: Setting): Promise<Report> {
  const { quick } = setting;
  const rows: string[][] = [];
  const startUp = run(setting, "start-up", `${PATHS} n : node. e : edge n n.`, ["run", "--query", "path X Y"], 1);
  const note = (name: string, count: number, cost: Run): void => {
    const bytes = ((cost.megabytes - startUp.megabytes) * 2 ** 20) / count;
    rows.push([
      name,
      whole(count),
      finished(cost) ? `${cost.cpuSeconds.toFixed(1)} s, ${whole(cost.megabytes)} MB` : "unfinished",
      finished(cost) ? whole(bytes) : "",
    ]);
  };

  const [small, large] = (quick ? [200, 2000] : [2e6, 20e6]).map((count) => {
    const costs = grants(setting, count);
    note("Reading three columns, and one join", count, costs.reading);
    note("Reading them, and writing them out", count, costs.writing);
    return costs.reading;
  });
  const [few, many, vast] = quick ? [20, 10, 30] : [200_000, 10, 14_143];
  note(`Closure of ${whole(few)} rings of ${many} nodes`, few * many ** 2, closure(setting, few, many));
  const largest = closure(setting, 1, vast);
  note(`Closure of one ring of ${whole(vast)} nodes`, vast ** 2, largest);

  progress("  lookups and updates");
  const lookup = await lookups(quick ? 1000 : 1e6);
  await updates(quick ? 5 : 40);
  const { full, update } = await updates(quick ? 5 : 100);
  const against = `against a full run of ${rounded(full)} ms`;
  const targets: Target[] = [
    // Ten times, and a fifth more for caches that hold less of it.
    atMost("Reading, time for ten times the rows", large.cpuSeconds / small.cpuSeconds, 12, "×"),
    atMost("Reading, memory for ten times the rows", large.megabytes / small.megabytes, 10, "×"),
    atMost(`A closure of ${whole(vast ** 2)} pairs`, largest.megabytes, MEMORY_MB, " MB"),
    atMost("A bound lookup in a million rows, once warm", lookup, 1, " ms"),
    atMost(`100 edges added to a million pairs, ${against}`, median([...update]) / full, 0.05, "×"),
  ];
  const first = `The first update, on cold code, took ${whole(update[0])} ms.`;
  return { blocks: [table(["Job", "Rows", "Processor time and memory", "Bytes a row"], rows), first], targets };
}
