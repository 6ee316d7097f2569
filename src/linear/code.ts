import type { Get } from "../backward/code.js";
import type { Constant } from "../lf/expr.js";
import type { Term } from "../terms/terms.js";

/**
 * Linear formulas, compiled as in section 4 of Cervesato's paper and then put in normal form. In a clause, `&` becomes
 * `⊕` and goes to the top, so a clause is a list of rules, and `<T>` is the empty one. In a goal, `&` goes to the top
 * too, so a goal is a list of branches, and `<T>` is again the empty one.
 *
 *     c : (a X & b X) o- ({y} h y -o p X y & q) <- r
 * becomes
 *     c = ∃X. a X ≐ α ⊗ G ⊗ !r  ⊕  ∃X. b X ≐ α ⊗ G ⊗ !r      G = (∀y. h y ⊸ p X y) & (∀y. h y ⊸ q)
 *
 * A compound hypothesis is a *label*, applied to the variables that it captures. Equal formulas have one label.
 */
export interface Rule {
  /** Nothing for a rule of a hypothesis, or that of the query. */
  readonly constant: Constant | undefined;
  /** The names of its variables. Those that its label captured come first. */
  readonly names: readonly string[];
  readonly head: Term;
  readonly equations: readonly Get[];
  /** In the order in which they are solved. */
  readonly premises: readonly Premise[];
  /** What its proof does to the constant or the hypothesis: it applies it to terms and premises, and projects. */
  readonly spine: readonly (Term | Premise | "<fst>" | "<snd>")[];
}

/** `⊗ G`, or `⊗ !G` if it is not linear. Each branch has to use the same resources. */
export interface Premise {
  readonly isLinear: boolean;
  readonly branches: readonly Branch[];
}

export interface Branch {
  readonly binders: readonly Binder[];
  readonly atom: Term;
}

export interface Binder {
  /** An atom or a label. */
  readonly hypothesis: Term;
  readonly isLinear: boolean;
  /** The variable that receives the parameter, or -1 if no term mentions it. */
  readonly cell: number;
}

/**
 * What proved an atom. A derivation is a list of these: each comes before those of its premises, in their order and in
 * that of their branches.
 */
export interface Step {
  /** Nothing for an atomic hypothesis. */
  readonly rule: Rule | undefined;
  /** The place of the hypothesis among all the binders in scope, outermost first, or `SIGNATURE`. */
  readonly binder: number;
}

export const SIGNATURE = -1;
