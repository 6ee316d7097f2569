import { type Constant, type Expr, familyOf, pi } from "./expr.js";
import { familiesOf } from "./linear.js";
import type { Signature } from "./signature.js";
import { apply } from "./substitute.js";

/*
 * In LF a defined family equals its body. To Twelf's search and its mode checker it is a predicate of its own, whose
 * clauses are those that conclude in it as they were written. They read a type *folded*: with such families left at
 * the heads of its atoms.
 *
 *     sum = [a] [b] [c] pf (a + b == c).      sum/z : sum z N N.    % a clause of sum, and not of pf
 */

/** The declared family that a family stands for. */
export function underlying(family: Constant): Constant {
  let body = family.definition;
  while (body?.tag === "lam") body = body.body;
  return (body && familyOf(body)) ?? family;
}

/** The clauses that, folded, conclude in `family` and are no facts. */
export function rulesOf(signature: Signature, family: Constant): Constant[] {
  return signature
    .rulesOf(underlying(family))
    .filter((rule) => familiesOf(signature.folded(rule).type).includes(family));
}

/** A folded type as depth-first search reads it: of the defined families, only `signature.predicates` stay. */
export function withPredicates(signature: Signature, type: Expr): Expr {
  if (type.tag === "pi") {
    return pi(type.name, withPredicates(signature, type.domain), withPredicates(signature, type.body));
  }
  const family = familyOf(type);
  const unfolds = type.tag === "root" && family?.definition && !signature.predicates.has(family);
  return unfolds ? apply(family.definition, type.args) : type;
}

/** Whether the clauses of the family that `family` stands for are shared out among several predicates. */
export function isDivided(signature: Signature, family: Constant): boolean {
  return [...signature.predicates].some((predicate) => underlying(predicate) === underlying(family));
}

/** The clauses of a predicate, in order, each with its type as depth-first search reads it. */
export function clausesOfPredicate(signature: Signature, predicate: Constant): [clause: Constant, type: Expr][] {
  return signature.clausesOf(underlying(predicate)).flatMap((clause): [Constant, Expr][] => {
    const folded = signature.folded(clause).type;
    const type = folded === clause.type ? folded : withPredicates(signature, folded);
    return familyOf(type) === predicate ? [[clause, type]] : [];
  });
}
