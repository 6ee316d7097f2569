import { parseProblem } from "../../formats/tptp/parse.js";
import { type Preferences, translate } from "../../formats/tptp/translate.js";
import type { Position } from "../../lf/expr.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import { InputError } from "../errors.js";
import type { Result } from "../results/result.js";
import type { Stop } from "../search/driver.js";

/** The directive of a query that comes from a TPTP problem. */
export interface Conjecture {
  readonly kind: "conjecture";
  readonly name: string;
  readonly position: Position;
  /** False if the problem has no conjecture, so that the goal is `$false`. */
  readonly stated: boolean;
  readonly preferences: Preferences;
}

/** Twelf source, and what each of its queries stands for. */
export interface Translated {
  readonly source: Source;
  readonly conjectures: readonly Conjecture[];
}

export function isTptp({ file }: Source): boolean {
  return /\.p$/i.test(file);
}

export function translated(source: Source): Translated | Diagnostic {
  const problem = parseProblem(source);
  if ("severity" in problem) return problem;
  const { text, preferences } = translate(problem);
  const stated = problem.hasConjecture;
  return {
    source: { file: `${source.file} (translated)`, text },
    conjectures: problem.conjectures.map(({ name, position }) => ({
      kind: "conjecture",
      name,
      position,
      stated,
      preferences,
    })),
  };
}

/** The Twelf source that a propositional TPTP problem is loaded as. */
export function translateTptp(problem: string | Source): string {
  const result = translated(typeof problem === "string" ? { file: "<text>", text: problem } : problem);
  if ("severity" in result) throw new InputError([result]);
  return result.source.text;
}

const STOPPED: Partial<Record<Stop["limit"], string>> = {
  time: "Timeout",
  patience: "Timeout",
  memory: "MemoryOut",
  stack: "MemoryOut",
  size: "ResourceOut",
  facts: "ResourceOut",
  depth: "ResourceOut",
  interrupt: "User",
};

/** The verdict in the SZS ontology, read intuitionistically. */
export function szsStatus({ stated }: Conjecture, { verdict, stop }: Pick<Result, "verdict" | "stop">): string {
  if (verdict === "proved") return stated ? "Theorem" : "Unsatisfiable";
  if (verdict === "refuted") return stated ? "CounterSatisfiable" : "Satisfiable";
  return (stop && STOPPED[stop.limit]) ?? "GaveUp";
}
