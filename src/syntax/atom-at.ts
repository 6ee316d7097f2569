import type { Term } from "./ast.js";
import type { Span } from "./location.js";

/**
 * The text of an atom, or of the abbreviation that hides it. Each step of `path` is the place from 0 of a Π whose
 * domain is entered, and the last formula ends in the atom.
 */
export function atomAt(formula: Term, path: readonly number[]): Span {
  let term = formula;
  for (const place of [...path, Number.POSITIVE_INFINITY]) {
    for (let passed = 0; passed < place && (term.tag === "pi" || term.tag === "arrow"); passed++) term = term.body;
    if (term.tag !== "pi" && term.tag !== "arrow") break;
    term = term.domain;
  }
  return term;
}
