import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { DepthFirstOptions, Engine, TabledOptions } from "../search/engine.js";
import { DepthFirstEngine } from "./depth-first.js";
import { Query } from "./query.js";

export { showClauses } from "./listing.js";

export function depthFirstSearch(signature: Signature, goal: Goal, options: DepthFirstOptions = {}): Engine {
  return new DepthFirstEngine(new Query(signature, goal), options);
}

export function tabledSearch(_signature: Signature, _goal: Goal, _options: TabledOptions = {}): Engine {
  throw new Error("the tabled engine is not written yet");
}
