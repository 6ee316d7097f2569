import type { CutOff, Method } from "../../search/engine.js";
import type { Diagnostic } from "../../syntax/source.js";
import type { Diagnosis } from "../diagnosis/diagnosis.js";
import type { EngineName, Stats } from "../options.js";
import type { Driver } from "../search/driver.js";
import type { AnyEngine, TableEntry } from "../search/engines.js";
import { type Stop, undecided } from "../search/stop.js";
import type { Answer } from "./answer.js";

export type Verdict = "proved" | "conditional" | "refuted" | "unknown";

export interface Outcome {
  /** Whether the search ran to its end, or proved a closed goal. */
  readonly complete: boolean;
  /** The limit that stopped it, if one did. */
  readonly stop?: Stop;
  /** What it passed over, so that its end does not show that no other proof exists. */
  readonly cutOffs: readonly string[];
  /** One for each rule that divided by zero. */
  readonly warnings: readonly Diagnostic[];
  readonly stats: Stats;
}

export interface Result extends Outcome, Diagnosis {
  readonly engine: EngineName;
  /** For the inverse engine, what it solved in place and which search gave the verdict. */
  readonly method?: Method;
  readonly verdict: Verdict;
  readonly count: number;
  /** How the result misses what its `%query` or `%solve` expects, if it does. */
  readonly miss?: string;
  /** The SZS status of a TPTP conjecture, such as `Theorem` or `CounterSatisfiable`. */
  readonly szs?: string;
  /** The final list, without its first `skip` answers. Each answer is built only when it is reached. */
  answers(skip?: number): IterableIterator<Answer>;
  /** @internal The same list, with a line of CSV in place of each answer that has a short cut to one. */
  lines(): IterableIterator<string | Answer>;
  /** The goals and answers of the tabled engine; empty for the others. */
  table(): readonly TableEntry[];
  /** @internal The engine at rest, unless it was never compiled. */
  readonly state?: AnyEngine;
}

/** Whether a search was stopped from outside, and not by a bound that is part of its question. */
export function wasCutShort({ stop }: Pick<Outcome, "stop">): boolean {
  return stop !== undefined && stop.limit !== "answers" && stop.limit !== "stages";
}

/** How a finished driver ended. Once a goal is `settled`, nothing that was cut off matters. */
export function outcomeOf(driver: Driver, settled: boolean, warnings: readonly Diagnostic[]): Outcome {
  // A program's own cuts are part of its meaning, and matter only to a verdict on finding nothing.
  const matters = ({ kind }: CutOff): boolean => kind !== "cut" || driver.engine?.count === 0;
  const cutOffs = settled ? [] : (driver.engine?.cutOffs ?? []).filter(matters);
  const hindrance = driver.ended ? cutOffs.find(({ kind }) => kind === "depth" || kind === "inner") : undefined;
  let { stop } = driver;
  if (hindrance?.kind === "depth") stop = { limit: "depth", message: hindrance.message };
  else if (hindrance) stop = undecided(hindrance.message);
  return {
    complete: settled || !stop,
    stop,
    cutOffs: [...new Set(cutOffs.map(({ message }) => message))].filter((message) => message !== stop?.message),
    warnings,
    stats: driver.stats(),
  };
}

export function verdictOf(engine: AnyEngine | undefined, outcome: Outcome): Verdict {
  if (engine && engine.count > 0) return engine.unconditional > 0 ? "proved" : "conditional";
  return outcome.complete && outcome.cutOffs.length === 0 ? "refuted" : "unknown";
}

/** The numbers of the first `limit` live answers. */
export function* liveAnswers(engine: AnyEngine | undefined, limit = Number.POSITIVE_INFINITY): Generator<number> {
  for (let index = 0, left = limit; engine && index < engine.found && left > 0; index++) {
    if (!engine.isLive(index)) continue;
    left--;
    yield index;
  }
}
