import { areNames, closureBody, closureOf } from "./closures.js";
import { variablesOf } from "./inspect.js";
import { BOUND, CLOSURE, indexOf, kindOf, LAM, PARAMETER, type Sym, sym, VARIABLE } from "./symbol.js";
import { NONE, PARAMETERS, type Term, type Terms, VARIABLES } from "./terms.js";

/** A change of some heads, given the number of binders above each. */
interface Rewriting {
  touches(term: Term, depth: number): boolean;
  /** Builds the new node from `head` and the `arity` rewritten arguments just pushed. */
  rebuild(head: Sym, arity: number, depth: number): Term;
}

function rewrite(terms: Terms, root: Term, rewriting: Rewriting): Term {
  const { memo } = terms;
  const stamp = memo.stamp();
  function visit(term: Term, depth: number): Term {
    if (!rewriting.touches(term, depth)) return term;
    const head = terms.head(term);
    if (head === LAM) return lambda(terms, visit(terms.arg(term, 0), depth + 1));
    const shared = terms.branches(term);
    const known = shared ? (memo.get(stamp, term, depth) as Term) : NONE;
    if (known !== NONE) return known;
    const arity = terms.arity(term);
    for (let i = 0; head !== CLOSURE && i < arity; i++) terms.push(visit(terms.arg(term, i), depth));
    const result = head === CLOSURE ? visitClosure(term, depth) : rewriting.rebuild(head, arity, depth);
    if (shared) memo.set(stamp, term, depth, result);
    return result;
  }
  /** A closure stays shut if only its names change, and stay distinct names. */
  function visitClosure(closure: Term, depth: number): Term {
    if (!rewriting.touches(terms.arg(closure, 0), depth)) {
      const parts = terms.args(closure).map((part) => visit(part, depth));
      if (areNames(terms, parts)) return terms.app(CLOSURE, parts);
    }
    return lambda(terms, visit(closureBody(terms, closure), depth + 1));
  }
  return visit(root, 0);
}

/** `λx. body`, η-contracted if it is `λx. M x`. */
export function lambda(terms: Terms, body: Term): Term {
  const arity = terms.arity(body);
  if (arity > 0 && !terms.isAbstraction(body)) {
    const last = terms.arg(body, arity - 1);
    if (terms.head(last) === sym(BOUND, 0) && terms.arity(last) === 0) {
      const fn = terms.app(terms.head(body), terms.args(body).slice(0, -1));
      if (!mentionsIndex(terms, fn, 0)) return shift(terms, fn, -1);
    }
  }
  const closure = closureOf(terms, body);
  if (closure !== NONE) return closure;
  terms.push(body);
  return terms.build(LAM, 1);
}

export function lambdas(terms: Terms, count: number, body: Term): Term {
  let result = body;
  for (let i = 0; i < count; i++) result = lambda(terms, result);
  return result;
}

function mentionsIndex(terms: Terms, root: Term, rootIndex: number): boolean {
  const stamp = terms.memo.stamp();
  function visit(term: Term, index: number): boolean {
    if (terms.loose(term) <= index) return false;
    const head = terms.head(term);
    if (head === sym(BOUND, index) || terms.loose(term) === index + 1) return true;
    if (terms.memo.get(stamp, term, index)) return false;
    terms.memo.set(stamp, term, index, 1);
    return terms.args(term).some((arg) => visit(arg, head === LAM ? index + 1 : index));
  }
  return visit(root, rootIndex);
}

/** Adds `by` to every loose index. */
export function shift(terms: Terms, term: Term, by: number): Term {
  if (by === 0 || terms.loose(term) === 0) return term;
  return rewrite(terms, term, {
    touches: (sub, depth) => terms.loose(sub) > depth,
    rebuild: (head, arity, depth) =>
      terms.build(kindOf(head) === BOUND && indexOf(head) >= depth ? sym(BOUND, indexOf(head) + by) : head, arity),
  });
}

/** The body of `term` read as an abstraction: `M` for `λx. M`, and otherwise `term x`. */
export function bodyOf(terms: Terms, term: Term): Term {
  if (terms.head(term) === LAM) return terms.arg(term, 0);
  if (terms.head(term) === CLOSURE) return closureBody(terms, term);
  return apply(terms, shift(terms, term, 1), [terms.bound(0)]);
}

/** The normal form of `fn args`, by hereditary substitution. It ends because the terms erase well-typed ones. */
export function apply(terms: Terms, fn: Term, args: readonly Term[]): Term {
  if (args.length === 0) return fn;
  let body = fn;
  let taken = 0;
  for (; taken < args.length && terms.isAbstraction(body); taken++) body = bodyOf(terms, body);
  if (taken === 0) return terms.app(terms.head(fn), [...terms.args(fn), ...args]);
  const reduced = rewrite(terms, body, {
    touches: (sub, depth) => terms.loose(sub) > depth,
    rebuild(head, arity, depth) {
      const index = indexOf(head) - depth;
      if (kindOf(head) !== BOUND || index < 0) return terms.build(head, arity);
      if (index >= taken) return terms.build(sym(BOUND, indexOf(head) - taken), arity);
      const spine = terms.pop(arity);
      return apply(terms, shift(terms, args[taken - 1 - index], depth), spine);
    },
  });
  return apply(terms, reduced, args.slice(taken));
}

/** `apply`, where the same call is likely to come again: each rule that opens a binder does so for itself. */
export function applyAgain(terms: Terms, fn: Term, args: readonly Term[]): Term {
  if (args.length !== 1) return apply(terms, fn, args);
  const result = (terms.applications.get(1, fn, args[0]) as Term) || apply(terms, fn, args);
  terms.applications.set(1, fn, args[0], result);
  return result;
}

/** `λx₁ … xₙ. term` over the `count` parameters from `first` on, which are the greatest in the closed `term`. */
export function abstract(terms: Terms, term: Term, first: number, count: number): Term {
  if (count === 0) return term;
  const body = rewrite(terms, term, {
    touches: (sub) => terms.parameters(sub) > first,
    rebuild(head, arity, depth) {
      const index = indexOf(head) - first;
      return terms.build(
        kindOf(head) === PARAMETER && index >= 0 ? sym(BOUND, depth + count - 1 - index) : head,
        arity,
      );
    },
  });
  return lambdas(terms, count, body);
}

export function renameParameters(terms: Terms, term: Term, image: (parameter: number) => number): Term {
  if (!terms.has(term, PARAMETERS)) return term;
  return rewrite(terms, term, {
    touches: (sub) => terms.has(sub, PARAMETERS),
    rebuild: (head, arity) =>
      terms.build(kindOf(head) === PARAMETER ? sym(PARAMETER, image(indexOf(head))) : head, arity),
  });
}

/** Replaces each variable, with its arguments, by `image` of them. */
export function replaceVariables(terms: Terms, term: Term, image: (variable: number, args: Term[]) => Term): Term {
  if (!terms.has(term, VARIABLES)) return term;
  return rewrite(terms, term, {
    touches: (sub) => terms.has(sub, VARIABLES),
    rebuild: (head, arity) =>
      kindOf(head) === VARIABLE ? image(indexOf(head), terms.pop(arity)) : terms.build(head, arity),
  });
}

/** Puts the closed term `value(i)` for each variable `i`. */
export function substitute(terms: Terms, term: Term, value: (variable: number) => Term): Term {
  return replaceVariables(terms, term, (variable, args) => apply(terms, value(variable), args));
}

/** The same, with `index(i)` for each loose index `i` as well. */
export function instantiate(
  terms: Terms,
  term: Term,
  index: (index: number) => Term,
  value: (variable: number) => Term,
): Term {
  return rewrite(terms, term, {
    touches: (sub, depth) => terms.loose(sub) > depth || terms.has(sub, VARIABLES),
    rebuild(head, arity, depth) {
      const isLoose = kindOf(head) === BOUND && indexOf(head) >= depth;
      if (!isLoose && kindOf(head) !== VARIABLE) return terms.build(head, arity);
      const args = terms.pop(arity);
      return apply(terms, isLoose ? index(indexOf(head) - depth) : value(indexOf(head)), args);
    },
  });
}

/** The variant of `term` whose variables are numbered by first occurrence. */
export function canonical(terms: Terms, term: Term): Term {
  const numbers = new Map([...variablesOf(terms, term)].map((variable, number) => [variable, number]));
  return replaceVariables(terms, term, (variable, args) =>
    terms.app(sym(VARIABLE, numbers.get(variable) as number), args),
  );
}

/** Puts `image(h)` for each head `h` that has one. */
export function replaceHeads(terms: Terms, term: Term, image: (head: Sym) => Sym | undefined): Term {
  return rewrite(terms, term, {
    touches: () => true,
    rebuild: (head, arity) => terms.build(image(head) ?? head, arity),
  });
}
