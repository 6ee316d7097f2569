import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { DepthFirstOptions, Engine, TabledOptions } from "../search/engine.js";
import { DepthFirstEngine } from "./depth-first.js";
import { Query } from "./query.js";
import type { Extension } from "./search.js";
import { TabledEngine } from "./tabled/engine.js";

export { showClauses } from "./listing.js";

export function depthFirstSearch(
  signature: Signature,
  goal: Goal,
  options: DepthFirstOptions & Extension = {},
): Engine {
  return new DepthFirstEngine(new Query(signature, goal, signature.predicates.size > 0), {
    ...options,
    meaning: "twelf",
  });
}

export function tabledSearch(
  signature: Signature,
  goal: Goal,
  options: TabledOptions & Extension = {},
): Engine & { table(): { goal: string; answers: string[] }[] } {
  return new TabledEngine(new Query(signature, goal), options);
}
