// How time and memory grow with the facts, and what magic sets cost where they cannot help.
import { finished, type Solved, showCost, solve } from "./measure.js";
import { closure, crossProduct } from "./programs/datalog.js";
import type { Program } from "./programs/program.js";
import { checker, normalise, parse } from "./programs/symbolic.js";
import { atMost, type Report, type Setting, type Target, table, whole } from "./suite.js";

export function scale(setting: Setting): Report {
  const { quick } = setting;
  const rows: string[][] = [];
  const targets: Target[] = [];
  const run = (name: string, program: Program, flags: readonly string[] = []): Solved => {
    const solved = solve(setting, name, program, flags);
    const label = [name, ...flags.map((flag) => `\`${flag}\``)].join(", ");
    rows.push([label, whole(program.answers), finished(solved) ? whole(solved.facts) : "", showCost(solved)]);
    return solved;
  };
  const tenfold = (name: string, unit: string, make: (size: number) => Program, sizes: readonly number[]): void => {
    const [small, large] = sizes.map((size) => run(`${name}, ${whole(size)} ${unit}`, make(size), ["--pure"]));
    targets.push(
      atMost(`${name}, time for ten times the facts`, large.seconds / small.seconds, 15, "×"),
      atMost(`${name}, memory for ten times the facts`, large.megabytes / small.megabytes, 12, "×"),
    );
  };

  // The closure has a fact for each pair of nodes, so √10 times the nodes give ten times the facts.
  tenfold("closure", "nodes", closure, quick ? [30, 95] : [1000, 3163]);
  tenfold("parse", "tokens", parse, quick ? [21, 201] : [10_001, 100_001]);
  tenfold("checker", "nodes", checker, quick ? [60, 600] : [6000, 60_000]);
  tenfold("normalise", "nodes", (size) => normalise([size / 200, 10, 10]), quick ? [200, 2000] : [4000, 40_000]);

  const nodes = quick ? 100 : 5000;
  const largest = closure(nodes, 12);
  const { megabytes } = run(`closure, ${whole(nodes)} nodes`, largest);
  targets.push(atMost(`a closure of ${whole(largest.answers)} pairs`, megabytes, 2048, " MB"));

  for (const mul of ["facts", "rule"] as const) {
    const name = `cross product, mul ${mul === "facts" ? "given as facts" : "derived by a rule"}`;
    const program = crossProduct(quick ? 50 : 3000, mul);
    const ratio = run(name, program).seconds / run(name, program, ["--no-magic"]).seconds;
    targets.push(atMost(`${name}, time against \`--no-magic\``, ratio, 2, "×"));
  }
  return { blocks: [table(["Program", "Answers", "Facts", "Time and memory"], rows)], targets };
}
