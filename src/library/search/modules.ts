import { Compiler } from "../../../rules/compiler.js";
import { type ModuleGoal, ProgramError, translate } from "../../lambda-prolog/index.js";
import { InputError, UsageError, withinLimits } from "../errors.js";
import type { EngineName, SearchOptions } from "../options.js";
import { type AnyEngine, engineMaker } from "./engines.js";
import { Preunification } from "./huet.js";

/** `engineMaker` for a goal of a λProlog module. */
export function moduleEngineMaker(name: EngineName, posed: ModuleGoal, options: SearchOptions): () => AnyEngine {
  if (options.proofs) throw new UsageError("a λProlog module has no proofs for the kernel to check");
  const pureFor = name === "depth-first" ? undefined : name;
  const { onOutput, maxDepth, unify, table = "all" } = options;
  // Depth-first search solves equations as they arise, since its control can see the difference.
  const huet = unify === "huet" && !pureFor;
  const isUndirected = name === "inverse" && (options.magic === false || Boolean(options.forward?.length));
  const { signature, goal, extension, typing } = translated(posed, { pureFor, isUndirected, huet, maxDepth, onOutput });
  const search = engineMaker(name, new Compiler(signature), goal, { ...options, table }, extension);
  if (unify !== "huet" || huet) return search;
  const types = posed.question.named.map(({ type }) => type);
  return () => new Preunification(search(), { signature, goal, typing, types, maxDepth });
}

/** Whether a goal reaches `is` or a comparison. It throws unless the goal is pure. */
export function hasArithmetic(posed: ModuleGoal): boolean {
  return translated(posed, { pureFor: "inverse" }).extension.procedural.length > 0;
}

/** Why saturation cannot explain the failure of a goal, if it cannot. */
export function obstacleToExplaining(posed: ModuleGoal): string | undefined {
  try {
    return hasArithmetic(posed) ? "the goal reaches a built-in predicate that has no clauses to show" : undefined;
  } catch (error) {
    if (error instanceof InputError) return "the goal is not pure";
    throw error;
  }
}

function translated(...args: Parameters<typeof translate>): ReturnType<typeof translate> {
  try {
    return withinLimits("the module", () => translate(...args));
  } catch (error) {
    throw located(error);
  }
}

/** A fault of a module as the library reports it, and any other error as it is. */
export function located(error: unknown): unknown {
  return error instanceof ProgramError ? new InputError([error.diagnostic]) : error;
}
