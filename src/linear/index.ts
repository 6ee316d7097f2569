/** Search with linear hypotheses. Nothing outside this folder imports any other file of it. */
import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Failure } from "../saturate/evidence/why-not.js";
import type { DepthFirstOptions, Engine, InverseOptions } from "../search/engine.js";
import { DepthFirstEngine } from "./depth-first.js";
import { Portfolio } from "./portfolio.js";
import { Program } from "./program.js";
import { SaturationEngine } from "./saturate/engine.js";
import { whyNot } from "./saturate/why-not.js";

export { showLinearClauses } from "./listing.js";
export { reachOf } from "./reach.js";

export function linearDepthFirstSearch(signature: Signature, goal: Goal, options: DepthFirstOptions): Engine {
  return new DepthFirstEngine(new Program(signature, goal), options);
}

export function linearInverseSearch(signature: Signature, goal: Goal, options: InverseOptions): Engine {
  const program = new Program(signature, goal);
  return options.pure ? new SaturationEngine(program, options) : new Portfolio(program, options);
}

/** Why the goal of `engine` has no answer, if that is a linear saturation which has ended with none. */
export function linearWhyNot(engine: Engine | undefined): Failure | undefined {
  const isRefuted = engine instanceof SaturationEngine && engine.saturation.ended && engine.count === 0;
  return isRefuted && engine.cutOffs.length === 0 ? whyNot(engine.saturation) : undefined;
}
