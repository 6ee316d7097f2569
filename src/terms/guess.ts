import { bodyOf, lambda, lambdas, shift } from "./binders.js";
import { BOUND, indexOf, kindOf, PARAMETER, type Sym, sym } from "./symbol.js";
import { NONE, type Term, type Terms } from "./terms.js";
import type { Unifier } from "./unify.js";

/**
 * Looks for *some* solution of the constraints, where they are known to have one and any will do. It tries the
 * likeliest values for the head of `F M⃗ = N`, and leaves all as it was if none works.
 *
 * `frozen` has the constants that stand for variables, each with how many of its arguments are only its scope.
 * `F a = c a` then comes of `F` itself having become `c`.
 */
export function guessSolution(unifier: Unifier, frozen: ReadonlyMap<Sym, number>): boolean {
  const { terms, constraints } = unifier;
  if (constraints.length === 0) return true;
  const mark = unifier.mark();
  for (const equation of constraints) {
    let [flexible, other] = terms.args(equation);
    while (terms.isAbstraction(flexible) || terms.isAbstraction(other)) {
      [flexible, other] = [bodyOf(terms, flexible), bodyOf(terms, other)];
    }
    if (terms.isRigid(flexible) || terms.arity(flexible) === 0) [flexible, other] = [other, flexible];
    if (terms.isRigid(flexible)) continue;
    for (const value of valuesFor(terms, terms.args(flexible), other, frozen)) {
      if (unifier.unify(terms.app(terms.head(flexible), []), 0, value, 0) && !unifier.constraints.includes(equation)) {
        if (guessSolution(unifier, frozen)) return true;
      }
      unifier.undo(mark);
    }
  }
  return false;
}

function valuesFor(terms: Terms, args: readonly Term[], other: Term, frozen: ReadonlyMap<Sym, number>): Set<Term> {
  const values = new Set<Term>();
  const isName = (arg: Term): boolean => terms.arity(arg) === 0 && [BOUND, PARAMETER].includes(kindOf(terms.head(arg)));
  const before = terms.arity(other) - args.length;
  // Terms have no types here, and a name or an abstraction may well have another type than our argument.
  const fits = (arg: Term, i: number): boolean => {
    const part = terms.arg(other, before + i);
    return arg === part || terms.isAbstraction(arg) || !(isName(part) || terms.isAbstraction(part));
  };
  if (before >= (frozen.get(terms.head(other)) ?? Number.POSITIVE_INFINITY) && args.every(fits))
    values.add(terms.app(terms.head(other), terms.args(other).slice(0, before)));
  for (const used of [args.map((arg) => (isName(arg) ? arg : NONE)), args]) {
    const body = abstracted(terms, other, used, 0);
    if (body !== NONE) values.add(lambdas(terms, args.length, body));
  }
  return values;
}

/** `term` with a bound variable for each occurrence of one of `args`; `NONE` if some other index is loose in it. */
function abstracted(terms: Terms, term: Term, args: readonly Term[], depth: number): Term {
  const indexFor = (part: Term): number => {
    const position = args.findIndex((arg) => arg !== NONE && shift(terms, arg, depth) === part);
    return position < 0 ? -1 : depth + args.length - 1 - position;
  };
  if (indexFor(term) >= 0) return terms.bound(indexFor(term));
  if (terms.isAbstraction(term)) {
    const body = abstracted(terms, bodyOf(terms, term), args, depth + 1);
    return body && lambda(terms, body);
  }
  const head = terms.head(term);
  const parts = terms.args(term).map((part) => abstracted(terms, part, args, depth));
  if (parts.includes(NONE)) return NONE;
  const index = indexFor(terms.app(head, []));
  if (index >= 0) return terms.app(sym(BOUND, index), parts);
  return kindOf(head) === BOUND && indexOf(head) >= depth ? NONE : terms.app(head, parts);
}
