import { BOUND, kindOf, LAM, PARAMETER, sym, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, OPEN_LAMBDA, SLOTS, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";

/**
 * Where a term has more symbols than this above its variables, only its top levels are indexed. That bounds the
 * height of the tree, and the cost of terms that are small only as DAGs.
 */
const MAX_SYMBOLS = 400;
const TOP_LEVELS = 8;

/**
 * The first-order view of terms that a substitution tree takes. It goes under binders, does not tell parameters
 * apart, and sees `anything` wherever instantiation could change a term beyond recognition.
 */
export class Skeletons {
  readonly anything: Term;

  constructor(readonly terms: Terms) {
    this.anything = terms.app(sym(VARIABLE, 0), [terms.emptySet]);
  }

  of(term: Term): Term {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return term;
    const isLarge = terms.depth(term) > TOP_LEVELS && this.spend(term, MAX_SYMBOLS) < 0;
    return this.view(term, isLarge ? TOP_LEVELS : Number.POSITIVE_INFINITY);
  }

  /** What is left of `budget` after a unit for each symbol above a variable; it stops counting below zero. */
  private spend(term: Term, budget: number): number {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return budget;
    let left = budget - 1;
    for (let i = 0, n = terms.arity(term); i < n && left >= 0; i++) left = this.spend(terms.arg(term, i), left);
    return left;
  }

  private view(term: Term, levels: number): Term {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return term;
    if (!terms.has(term, FLEXIBLE | OPEN_LAMBDA) && terms.depth(term) <= levels + 1) return term;
    const head = terms.head(term);
    if (kindOf(head) === VARIABLE || levels === 0 || (head === LAM && this.mayContract(term))) return this.anything;
    for (let i = 0; i < terms.arity(term); i++) terms.push(this.view(terms.arg(term, i), levels - 1));
    return terms.build(head, terms.arity(term));
  }

  /** Whether some instance of an abstraction might be an η-redex. */
  private mayContract(abstraction: Term): boolean {
    const { terms } = this;
    let body = abstraction;
    while (terms.head(body) === LAM) body = terms.arg(body, 0);
    if (kindOf(terms.head(body)) === VARIABLE) return true;
    if (terms.arity(body) === 0) return false;
    const last = terms.head(terms.arg(body, terms.arity(body) - 1));
    return last === LAM || kindOf(last) === VARIABLE || kindOf(last) === BOUND;
  }
}

/** A ground term is a single symbol to the tree, known by its `nameless`, so its depth costs nothing. */
export function isGround(terms: Terms, term: Term): boolean {
  return !terms.has(term, VARIABLES | SLOTS);
}

/** Whether two terms have the same symbol at the top, and as many arguments. */
export function sameHead(terms: Terms, a: Term, b: Term): boolean {
  const head = terms.head(a);
  const other = terms.head(b);
  return (
    (head === other || (kindOf(head) === PARAMETER && kindOf(other) === PARAMETER)) && terms.arity(a) === terms.arity(b)
  );
}
