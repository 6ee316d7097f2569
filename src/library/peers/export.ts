import { ExportError } from "../../formats/export/hohh.js";
import { elpiProgram, isModuleName, teyjusProgram } from "../../formats/export/lambda-prolog.js";
import { type ExportedQuery, translate } from "../../formats/export/program.js";
import { prologProgram } from "../../formats/export/prolog.js";
import { InputError, UsageError, withinLimits } from "../errors.js";
import { requireOneOf, type SearchOptions, validate } from "../options.js";
import { equationObstacle } from "../search/equations.js";
import { isClosed } from "../search/projection.js";
import { planFor, type Query } from "../source/query.js";
import type { TheoryState } from "../theory-state.js";

export const LANGUAGES = ["lambda-prolog", "prolog"] as const;
export const DIALECTS = ["elpi", "teyjus"] as const;

export interface ExportOptions extends Pick<SearchOptions, "maxAnswers" | "table"> {
  readonly to: (typeof LANGUAGES)[number];
  /** Of λProlog; the default is `elpi`. */
  readonly dialect?: (typeof DIALECTS)[number];
  /** The direct translation to λProlog, through `hastype`. */
  readonly naive?: boolean;
  /** The name of the Teyjus module, which its files must bear too; the default is `signature`. */
  readonly module?: string;
  /** Each sees the clauses that were declared when it was posed. */
  readonly queries?: readonly (string | Query)[];
}

export interface ExportedFile {
  readonly extension: "elpi" | "sig" | "mod" | "pl";
  readonly text: string;
}

/** Refuses the options that contradict each other. */
export function validateExport(options: ExportOptions): void {
  const { to, dialect, naive, table, module } = options;
  validate(options);
  requireOneOf(LANGUAGES, "the language", String(to));
  requireOneOf(DIALECTS, "the dialect", dialect);
  if (to === "prolog" && dialect) throw new UsageError("only lambda-prolog has dialects");
  if (to === "prolog" && naive) throw new UsageError("only lambda-prolog has a naive translation");
  if (to !== "prolog" && table) throw new UsageError("only prolog has tables");
  if (module !== undefined && !isModuleName(module)) {
    throw new UsageError(
      `"${module}" cannot name a Teyjus module: use a small letter and then letters, digits, _ or -, and no keyword`,
    );
  }
}

export function exportTheory(
  theory: TheoryState & { pose(goal: string | Query): Query },
  options: ExportOptions,
): ExportedFile[] {
  validateExport(options);
  const { to, dialect, naive, table, module = "signature" } = options;
  try {
    const queries = (options.queries ?? []).map((query) => exportedQuery(theory.pose(query), options));
    queries.sort((one, other) => one.scope - other.scope);
    return withinLimits("the export", (): ExportedFile[] => {
      const program = translate(theory.signature, queries, { naive, builtIns: to === "prolog" });
      if (to === "prolog") return [{ extension: "pl", text: prologProgram(program, table) }];
      if (dialect !== "teyjus") return [{ extension: "elpi", text: elpiProgram(program) }];
      const { sig, mod } = teyjusProgram(program, module);
      return [
        { extension: "sig", text: sig },
        { extension: "mod", text: mod },
      ];
    });
  } catch (error) {
    if (!(error instanceof ExportError)) throw error;
    const nowhere = { file: "<rows>", line: 1, column: 1 };
    throw new InputError(
      error.refusals.map(({ message, position = nowhere }) => ({ severity: "error", ...position, message })),
    );
  }
}

/** `%query` counts derivations; any other goal that can only be answered by yes or no stops at its first proof. */
export function exportedQuery(query: Query, options: Pick<SearchOptions, "maxAnswers">): ExportedQuery {
  const { question, directive, position, scope, optima } = query;
  const message = equationObstacle(question);
  if (message) throw new ExportError([{ message, position }]);
  const { maxAnswers = Number.POSITIVE_INFINITY } = planFor(query, { maxAnswers: options.maxAnswers });
  const limit = Math.ceil(directive.kind !== "query" && isClosed(question) ? Math.min(maxAnswers, 1) : maxAnswers);
  return {
    goal: question.goal,
    proofName: question.proofName,
    position,
    scope,
    optima,
    limit: Number.isSafeInteger(limit) ? limit : undefined,
  };
}
