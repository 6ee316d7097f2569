import type { Item } from "../../elaborate/item.js";
import type { Constant } from "../../lf/expr.js";
import type { SearchOptions } from "../options.js";
import type { Result } from "../results/result.js";
import { Search } from "../search/search.js";
import type { TheoryState } from "../theory-state.js";
import type { Query } from "./query.js";

export interface Solved {
  readonly result: Result;
  /** Declares what the `%solve` defines and gives that, or else says why it defines nothing. */
  define(): readonly Constant[] | string;
}

/** Runs a `%solve`. Its answer can be printed before anything is declared that might shadow a name in it. */
export async function solve(
  theory: TheoryState,
  { name, define }: Extract<Item, { kind: "solve" }>,
  query: Query,
  options: SearchOptions,
): Promise<Solved> {
  const found = await new Search(theory, query, { ...options, proofs: true }).result();
  const [answer] = found.answers();
  const miss = answer && !answer.proof ? `the first solution for ${name} rests on constraints` : found.miss;
  const proof = answer?.solution.proof;
  return {
    result: { ...found, miss, answers: () => [answer].filter(Boolean).values() },
    define: () =>
      proof ? define({ ...answer.solution, proof }) : (miss ?? `${name} is not defined: ${found.stop?.message}`),
  };
}
