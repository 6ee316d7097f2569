import { Coverage, Matcher } from "../../src/library/search/coverage.js";
import type { Solution } from "../../src/search/engine.js";
import { show } from "../backward/harness.js";
import { instances, universeOf } from "./datalog.js";
import { disguised, RENAMED } from "./generate.js";
import { type Problem, signatureOf, textOf } from "./problem.js";
import { Random } from "./random.js";
import { type Loaded, loaded, type Run, type Setting, search, transported } from "./search.js";

/** A property that does not hold. Shrinking keeps to faults of one `kind`. */
export class Fault extends Error {
  constructor(
    readonly kind: string,
    detail: string,
  ) {
    super(`${kind}: ${detail}`);
  }
}

/** The work for a search that may never end, and for one that has to. */
const GLANCE = 400;
const PATIENCE = 5_000_000;

/**
 * The one exception to the promises of docs/calculus.md: a demand that came up again below itself has lost its
 * equations. No other excuses a saturation from ending.
 */
export const isExcused = ({ engine }: Run) => "demandsLosingEquations" in engine.stats();

const valuesOf = (solutions: readonly Solution[]) => solutions.map(({ values }) => values);

function described({ setting, ended, solutions }: Run) {
  const answers = solutions
    .slice(0, 12)
    .map(({ values, constraints }) => show(values) + (constraints.length ? " if …" : ""));
  return `\n  ${JSON.stringify(setting)} ${ended ? "ends" : "goes on"} with ${JSON.stringify(answers)}`;
}

/** Whether a run has found all the answers, with no condition. */
export const isDefinite = ({ complete, proved, solutions }: Run) => complete && proved.length === solutions.length;

function attempt(theory: Loaded, setting: Setting): Run {
  try {
    return search(theory, setting);
  } catch (error) {
    throw new Fault(`${setting.engine ?? "inverse"} fails`, `${JSON.stringify(setting)}\n${(error as Error).stack}`);
  }
}

/** Runs every engine, with options drawn from `random`. The first run is the depth-first one. */
function runAll(problem: Problem, theory: Loaded, random: Random): Run[] {
  const isDecidable = problem.domain !== undefined || problem.kind === "propositional";
  const run = (setting: Setting, mustEnd = false) => {
    const slice = mustEnd && problem.clauses.length > 40 ? random.pick([3, 50, 1000]) : random.pick([1, 7, 200]);
    const result = attempt(theory, { work: mustEnd ? PATIENCE : GLANCE, pure: true, ...setting, slice });
    if (!mustEnd || result.ended || isExcused(result)) return result;
    throw new Fault("a search that has to end does not", described(result));
  };
  const depthFirst = run({ engine: "depth-first" });
  const tabled = run(
    {
      engine: "tabled",
      table: isDecidable ? "all" : random.pick(["all", "all", "declared"] as const),
      tableCheck: random.pick(["variant", "subsumption"] as const),
      tableDepth: random.pick([undefined, undefined, undefined, 0, 1]),
    },
    isDecidable,
  );
  const [loop, otherLoop] = random.shuffled(["rules", "facts"] as const);
  const plain = run({ loop, magic: false }, isDecidable);
  // Tabling that generalises deep goals is a different search, of which nothing is promised.
  const others = [depthFirst, plain, ...(tabled.setting.tableDepth === undefined ? [tabled] : [])];
  const promised = isDecidable || others.some(isDefinite) || problem.kind === "climbing";
  const families = random.shuffled(problem.prelude.match(/p\d(?= :)/g) ?? []);
  const forward = families.splice(0, random.below(3));
  const backward = families.splice(0, random.below(5));
  return [
    depthFirst,
    tabled,
    run({ loop }, promised),
    run({ loop: otherLoop }, promised),
    plain,
    ...(isDecidable ? [run({ loop: otherLoop, magic: false }, true)] : []),
    run({ loop, pure: false }, promised),
    run({
      loop: otherLoop,
      pure: random.below(2) === 0,
      forward,
      backward,
      maxDepth: random.pick([undefined, undefined, undefined, 2, 4]),
    }),
  ];
}

/** The answers to a disguised problem, in the terms of the original. */
function runDisguised(problem: Problem, { signature }: Loaded, random: Random): Run {
  const other = disguised(problem, random);
  const setting = random.pick<Setting>([{}, { loop: "facts" }, { magic: false }, { engine: "tabled", table: "all" }]);
  const work = problem.domain ? PATIENCE : 2 * GLANCE;
  const run = attempt(loaded(signatureOf(other), other.query), { ...setting, work, slice: 200 });
  const restore = (solution: Solution) => ({
    ...solution,
    values: solution.values.map((value) => transported(value, signature, (name) => name.replace(RENAMED, ""))),
  });
  const label = { ...run.setting, disguised: signatureOf(other) };
  return { ...run, setting: label, solutions: run.solutions.map(restore), proved: run.proved.map(restore) };
}

function requireMostGeneral(run: Run) {
  const matcher = new Matcher();
  const tuples = valuesOf(run.proved);
  const isRedundant =
    new Set(tuples.map((tuple) => matcher.key(tuple))).size < tuples.length ||
    run.proved.some(
      ({ values, free }) =>
        free.length > 0 && tuples.some((other) => other !== values && matcher.generalises(values, other)),
    );
  if (isRedundant) throw new Fault("an answer is an instance of another", described(run));
}

/** What any run has proved, each complete run has too. Within patterns, it has it with no condition. */
function requireAgreement(problem: Problem, runs: Run[]) {
  const matcher = new Matcher();
  const proved = new Map(runs.flatMap((run) => run.proved.map(({ values }) => [matcher.key(values), { run, values }])));
  const bindsFunction = textOf(problem).includes("-> i)}");
  for (const run of runs) {
    // Saturation may put a variable for a parameter, and if that is applied the term is no pattern.
    const staysPattern = problem.patterns && (run.setting.engine !== undefined || !bindsFunction);
    if (staysPattern && run.proved.length < run.solutions.length && run.ended) {
      throw new Fault("an answer is conditional within patterns", described(run));
    }
    if (!run.complete) continue;
    const coverage = new Coverage(valuesOf(run.solutions));
    for (const { values, run: other } of proved.values()) {
      if (coverage.covers(values)) continue;
      throw new Fault("an answer is missing", `${show(values)}${described(run)}${described(other)}`);
    }
  }
}

/** Holds a run on a Datalog problem to the ground answers that something else has found. */
export function requireModel(problem: Problem, run: Run, expected: ReadonlySet<string>) {
  const ground = new Set(
    run.solutions.flatMap(({ values }) =>
      instances(show(values).split(", "), universeOf(problem)).map((words) => words.join(" ")),
    ),
  );
  if (ground.size === expected.size && [...ground].every((answer) => expected.has(answer))) return;
  throw new Fault("the answers are not the least model's", `${JSON.stringify([...expected])}${described(run)}`);
}

/** Runs a problem in many ways, chosen by `seed`, and throws a `Fault` unless they all agree. */
export function examine(problem: Problem, seed: number): Run[] {
  const random = new Random(seed);
  const theory = loaded(signatureOf(problem), problem.query);
  const runs = [...runAll(problem, theory, random), runDisguised(problem, theory, random)];
  for (const run of runs.slice(1)) requireMostGeneral(run);
  requireAgreement(problem, runs);
  return runs;
}
