import type { Constant } from "../lf/expr.js";
import type { Sym } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";

/**
 * Compiled formulas. Goals and hypotheses are terms, so that they can be compared and stored like any other:
 * an atom stands for itself, and a compound formula is a *label*, applied to the variables that it captures.
 *
 *     of/lam : of (lam E) (A => B) <- ({x} of x A -> of (E x) B)
 * becomes
 *     of/lam    = ∃E A B. α₁ ≐ lam E ∧ α₂ ≐ A => B ∧ g₁ A E B
 *     g₁ A E B  = ∀x. of x A ⊃ of (E x) B
 *
 * Each piece of code runs in a frame of its own, whose first cells receive what the label captured.
 */
export interface Code {
  readonly captured: number;
  /** The cells of its frame, and their names in the source. */
  readonly names: readonly string[];
  /** What gives the cells that stand for operations their values. See rules/built-ins.ts. */
  readonly conditions: readonly Term[];
}

/** `∃x⃗. α ≐ head ∧ goals`: a constant of the signature, or a compound hypothesis. */
export interface Clause extends Code {
  readonly constant: Constant | undefined;
  readonly head: Term;
  /** None for a ground fact, whose head is compared as it stands. */
  readonly equations: readonly Get[];
  /** The premises in the order that they are solved: the one nearest the head first. */
  readonly goals: readonly Term[];
  /** What runs: those, and whatever an engine puts between them. */
  readonly body: readonly Term[];
  /** The arguments of its proof. The proof of goal `i` is the variable `names.length + i`. */
  readonly spine: readonly Term[];
}

/** `∀x⃗. hypotheses ⊃ atom`, with its binders in their order. */
export interface CompoundGoal extends Code {
  readonly binders: readonly Binder[];
  readonly atom: Term;
}

export interface Binder {
  /** The cell that receives the parameter, or -1 if nothing mentions it and it is only a hypothesis. */
  readonly cell: number;
  /** Its type, as a hypothesis, with the code for that unless it is an atom, and the family that it concludes in. */
  readonly hypothesis: Term;
  readonly clause: Clause | undefined;
  readonly family: Sym;
  /** The earlier binder of this goal under which to file the hypothesis, or -1. See machine/context.ts. */
  readonly subject: number;
}

/**
 * A head equation, between `term` and an argument of the goal.
 * - `variable`: the first occurrence of a variable, which takes the argument with no occurs check.
 * - `structure`: a rigid term, whose `parts` meet the argument's if that is rigid too.
 * - `value`: anything else, left to unification.
 */
export interface Get {
  readonly op: "variable" | "structure" | "value";
  readonly position: number;
  readonly term: Term;
  readonly parts: readonly Get[];
  /** For a `value`, the variables that first occur in it. */
  readonly fresh: readonly number[];
}
