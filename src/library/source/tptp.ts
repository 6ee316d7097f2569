import { type Includer, type Problem, parseProblem, type Statement } from "../../formats/tptp/parse.js";
import { type Preferences, type Translation, translate } from "../../formats/tptp/translate.js";
import type { Position } from "../../lf/expr.js";
import { SizeError } from "../../lf/limit.js";
import { printable } from "../../syntax/location.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import { InputError, withinLimits } from "../errors.js";
import type { Result } from "../results/result.js";
import type { Stop } from "../search/stop.js";

/** The directive of a query that comes from a TPTP problem. */
export interface Conjecture {
  readonly kind: "conjecture";
  readonly name: string;
  readonly position: Position;
  /** What its SZS status is for: the file's name and, if that has several conjectures, its own. */
  readonly subject: string;
  /** False if the problem has no conjecture, so that the goal is `$false`. */
  readonly stated: boolean;
  readonly preferences: Preferences;
}

/** Twelf source, and what each of its queries stands for. */
export interface Translated {
  readonly problem: Problem;
  readonly source: Source;
  readonly conjectures: readonly Conjecture[];
}

export function isTptp({ file }: Source): boolean {
  return /\.p$/i.test(file);
}

export function translated(source: Source, includer?: Includer): Translated | Diagnostic {
  const problem = parseProblem(source, includer);
  if ("severity" in problem) return problem;
  const translation = withinLimits("the translation", () => translationOf(problem));
  if ("severity" in translation) return translation;
  const { text, preferences } = translation;
  const stated = problem.hasConjecture;
  const subjects = subjectsOf(source, problem.conjectures);
  return {
    problem,
    source: { file: `${source.file} (translated)`, text },
    conjectures: problem.conjectures.map(({ name, position }, at) => ({
      kind: "conjecture",
      name,
      position,
      subject: subjects[at],
      stated,
      preferences,
    })),
  };
}

/** No one formula is at fault if it is too large, so the error is placed at the first conjecture. */
function translationOf(problem: Problem): Translation | Diagnostic {
  try {
    return translate(problem);
  } catch (error) {
    if (!(error instanceof SizeError)) throw error;
    const { file, line, column } = problem.conjectures[0].position;
    return { severity: "error", file, line, column, message: `the translation is too large; ${error.message}` };
  }
}

/** `problem`, or `problem:c1` and `problem:c2`. Conjectures of one name are told apart by their number. */
function subjectsOf({ file }: Source, conjectures: readonly Statement[]): string[] {
  const problem = file.replace(/^.*[/\\]|\.p$/gis, "");
  if (conjectures.length === 1) return [printable(problem)];
  const uses = new Map<string, number>();
  for (const { name } of conjectures) uses.set(name, (uses.get(name) ?? 0) + 1);
  return conjectures.map(({ name }, at) => printable(`${problem}:${name}${uses.get(name) === 1 ? "" : `#${at + 1}`}`));
}

/** The Twelf source that a TPTP problem is loaded as. */
export function translateTptp(problem: string | Source, includer?: Includer): string {
  const result = translated(typeof problem === "string" ? { file: "<text>", text: problem } : problem, includer);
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

/** SZS's words are classical, where `CounterSatisfiable` would be a different claim, so the logic goes with them. */
export const LOGIC = "intuitionistic";

export function szsLines({ subject }: Conjecture, status: string): string[] {
  return [`% SZS status ${status} for ${subject}`, `% The logic is ${LOGIC}.`];
}
