// The same program as LF, as a λProlog module, and in Elpi, each as a whole process.
import { spawnSync } from "node:child_process";
import { expectCount, finished, maslov, measure, type Run, save, showCost, solve } from "./measure.js";
import { checker, normalise, typing } from "./programs/symbolic.js";
import { atMost, type Report, type Setting, table } from "./suite.js";

/** How many times as long as its LF a module may take. */
const FACTOR = 1.5;

const inCpuTime = (run: Run): Run => (finished(run) ? { ...run, seconds: run.cpuSeconds } : run);

/** Each program prints its number of answers. */
function checked(label: string, run: Run): Run {
  if (finished(run)) expectCount(label, Number(/^\d+$/m.exec(run.output)?.[0]), 1);
  return inCpuTime(run);
}

export function modules(setting: Setting): Report {
  const { quick } = setting;
  const programs = {
    checker: checker(quick ? 100 : 60_000),
    normalise: normalise(quick ? [2, 3] : [20, 10, 10, 10]),
    typing: typing(quick ? 10 : 2000),
  };
  const hasElpi = !spawnSync("elpi", ["-version"]).error;
  const measured = Object.entries(programs).map(([name, program]) => {
    const [lf] = [solve(setting, name, program), solve(setting, name, program, ["--engine", "depth-first"])]
      .filter(finished)
      .map(inCpuTime)
      .sort((a, b) => a.seconds - b.seconds);
    if (!lf) throw new Error(`${name} does not finish as LF`);
    save(setting, "program.sig", `sig program.\n${program.declarations}\ntype main o.\n`);
    const path = save(setting, "program.mod", `module program.\n${program.lambdaProlog}\n`);
    const label = `${name} as a module`;
    const module = checked(label, maslov(setting, label, ["run", path, "--query", "main"]));
    const argv = ["elpi", "-no-tc", "-test", save(setting, "program.elpi", `${program.lambdaProlog}\n`)];
    const elpi = hasElpi && checked(name, measure(setting, { label: `${name} in Elpi`, argv }));
    return {
      row: [name, showCost(lf), showCost(module), elpi ? showCost(elpi) : "not installed"],
      target: atMost(`${name}, the module's time over LF's`, module.seconds / lf.seconds, FACTOR, "×"),
    };
  });
  return {
    blocks: [
      table(
        ["Program", "As LF", "As a module", "Elpi"],
        measured.map(({ row }) => row),
      ),
    ],
    targets: measured.map(({ target }) => target),
  };
}
