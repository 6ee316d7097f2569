import type { Sequent } from "../../../indexing/subsumption.js";
import { type Premise, parametersIn } from "../../../rules/subformulas.js";
import { abstract, renameParameters } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { Memo } from "../../terms/ints.js";
import { TUPLE } from "../../terms/symbol.js";
import { PARAMETERS, type Term, type Terms } from "../../terms/terms.js";
import { Unifier } from "../../terms/unify.js";

/**
 * One application of a rule, built up premise by premise. Saturation runs it forwards from facts, and the replay of a
 * proof runs it again.
 *
 * The parameters below `base` are in scope, and those from `base` on are the premises' own. The variables of the rule
 * have level `base`, and those of a fact may mention its premise's parameters too. So unification itself enforces the
 * eigenvariable condition.
 */
export class Inference {
  readonly unifier: Unifier;
  /** The frame of the rule's variables. */
  frame = 0;
  base = 0;
  private readonly moved = new Memo();

  constructor(readonly terms: Terms) {
    this.unifier = new Unifier(terms);
  }

  /** Starts afresh on a rule with so many `variables`. Frame 0 gets the `outer` variables, with their `levels`. */
  begin(variables: number, base = 0, outer = 0, levels?: readonly number[]): void {
    this.unifier.undo(0);
    this.unifier.allocate(outer, base, levels);
    this.base = base;
    this.frame = this.unifier.allocate(variables, base);
  }

  /** A term of the rule, with its parameters moved above those in scope. */
  scoped(term: Term): Term {
    const { terms, base, moved } = this;
    if (base === 0 || !terms.has(term, PARAMETERS)) return term;
    const result = (moved.get(1, term, base) as Term) || renameParameters(terms, term, (own) => base + own);
    moved.set(1, term, base, result);
    return result;
  }

  /** A term of the rule as it now stands, in frame 0. */
  instance(term: Term): Term {
    return this.unifier.resolve(this.scoped(term), this.frame);
  }

  /** Unifies a premise with the conclusion of a fact. Returns the frame of the fact, or -1. */
  meet(premise: Premise, fact: Sequent): number {
    const { unifier } = this;
    const frame = unifier.allocate(fact.variables, this.base + parametersIn(this.terms, premise));
    const fits = unifier.unify(this.scoped(premise.atom), this.frame, fact.atom, frame);
    return fits && this.impose(fact.constraints, frame) ? frame : -1;
  }

  /** Takes on a set of equations. */
  impose(equations: Term, frame: number): boolean {
    const { terms } = this;
    for (let i = 0, n = terms.arity(equations); i < n; i++)
      if (!this.unifier.impose(terms.arg(equations, i), frame)) return false;
    return true;
  }

  /** Takes on some conditions of the rule. */
  require(conditions: readonly Term[]): boolean {
    const { unifier, frame } = this;
    for (const one of conditions) if (!unifier.impose(one, frame)) return false;
    return true;
  }

  /** Makes the constraints hold for all values of the premises' own parameters, which go out of scope here. */
  closeConstraints(premises: readonly Premise[]): boolean {
    const { terms, unifier, base } = this;
    const equations = unifier.constraints;
    if (equations.length === 0) return true;
    const count = premises.reduce((most, premise) => Math.max(most, parametersIn(terms, premise)), 0);
    if (count === 0) return true;
    const own = Array.from({ length: count }, (_, i) => terms.parameter(base + i));
    for (const cell of variablesOf(terms, unifier.resolve(terms.app(TUPLE, equations), 0))) {
      if (unifier.levels[cell] > base) unifier.assign(cell, terms.app(unifier.fresh(base), own), 0);
    }
    unifier.setConstraints([]);
    return equations.every((equation) => {
      const [left, right] = terms.args(equation).map((side) => abstract(terms, unifier.resolve(side, 0), base, count));
      return unifier.unify(left, 0, right, 0);
    });
  }

  /** The set of the constraints, in the numbering that is under way. */
  numberedConstraints(): Term {
    const { terms, unifier } = this;
    for (const equation of unifier.constraints) terms.push(unifier.renumber(equation, 0));
    return terms.buildSet(unifier.constraints.length);
  }
}
