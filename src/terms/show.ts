import type { Fixity, Signature } from "../lf/signature.js";
import { bodyOf } from "./binders.js";
import { constantFor, isHolds, relationOf } from "./operators.js";
import { BOUND, EQUATION, indexOf, kindOf, LITERAL, PARAMETER, type Sym } from "./symbol.js";
import type { Term, Terms } from "./terms.js";

/** Listings elide what lies beyond this many symbols of one term. */
const MAX_SYMBOLS = 2000;

/**
 * A search term as text, for listings of rules, clauses and tables: with fixities, and with every argument,
 * since that is what the engines work on. `nameOf` names variables, parameters and local constants.
 */
export function showTerm(
  terms: Terms,
  signature: Signature,
  root: Term,
  nameOf: (head: Sym) => string | undefined = () => undefined,
): string {
  let budget = MAX_SYMBOLS;

  function name(head: Sym, depth: number): string {
    const constant = constantFor(signature, head);
    if (constant) return constant.name;
    if (kindOf(head) === LITERAL) return signature.literals.spelling(terms.pool.literal(indexOf(head)));
    if (kindOf(head) === BOUND) return `x${depth - indexOf(head)}`;
    return nameOf(head) ?? `${kindOf(head) === PARAMETER ? "#" : "X"}${indexOf(head) + 1}`;
  }

  function fixityOf(term: Term): Fixity | undefined {
    const constant = constantFor(signature, terms.head(term));
    const fixity = constant && signature.fixities.get(constant);
    return fixity && terms.arity(term) === (fixity.kind === "infix" ? 2 : 1) ? fixity : undefined;
  }

  function enclosed(term: Term, depth: number): string {
    return terms.arity(term) === 0 ? show(term, depth) : `(${show(term, depth)})`;
  }

  function operand(term: Term, depth: number, outer: Fixity, side: "left" | "right"): string {
    const inner = fixityOf(term);
    const chained = inner === outer && outer.kind === "infix" && outer.associativity === side;
    const tighter = inner ? inner.kind === "infix" && inner.precedence > outer.precedence : !terms.isAbstraction(term);
    return chained || tighter ? show(term, depth) : enclosed(term, depth);
  }

  function show(term: Term, depth: number): string {
    if (budget-- <= 0) return "…";
    if (terms.isAbstraction(term)) return `[x${depth + 1}] ${show(bodyOf(terms, term), depth + 1)}`;
    const args = terms.args(term);
    const relation = terms.head(term) === EQUATION ? "==" : relationOf(terms.head(term));
    if (terms.head(term) === EQUATION && isHolds(terms, args[1])) return show(args[0], depth);
    if (relation) return `${show(args[0], depth)} ${relation === "=z" ? "==" : relation} ${show(args[1], depth)}`;
    const head = name(terms.head(term), depth);
    const fixity = fixityOf(term);
    switch (fixity?.kind) {
      case "infix":
        return `${operand(args[0], depth, fixity, "left")} ${head} ${operand(args[1], depth, fixity, "right")}`;
      case "postfix":
        return `${enclosed(args[0], depth)} ${head}`;
      default:
        return [head, ...args.map((arg) => enclosed(arg, depth))].join(" ");
    }
  }

  return show(root, 0);
}
