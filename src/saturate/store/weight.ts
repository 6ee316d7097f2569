import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";

/** All that is heavier than this weighs the same. */
export const HEAVIEST = 1023;

/** About the number of symbols in the arguments of `term`. A ground part weighs its depth, which is at hand. */
export function weightOf(terms: Terms, term: Term, most = HEAVIEST): number {
  let weight = 0;
  for (let i = 0, n = terms.arity(term); i < n && weight < most; i++) {
    const arg = terms.arg(term, i);
    weight += terms.has(arg, VARIABLES) ? 1 + weightOf(terms, arg, most - weight - 1) : terms.depth(arg);
  }
  return weight;
}
