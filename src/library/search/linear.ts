/** Which goals go to the engines of `src/linear`, and the refusals of all that cannot take such a goal. */
import type { Constant, Expr, Goal } from "../../lf/expr.js";
import { mostGeneralGoal } from "../../lf/goal.js";
import type { Signature } from "../../lf/signature.js";
import { linearDepthFirstSearch, linearInverseSearch, reachOf } from "../../linear/index.js";
import type { Engine } from "../../search/engine.js";
import { UsageError } from "../errors.js";
import type { EngineName, SearchOptions } from "../options.js";

/** Why `what` cannot take these goals, if they reach a linear connective. */
export function linearObstacle(what: string, signature: Signature, goals: readonly Expr[]): string | undefined {
  const { linear } = reachOf(signature, goals);
  return linear && `${what} cannot take linear hypotheses, and ${linear} is linear`;
}

export function refuseLinear(what: string, signature: Signature, goals: readonly Expr[], remedy = ""): void {
  const obstacle = linearObstacle(what, signature, goals);
  if (obstacle) throw new UsageError(obstacle + remedy);
}

/** The most general goals of some families, or of all that have clauses. None where nothing can be linear. */
export function goalsFor(signature: Signature, families: Iterable<Constant> = signature.concluded()): Expr[] {
  return signature.domains.has("linear") ? Array.from(families, (family) => mostGeneralGoal(family).type) : [];
}

/** What these options ask for that has no linear counterpart, if anything. */
export function plainOnly(name: EngineName, { magic, forward, backward, profile }: SearchOptions): string | undefined {
  if (profile) return "the profiler";
  if (name !== "inverse") return name === "tabled" ? "the tabled engine" : undefined;
  if (magic === false) return "saturation without magic sets";
  return forward?.length || backward?.length ? "a forward or backward bias" : undefined;
}

/** Like `engineMaker`, for a goal that reaches a linear connective. Nothing for any other. */
export function linearEngineMaker(
  name: EngineName,
  signature: Signature,
  goal: Goal,
  options: SearchOptions,
): (() => Engine) | undefined {
  const { linear, builtIn } = reachOf(signature, [goal.type]);
  if (!linear) return undefined;
  const refused = plainOnly(name, options);
  if (refused) refuseLinear(refused, signature, [goal.type]);
  if (builtIn)
    throw new UsageError(
      `linear search cannot take ${builtIn.primitive ? "the built-in" : "the %min or %max of"} ${builtIn.name}, and ${linear} is linear`,
    );
  const { loop, pure, maxDepth, proofs } = options;
  if (name === "inverse") return () => linearInverseSearch(signature, goal, { loop, pure, maxDepth });
  return () => linearDepthFirstSearch(signature, goal, { maxDepth, proofs });
}
