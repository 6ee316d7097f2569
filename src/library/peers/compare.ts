import type { EngineName, SearchOptions } from "../options.js";
import type { Result } from "../results/result.js";
import { Coverage } from "../search/coverage.js";
import { linearObstacle, plainOnly } from "../search/linear.js";
import { hasArithmetic } from "../search/modules.js";
import { Search } from "../search/search.js";
import { notForModules } from "../source/module.js";
import type { Query } from "../source/query.js";
import type { TheoryState } from "../theory-state.js";
import { askPeer, type Peer } from "./peer.js";
import { type ComparisonRow, sampleSize, type Testimony } from "./row.js";

/** Seconds for each engine, unless the options say otherwise: on most queries some engine never ends. */
export const COMPARE_TIMEOUT = 2;

const NOT_RUN = { verdict: "unknown", complete: false, count: 0, cutOffs: [], stats: { ms: 0, facts: 0 } } as const;

type Contender = SearchOptions & { readonly engine: EngineName };

const CONTENDERS: Readonly<Record<string, Contender>> = {
  "inverse, over rules": { engine: "inverse", loop: "rules", magic: true, pure: true },
  "inverse, over facts": { engine: "inverse", loop: "facts", magic: true, pure: true },
  "inverse, over rules, no magic": { engine: "inverse", loop: "rules", magic: false },
  "inverse, over facts, no magic": { engine: "inverse", loop: "facts", magic: false },
  "tabled, declared": { engine: "tabled", table: "declared" },
  "tabled, all": { engine: "tabled", table: "all" },
  "depth-first": { engine: "depth-first" },
  default: { engine: "inverse", loop: "rules", magic: true, pure: false },
};

export interface CompareOptions extends SearchOptions {
  /** Other systems to ask, after the engines. */
  readonly peers?: readonly Peer[];
}

export interface Comparison {
  readonly rows: readonly ComparisonRow[];
  /** Where one row contradicts another. */
  readonly disagreements: readonly string[];
  /** The names of the peers that broke down. The rows agree just if this and `disagreements` are empty. */
  readonly failed: readonly string[];
}

export async function compare(theory: TheoryState, query: Query, options: CompareOptions): Promise<Comparison> {
  if (query.inModule && options.peers?.length) throw notForModules("a second opinion");
  const rows: ComparisonRow[] = [];
  const testimony: Testimony[] = [];
  const timeout = options.timeout ?? COMPARE_TIMEOUT;
  for (const [name, contender] of contendersFor(query)) {
    if (options.signal?.aborted) break;
    const bias = contender.magic ? {} : { forward: undefined, backward: undefined };
    const refused = plainOnly(contender.engine, contender);
    const message = refused && linearObstacle(refused, theory.signature, [query.question.goal.type]);
    if (message) {
      rows.push({ name, engine: contender.engine, stop: { limit: "peer", detail: "linear", message }, ...NOT_RUN });
      continue;
    }
    const result = await new Search(theory, query, {
      ...options,
      ...contender,
      ...bias,
      timeout,
      proofs: false,
    }).result();
    const { engine, verdict, complete, count, stop, cutOffs, stats } = result;
    rows.push({ name, engine, verdict, complete, count, stop, cutOffs, stats });
    testimony.push(testimonyOf(name, result));
  }
  const faults: string[] = [];
  const failed: string[] = [];
  for (const peer of options.peers ?? []) {
    if (options.signal?.aborted) break;
    const opinion = await askPeer(theory, query, peer, { ...options, timeout });
    rows.push(opinion.row);
    testimony.push(opinion.testimony);
    faults.push(...opinion.faults);
    if (opinion.failed) failed.push(peer.name);
  }
  return { rows, disagreements: [...faults, ...disagreementsAmong(testimony)], failed };
}

/** A module declares no tables and has another default, and its arithmetic needs goal direction. */
function contendersFor({ inModule }: Query): [string, Contender][] {
  const all = Object.entries(CONTENDERS);
  if (!inModule) return all;
  const needsDirection = hasArithmetic(inModule);
  return all
    .filter(([, { table, magic }]) => table !== "declared" && !(needsDirection && magic === false))
    .map(([name, contender]) => [name === "default" ? "inverse" : name, contender]);
}

function testimonyOf(name: string, result: Result): Testimony {
  const answers: Testimony["answers"][number][] = [];
  let room = sampleSize(result.complete);
  for (const answer of result.answers()) {
    if (room-- === 0) break;
    if (answer.constraints.length === 0) answers.push(answer);
  }
  const definite =
    result.complete && result.cutOffs.length === 0 && result.state?.unconditional === result.state?.count;
  return {
    name,
    answers,
    exhaustive: definite && answers.length === result.count,
    mostGeneral: definite && result.engine !== "depth-first" ? result.count : undefined,
  };
}

/** Every answer of every search must be covered by each exhaustive one; it is enough to check against the first. */
export function disagreementsAmong(testimony: readonly Testimony[]): string[] {
  const found: string[] = [];
  const coverageOf = ({ answers }: Testimony): Coverage => new Coverage(answers.map(({ shown }) => shown));
  const check = (finder: Testimony, other: Testimony, coverage: Coverage): void => {
    const extra = finder.answers.find(({ shown }) => !coverage.covers(shown));
    if (extra) found.push(`"${finder.name}" answers ${extra}, but "${other.name}" finished without that answer`);
  };
  const reference = testimony.find(({ exhaustive }) => exhaustive);
  if (reference) {
    const coverage = coverageOf(reference);
    for (const other of testimony.filter((one) => one !== reference)) {
      check(other, reference, coverage);
      if (other.exhaustive) check(reference, other, coverageOf(other));
    }
  }
  if (found.length > 0) return found;
  const [first, ...rest] = testimony.filter(({ mostGeneral }) => mostGeneral !== undefined);
  return rest
    .filter(({ mostGeneral }) => mostGeneral !== first.mostGeneral)
    .map((other) => `"${first.name}" has ${first.mostGeneral} answers, but "${other.name}" has ${other.mostGeneral}`);
}
