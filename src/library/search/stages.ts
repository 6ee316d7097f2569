import { showClauses } from "../../backward/index.js";
import { mostGeneralGoal } from "../../lf/goal.js";
import type { Signature } from "../../lf/signature.js";
import { showLinearClauses } from "../../linear/index.js";
import { listStage } from "../../saturate/index.js";
import { UsageError, withinLimits } from "../errors.js";
import type { ProgramOptions } from "../options.js";
import { type Query, withPreferences } from "../source/query.js";
import { familyNamed, inverseOptions } from "./engines.js";
import { goalsFor, refuseLinear } from "./linear.js";

/** The stages of compilation for the inverse method, and those for backward search. */
export const FORWARD_STAGES = ["subformulas", "axioms", "derived", "magic"] as const;
export const BACKWARD_STAGES = ["clauses", "code", "completion"] as const;

export type Stage = (typeof FORWARD_STAGES)[number] | (typeof BACKWARD_STAGES)[number];

export interface StageOptions extends ProgramOptions {
  /** The goal to compile for. The stages of the inverse method take one, and `magic` needs one. */
  readonly query?: string | Query;
  /** Limits a stage of backward search to one family. */
  readonly family?: string;
}

export function isBackward(stage: Stage): stage is (typeof BACKWARD_STAGES)[number] {
  return BACKWARD_STAGES.some((one) => one === stage);
}

export function stageText(signature: Signature, stage: Stage, query: Query | undefined, options: StageOptions): string {
  const family = options.family === undefined ? undefined : familyNamed(signature, options.family);
  if (isBackward(stage)) {
    if (query) throw new UsageError(`the stage ${stage} does not depend on a query; limit it by family`);
    if (stage === "completion")
      refuseLinear("the stage completion", signature, goalsFor(signature, family && [family]));
    else if (signature.domains.has("linear"))
      return withinLimits(`the stage ${stage}`, () => showLinearClauses(stage, signature, family));
    return withinLimits(`the stage ${stage}`, () => showClauses(stage, signature, family));
  }
  if (!FORWARD_STAGES.includes(stage)) throw new UsageError(`no stage is named ${stage}`);
  if (family && query) throw new UsageError("give a query or a family, not both");
  const goal = family ? mostGeneralGoal(family) : query?.question.goal;
  if (stage === "magic" && !goal) throw new UsageError("the stage magic needs a query");
  refuseLinear(
    `the stage ${stage}`,
    signature,
    goal ? [goal.type] : goalsFor(signature),
    "; the stages clauses and code can",
  );
  return withinLimits(`the stage ${stage}`, () =>
    listStage(stage, signature, goal, inverseOptions(signature, query ? withPreferences(query, options) : options)),
  );
}
