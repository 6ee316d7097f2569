import { examine, Fault, isDefinite, isExcused, requireModel } from "./agreement.js";
import { clingoAnswers, hasClingo } from "./clingo.js";
import { generate } from "./generate.js";
import { type Problem, shrink, textOf } from "./problem.js";
import { Random } from "./random.js";
import type { Run } from "./search.js";

/** Datalog problems go to clingo so many at a time. */
const BATCH = 100;

export interface Report {
  /** By the kind of problem, how many there were of each description. */
  readonly figures: Record<string, Record<string, number>>;
  readonly faults: string[];
}

function faultIn(problem: Problem, seed: number) {
  try {
    examine(problem, seed);
  } catch (error) {
    if (error instanceof Fault) return error;
  }
}

function reported(problem: Problem, seed: number, error: unknown) {
  if (!(error instanceof Fault)) return `seed ${seed}: ${(error as Error).stack}\n${textOf(problem)}`;
  const small = shrink(problem, (candidate) => faultIn(candidate, seed)?.kind === error.kind);
  return `seed ${seed}: ${(faultIn(small, seed) ?? error).message}\n${textOf(small)}`;
}

function figuresOf(runs: Run[]): Record<string, number | boolean> {
  const complete = runs.filter((run) => run.complete);
  return {
    programs: 1,
    proved: runs.some(({ proved }) => proved.length > 0),
    refuted: complete.some(({ solutions }) => solutions.length === 0),
    several: complete.some((run) => run !== runs[0] && run.proved.length > 1),
    conditional: runs.some(({ proved, solutions }) => proved.length < solutions.length),
    exhausted: isDefinite(runs[0]),
    tabled: isDefinite(runs[1]) && !isDefinite(runs[0]),
    plain: isDefinite(runs[4]) && !isDefinite(runs[0]) && !isDefinite(runs[1]),
    excused:
      [runs[0], runs[1], runs[4]].some(isDefinite) && [runs[2], runs[3]].some((run) => !run.ended && isExcused(run)),
    compared: complete.length > 1,
    searches: runs.length,
    complete: complete.length,
    proofs: runs.reduce((sum, { proved }) => sum + proved.length, 0),
  };
}

/** Examines the problems with the `count` seeds from `first` on. `onFault` hears of each fault as it is found. */
export function fuzzEngines(count: number, first: number, onFault: (fault: string) => void = () => {}): Report {
  const report: Report = { figures: {}, faults: [] };
  const waiting: { problem: Problem; seed: number; run: Run }[] = [];
  const withClingo = hasClingo();

  function record({ kind }: Problem, figures: Record<string, number | boolean>) {
    for (const row of [kind, "all"]) {
      report.figures[row] ??= {};
      const sums = report.figures[row];
      for (const [name, value] of Object.entries(figures)) sums[name] = (sums[name] ?? 0) + Number(value);
    }
  }

  function guarded(problem: Problem, seed: number, check: () => void) {
    try {
      check();
    } catch (error) {
      report.faults.push(reported(problem, seed, error));
      onFault(report.faults[report.faults.length - 1]);
    }
  }

  function askClingo() {
    const models = clingoAnswers(waiting.map(({ problem }) => problem));
    for (const [i, { problem, seed, run }] of waiting.splice(0).entries()) {
      guarded(problem, seed, () => requireModel(problem, run, models[i]));
      record(problem, { clingo: 1 });
    }
  }

  for (let seed = first; seed < first + count; seed++) {
    const problem = generate(new Random(Math.imul(seed, 0x9e3779b1)));
    guarded(problem, seed, () => {
      const runs = examine(problem, seed);
      record(problem, figuresOf(runs));
      if (withClingo && problem.domain) waiting.push({ problem, seed, run: runs[2] });
    });
    if (waiting.length === BATCH) askClingo();
  }
  if (waiting.length > 0) askClingo();
  return report;
}
