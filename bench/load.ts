// `maslov check` on generated files of growing size, and whole runs of real developments.
import { join } from "node:path";
import { type Cost, maslov, save, showCost } from "./measure.js";
import { times } from "./programs/program.js";
import { atMost, type Report, type Setting, type Target, table, whole } from "./suite.js";

/** How much more a declaration may cost in the largest file than in the smallest. Quadratic growth would give 10. */
const GROWTH = 1.5;

const DEVELOPMENTS = [
  { command: "check", path: "TEST/crary/tslf/sources.cfg", seconds: 5, megabytes: 1024 },
  { command: "run", path: "examples/tabled/seqCalc/tab.cfg", seconds: 2, megabytes: 500 },
  { command: "run", path: "examples/tabled/refine/tab.cfg", seconds: 1, megabytes: 500 },
];

const PRELUDE = `node : type. edge : node -> node -> type. path : node -> node -> type.
step : edge X Y -> path X Y. short : path X Y -> type.\n`;

/** Gives declaration number `index`, about two earlier nodes. */
type Workload = (index: number, node: string, other: string) => string;

const WORKLOADS: Record<string, Workload> = {
  "Ground facts": (index, node, other) => `f${index} : edge ${node} ${other}.`,
  "Clauses with implicit arguments": (index, node) => `c${index} : short (step (E : edge ${node} X)) <- path X _.`,
};

/** One declaration in four is of a node. */
function generate(size: number, declaration: Workload): string {
  const nodes = size / 4;
  const lines = times(size, (index) =>
    index < nodes
      ? `n${index} : node.`
      : declaration(index, `n${(index * 7919) % nodes}`, `n${(index * 104_729) % nodes}`),
  );
  return PRELUDE + lines.join("\n");
}

function generated(setting: Setting): Report {
  const sizes = setting.quick ? [400, 4000] : [40_000, 120_000, 400_000];
  const check = (label: string, text: string): Cost =>
    maslov(setting, label, ["check", save(setting, "generated.elf", text)]);
  const startUp = check("start-up", PRELUDE);
  const targets: Target[] = [];
  const columns = Object.entries(WORKLOADS).map(([name, declaration]) => {
    const costs = sizes.map((size) => check(`${name}, ${size}`, generate(size, declaration)));
    const each = costs.map(({ seconds }, at) => (seconds - startUp.seconds) / sizes[at]);
    targets.push(atMost(`${name}, growth of the time for each`, each[each.length - 1] / each[0], GROWTH, "×"));
    return [startUp, ...costs].map(showCost);
  });
  const rows = [0, ...sizes].map((size, at) => [whole(size), ...columns.map((column) => column[at])]);
  return { blocks: [table(["Declarations", ...Object.keys(WORKLOADS)], rows, 0)], targets };
}

export function load(setting: Setting): Report {
  const { blocks, targets } = generated(setting);
  const { twelf, quick } = setting;
  const rows: string[][] = [];
  const real = (quick ? DEVELOPMENTS.slice(-1) : DEVELOPMENTS).flatMap(({ command, path, ...bounds }): Target[] => {
    const name = `\`${command} ${path}\``;
    if (!twelf) return [{ claim: `${name}: at most ${bounds.seconds} s`, found: "needs `--twelf`", holds: undefined }];
    const cost = maslov(setting, path, [command, join(twelf, path)]);
    rows.push([name, showCost(cost)]);
    return [atMost(name, cost.seconds, bounds.seconds, " s"), atMost(name, cost.megabytes, bounds.megabytes, " MB")];
  });
  return {
    blocks: twelf ? [...blocks, table(["Development", "Time and memory"], rows)] : blocks,
    targets: [...targets, ...real],
  };
}
