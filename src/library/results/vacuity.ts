import type { Expr } from "../../lf/expr.js";
import { fold } from "../../lf/traverse.js";
import { variableAt } from "../../lf/variables.js";
import type { Engine, Solution } from "../../search/engine.js";
import { shownChildren } from "../../syntax/print-measure.js";
import { LimitError, withinLimits } from "../errors.js";
import { type Asked, shownPlaces } from "../search/projection.js";
import type { TheoryState } from "../theory-state.js";

/** Whether a solution has a variable that its bindings do not show, of a type that may be empty. */
export function mayBeVacuous({ inhabitation }: TheoryState, question: Asked, { free, values }: Solution): boolean {
  if (free.length === 0) return false;
  const hidden = new Set<unknown>(free.filter(({ type }) => !inhabitation.isInhabited(type)));
  const seen = new Map<Expr, boolean>();
  for (const place of hidden.size > 0 ? shownPlaces(question) : []) {
    fold(
      values[place],
      (part) => shownChildren(part, false),
      (part) => hidden.delete(variableAt(part)),
      seen,
    );
  }
  return hidden.size > 0;
}

/** A solution for one who wants no proof. The proof is built all the same where it could make the answer vacuous. */
export function solutionWithoutProof(
  theory: TheoryState,
  question: Asked,
  engine: Pick<Engine, "solution">,
  index: number,
): Solution {
  try {
    const doubtful = theory.inhabitation.isDoubtful(question.goal);
    const proved = doubtful && withinLimits("a proof", () => engine.solution(index, true));
    if (proved && (proved.free.length === 0 || mayBeVacuous(theory, question, proved))) return proved;
  } catch (error) {
    // An answer may well fit where its proof does not.
    if (!(error instanceof LimitError)) throw error;
  }
  return engine.solution(index, false);
}
