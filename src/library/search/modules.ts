import { Compiler } from "../../../rules/compiler.js";
import { type ModuleGoal, ProgramError, translate } from "../../lambda-prolog/index.js";
import { InputError, UsageError, withinLimits } from "../errors.js";
import type { EngineName, SearchOptions } from "../options.js";
import { type AnyEngine, engineMaker } from "./engines.js";

/** `engineMaker` for a goal of a λProlog module. */
export function moduleEngineMaker(name: EngineName, posed: ModuleGoal, options: SearchOptions): () => AnyEngine {
  if (options.proofs) throw new UsageError("a λProlog module has no proofs for the kernel to check");
  const pureFor = name === "depth-first" ? undefined : name;
  try {
    const { signature, goal, extension } = withinLimits("the module", () =>
      translate(posed, { pureFor, onOutput: options.onOutput }),
    );
    // A module cannot declare which predicates are tabled.
    return engineMaker(name, new Compiler(signature), goal, { ...options, table: options.table ?? "all" }, extension);
  } catch (error) {
    throw located(error);
  }
}

/** A fault of a module as the library reports it, and any other error as it is. */
export function located(error: unknown): unknown {
  return error instanceof ProgramError ? new InputError([error.diagnostic]) : error;
}
