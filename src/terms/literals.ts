/** A literal is a leaf whose symbol holds its code in the `Pool` of its terms. Equal values are one term. */
import type { Literal } from "../lf/expr.js";
import { indexOf, kindOf, LITERAL, sym } from "./symbol.js";
import type { Term, Terms } from "./terms.js";

export function literalTerm(terms: Terms, literal: Literal): Term {
  return terms.build(sym(LITERAL, terms.pool.codeOf(literal)), 0);
}

/** What a term stands for, if it is a literal. */
export function literalIn(terms: Terms, term: Term): Literal | undefined {
  const head = terms.head(term);
  return kindOf(head) === LITERAL ? terms.pool.literal(indexOf(head)) : undefined;
}
