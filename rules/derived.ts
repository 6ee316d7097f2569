import { NONE } from "../src/terms/terms.js";
import { atomic, type Rule } from "./rule.js";
import { type Clause, isGoal } from "./subformulas.js";

/**
 * The big-step rule of a clause: one focusing phase on it, below one uniform phase for each premise.
 *
 *     of/lam : of (lam E) (arr A B) <- ({x} of x A -> of (E x) B).
 * gives
 *     Γ, of #1 A ⟶ of (E #1) B                   ──────────────────
 *     ──────────────────────────      and        of X A ⟶ of X A
 *     Γ ⟶ of (lam E) (arr A B)
 *
 * The goal's rule is the only one that must discharge every hypothesis.
 */
export function derivedRule(clause: Clause): Rule {
  return {
    clause,
    conclusion: atomic(clause.head),
    premises: clause.premises.map((premise, position) => ({ ...premise, position })),
    conditions: clause.conditions,
    guarded: false,
    tracked: false,
    open: !isGoal(clause),
    assumes: clause.hypothesis ?? NONE,
  };
}
