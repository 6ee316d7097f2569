// The default against the best engine, on every goal of the examples and of some folders.
import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { plainOnly } from "../src/library/search/linear.js";
import { reachOf } from "../src/linear/index.js";
import { InputError, loadFiles, type Query, readSources, type SearchOptions, Theory } from "../src/node.js";
import { expectCount } from "./measure.js";
import { atMost, progress, type Report, rounded, type Setting, table, whole } from "./suite.js";

const ENGINES: Readonly<Record<string, SearchOptions>> = {
  "depth-first": { engine: "depth-first" },
  "pure, over rules": { pure: true },
  "pure, over facts": { pure: true, loop: "facts" },
  "tabled, declared": { engine: "tabled" },
  "tabled, all": { engine: "tabled", table: "all" },
  "no magic": { magic: false },
};

/** A goal counts if the best engine needs more than the first of these, in seconds, and less than the second. */
const SHORTEST = 0.02;
const LONGEST = 1;
const WORST = 10;

interface Timed {
  /** Infinite, unless it found all the answers. */
  readonly seconds: number;
  readonly count: number;
}

interface Row {
  readonly place: string;
  readonly engine: string;
  readonly best: number;
  readonly ours: number;
}

/** The faster of two runs, so that neither pays for compiling the engine itself. */
async function timed(theory: Theory, query: Query, options: SearchOptions): Promise<Timed> {
  const once = async (): Promise<Timed> => {
    const { complete, cutOffs, stats, count } = await theory.query(query, options).result();
    return { seconds: complete && cutOffs.length === 0 ? stats.ms / 1000 : Number.POSITIVE_INFINITY, count };
  };
  const first = await once();
  if (first.seconds === Number.POSITIVE_INFINITY) return first;
  return { ...first, seconds: Math.min(first.seconds, (await once()).seconds) };
}

/** Nothing, if no engine finishes. Each has only a little longer than the best so far. */
async function rowFor(theory: Theory, query: Query, place: string, longest: number): Promise<Row | undefined> {
  let best: (Timed & { engine: string }) | undefined;
  for (const [engine, options] of Object.entries(ENGINES)) {
    if (plainOnly(options.engine ?? "inverse", options) && reachOf(theory.signature, [query.question.goal.type]).linear)
      continue;
    const run = await timed(theory, query, { ...options, timeout: Math.min(longest, 2 * (best?.seconds ?? longest)) });
    if (run.seconds < (best?.seconds ?? longest)) best = { ...run, engine };
  }
  if (!best) return undefined;
  const ours = await timed(theory, query, { timeout: 2 * WORST * Math.max(best.seconds, longest / 4) });
  const isComparable = best.engine !== "depth-first" && ours.seconds < Number.POSITIVE_INFINITY;
  if (isComparable) expectCount(`${place}, answers`, ours.count, best.count);
  return { place, engine: best.engine, best: best.seconds, ours: ours.seconds };
}

/** The configurations under a folder, and the files of its subfolders that have none. Only those with a query. */
function developments(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name));
  const configured = new Set(paths.filter((path) => path.endsWith(".cfg")).map(dirname));
  const hasQuery = (path: string): boolean => {
    try {
      return readSources(path, new Set()).sources.some(({ text }) => /^%query/m.test(text));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const isWhole = (path: string): boolean =>
    path.endsWith(".cfg") || (path.endsWith(".elf") && !configured.has(dirname(path)));
  return paths.filter(isWhole).filter(hasQuery).sort();
}

export async function regret({ examples, goals, twelf, quick }: Setting): Promise<Report> {
  const rows: Row[] = [];
  const seen = new Set<string>();
  for (const folder of [examples, ...goals, ...(twelf ? [twelf] : [])]) {
    for (const path of developments(folder)) {
      const theory = new Theory();
      const ask = async (query: Query): Promise<void> => {
        const place = `${relative(folder, query.position.file)}:${query.position.line}`;
        if (seen.size === seen.add(place).size) return;
        const row = await rowFor(theory, query.asGoal(), place, quick ? 0.05 : LONGEST);
        if (row) rows.push(row);
        if (row && Math.max(row.best, row.ours / WORST) > SHORTEST) progress(`  ${cells(row).join(", ")}`);
      };
      await loadFiles(theory, path, {
        timeout: LONGEST,
        onEvent: (event) => (event.kind === "query" ? ask(event.query) : undefined),
      }).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        progress(`  ${path} does not load, and its later goals are left out`);
      });
    }
  }
  const long = rows.filter(({ best }) => best > SHORTEST).sort((a, b) => b.ours / b.best - a.ours / a.best);
  const ratios = long.map(({ ours, best }) => ours / best);
  const unfinished = rows.filter(({ ours }) => ours === Number.POSITIVE_INFINITY).length;
  const summary = `Of ${whole(seen.size)} goals, some engine finishes ${whole(rows.length)} within ${LONGEST} s, and the best one needs over ${SHORTEST * 1000} ms for ${long.length}. These have the highest ratios:`;
  return {
    blocks: [summary, table(["Goal", "Best engine", "Its ms", "Default, ms", "Ratio"], long.slice(0, 5).map(cells), 2)],
    targets: [
      atMost("Goals that an engine finishes and the default does not", unfinished, 0, ""),
      atMost("Median ratio to the best engine", ratios[ratios.length >> 1] ?? 1, 1.5, "×"),
      atMost("Worst ratio", ratios[0] ?? 1, WORST, "×"),
    ],
  };
}

function cells({ place, engine, best, ours }: Row): string[] {
  return [place, engine, rounded(best * 1000), rounded(ours * 1000), `${rounded(ours / best)}×`];
}
