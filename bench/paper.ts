// The two tables of section 6.2 of the paper, regenerated and continued.
import { Compiler } from "../rules/compiler.js";
import { type SearchOptions, Theory } from "../src/index.js";
import { expectCount, timeAsync } from "./measure.js";
import { type Panel, plot, type Series } from "./plot.js";
import type { Program } from "./programs/program.js";
import { fib, parse } from "./programs/symbolic.js";
import { progress, type Report, rounded, type Setting, type Target, table, whole } from "./suite.js";

const METHODS = {
  rules: { engine: "inverse", loop: "rules", pure: true },
  facts: { engine: "inverse", loop: "facts", pure: true },
  plainRules: { engine: "inverse", loop: "rules", magic: false },
  plainFacts: { engine: "inverse", loop: "facts", magic: false },
  full: { engine: "tabled", table: "all" },
  selective: { engine: "tabled", table: "declared" },
  unflagged: {},
} as const satisfies Record<string, SearchOptions>;

type Method = keyof typeof METHODS;

const LOOKS: Record<Method, Omit<Series, "points">> = {
  rules: { name: "IR, magic sets", colour: "#0072b2" },
  facts: { name: "IF, magic sets", colour: "#009e73" },
  plainRules: { name: "IR, plain", colour: "#56b4e9" },
  plainFacts: { name: "IF, plain", colour: "#cc79a7" },
  full: { name: "Tab, full", colour: "#d55e00" },
  selective: { name: "Tab, selective", colour: "#e69f00" },
  unflagged: { name: "Default", colour: "#555555" },
};

/** The paper's ∞: stopped after 30 minutes. */
const NEVER = Number.POSITIVE_INFINITY;
/** Larger answers are counted but not printed and measured. */
const CHECKED_SYMBOLS = 50_000;

interface Figure {
  readonly seconds: number;
  /** Facts and demands, or table entries. */
  readonly held?: number;
  readonly rules?: number;
  readonly failures?: number;
}

type Figures = Partial<Record<Method, Figure>>;

interface Experiment {
  readonly title: string;
  readonly make: (size: number) => Program;
  /** How many symbols the answer has. */
  readonly symbols: (size: number) => number;
  /** The columns that name a row. The plot's axis is the last. */
  readonly columns: Readonly<Record<string, (size: number) => number>>;
  readonly published: ReadonlyMap<number, Figures>;
  readonly further: readonly number[];
}

function fibonacci(k: number): number {
  let [current, next] = [0, 1];
  for (let i = 0; i < k; i++) [current, next] = [next, current + next];
  return current;
}

type Published = readonly [seconds: number, held?: number, rules?: number];

/** A row of the paper: IR, IF, full tabling and selective tabling. */
function published(size: number, ...cells: Published[]): [number, Figures] {
  const [plainRules, plainFacts, full, selective] = cells.map(([seconds, held, rules]) => ({ seconds, held, rules }));
  return [size, { plainRules, plainFacts, full, selective }];
}

const EXPERIMENTS: readonly Experiment[] = [
  {
    title: "Fibonacci",
    make: fib,
    symbols: (k) => fibonacci(k) + 1,
    columns: { k: (k) => k, "fib(k)": fibonacci },
    published: new Map([
      published(14, [1.48, 377 + 14], [2.75, undefined, 1470], [0.46, 403], [0.08]),
      published(15, [4.41, 610 + 15], [102.37, undefined, 2302], [1.21, 638], [0.07]),
      published(16, [11.19, 987 + 16], [NEVER], [3.135, 1017], [0.1]),
      published(17, [34.1, 1597 + 17], [NEVER], [6.861, 1629], [0.1]),
      published(18, [193.79, 2584 + 18], [NEVER], [139.826, 2618], [0.16]),
    ]),
    further: [21, 24, 27, 30],
  },
  {
    title: "Parsing",
    make: parse,
    symbols: (tokens) => tokens,
    columns: { Tokens: (tokens) => tokens },
    published: new Map([
      published(5, [0.86, 138], [0.109, 2214], [0.016, 6]),
      published(7, [1.359, 138], [29.828, 3702], [0.015, 10]),
      published(9, [1.016, 138], [33.391, 3846, 182], [0.032, 10]),
      published(11, [NEVER], [NEVER], [0.171, 18]),
    ]),
    further: [21, 101, 1001, 10_001],
  },
];

async function search(experiment: Experiment, size: number, method: Method, timeout: number): Promise<Figure> {
  const { lf, goal } = experiment.make(size);
  const theory = new Theory();
  await theory.load(lf);
  const query = theory.pose(goal);
  // Plain saturation of these programs never ends, so every method stops at its first answer.
  const run = () => {
    // Each run is to pay for its compilation.
    Object.assign(theory, { compiler: new Compiler(theory.signature) });
    return theory.query(query, { ...METHODS[method], maxAnswers: 1, timeout }).result();
  };
  const result = await run();
  const { stats } = result;
  if (result.count === 0 && result.stop?.limit === "time") return { seconds: NEVER };
  const label = `${experiment.title} ${size}, ${LOOKS[method].name}`;
  expectCount(`${label}, answers`, result.count, 1);
  if (experiment.symbols(size) <= CHECKED_SYMBOLS) {
    const [{ bindings }] = result.answers();
    expectCount(`${label}, symbols`, Object.values(bindings)[0].match(/\w+/g)?.length ?? 0, experiment.symbols(size));
  }
  const first = stats.ms / 1000;
  return {
    seconds: first > timeout / 5 ? first : await timeAsync(run, 2, 40 * timeout),
    held: stats.entries ?? stats.facts + stats.demands,
    rules: stats.rules + (stats.partialRules ?? 0),
    failures: stats.failedUnifications,
  };
}

/** A method that leaves one size unfinished is not run on those beyond the paper's. */
async function conduct(experiment: Experiment, sizes: number[], timeout: number): Promise<Map<number, Figures>> {
  const ours = new Map(sizes.map((size): [number, Figures] => [size, {}]));
  for (const method of Object.keys(METHODS) as Method[]) {
    progress(`  ${experiment.title}, ${LOOKS[method].name}`);
    let stuck = false;
    for (const [size, figures] of ours) {
      if (stuck && !experiment.published.has(size)) break;
      figures[method] = await search(experiment, size, method, timeout);
      stuck = figures[method].seconds === NEVER;
    }
  }
  return ours;
}

function tabulate(experiment: Experiment, ours: ReadonlyMap<number, Figures>, timeout: number): string {
  const count = (value?: number): string => (value === undefined ? "" : whole(value));
  const cells = (source: string, ir?: Figure, iF?: Figure, full?: Figure, selective?: Figure): string[] => {
    const time = (figure?: Figure): string => {
      if (!figure) return "";
      if (figure.seconds === NEVER) return source === "paper" ? "∞" : `> ${timeout}`;
      return source === "paper" ? `${figure.seconds}` : rounded(figure.seconds);
    };
    const tabling = selective ? `${time(full)} (${time(selective)})` : time(full);
    return [source, time(ir), count(ir?.held), time(iF), count(iF?.held), count(iF?.rules), tabling, count(full?.held)];
  };
  const rows = [...ours].flatMap(([size, { rules, facts, plainRules, plainFacts, full, selective, unflagged }]) => {
    const theirs = experiment.published.get(size);
    const lines = [cells("`--pure`", rules, facts, full, selective), cells("default", unflagged)];
    if (plainRules || plainFacts) lines.unshift(cells("`--no-magic`", plainRules, plainFacts));
    if (theirs) lines.unshift(cells("paper", theirs.plainRules, theirs.plainFacts, theirs.full, theirs.selective));
    const names = Object.values(experiment.columns).map((column) => whole(column(size)));
    return lines.map((line, at) => [...names.map((name) => (at === 0 ? name : "")), ...line]);
  });
  const names = [...Object.keys(experiment.columns), "Source"];
  const columns = ["IR time", "IR facts", "IF time", "IF facts", "IF rules", "Tab time", "Tab entries"];
  return `**${experiment.title}**\n\n${table([...names, ...columns], rows, names.length)}`;
}

/** At the largest size that the paper's IR finished. */
function failures(experiment: Experiment, ours: ReadonlyMap<number, Figures>): string[] {
  const size = [...ours.keys()].findLast((at) => (experiment.published.get(at)?.plainRules?.seconds ?? NEVER) < NEVER);
  const figures = Object.values(ours.get(size ?? 0) ?? {});
  return [
    `${experiment.title} ${size}`,
    ...figures.map(({ failures }) => (failures === undefined ? "" : whole(failures))),
  ];
}

function panel(experiment: Experiment, ours: ReadonlyMap<number, Figures>): Panel {
  const [axis, position] = Object.entries(experiment.columns).slice(-1)[0];
  const curves = (all: ReadonlyMap<number, Figures>, dashed: boolean): Series[] =>
    (Object.keys(METHODS) as Method[]).map((method) => ({
      ...LOOKS[method],
      dashed,
      points: [...all].map(([size, figures]) => [position(size), figures[method]?.seconds ?? NEVER] as const),
    }));
  return { title: experiment.title, axis, series: [...curves(experiment.published, true), ...curves(ours, false)] };
}

export async function paper({ quick }: Setting): Promise<Report> {
  const timeout = quick ? 0.3 : 3;
  const blocks: string[] = [];
  const failed: string[][] = [];
  const panels: Panel[] = [];
  const targets: Target[] = [];
  for (const experiment of EXPERIMENTS) {
    const known = [...experiment.published.keys()];
    const sizes = quick ? [...known.slice(0, 2), experiment.further[0]] : [...known, ...experiment.further];
    const ours = await conduct(experiment, sizes, timeout);
    blocks.push(tabulate(experiment, ours, timeout));
    failed.push(failures(experiment, ours));
    panels.push(panel(experiment, ours));
    const done = known.filter((size) =>
      [ours.get(size)?.rules, ours.get(size)?.facts].every((figure) => figure && figure.seconds < NEVER),
    );
    targets.push({
      claim: `${experiment.title}: with magic sets, both loops finish each of the paper's sizes`,
      found: `${done.length} of ${known.length}`,
      holds: done.length === known.length,
    });
  }
  blocks.push(table(["Failed unifications", ...Object.values(LOOKS).map(({ name }) => name)], failed));
  const description = "Time against size for Fibonacci and parsing, in the paper and in maslov";
  return {
    blocks,
    targets,
    plot: { description, svg: plot(description, panels, "dashed: the paper, on its machine") },
  };
}
