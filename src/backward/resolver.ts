import { isVariable } from "../terms/inspect.js";
import { indexOf, kindOf, LOCAL, VARIABLE } from "../terms/symbol.js";
import { FLEXIBLE, NONE, type Term, VARIABLES } from "../terms/terms.js";
import { Unifier } from "../terms/unify.js";
import type { Clause, Code, CompoundGoal, Get } from "./code.js";
import type { Program } from "./program.js";
import { type Context, extend, type Goals, goals, type Sequent } from "./sequent.js";

/** The deterministic steps of backward search: opening a compound goal, and meeting an atom with a clause's head. */
export class Resolver extends Unifier {
  /** The frame of the term that `follow` last returned. */
  private followed = 0;

  constructor(readonly program: Program) {
    super(program.terms);
  }

  /** From `Γ ⟶ ∀x⃗. H⃗ ⊃ P` to `Γ, x⃗, H⃗ ⟶ P`. Redexes in `P` are reduced here, once for all clauses. */
  open(first: Goals): Goals {
    const { terms } = this;
    let { goal, frame, context } = first;
    if (kindOf(terms.head(goal)) === LOCAL) {
      const code = this.program.goal(terms.head(goal)) as CompoundGoal;
      const own = this.allocate(code.names.length, context.level);
      this.capture(code, own, goal, frame);
      for (const { cell, hypothesis, family } of code.binders) {
        if (cell >= 0) this.assign(own + cell, terms.parameter(context.size), 0);
        context = extend(context, hypothesis, own, family, cell >= 0);
      }
      goal = code.atom;
      frame = own;
    } else if (!terms.has(goal, FLEXIBLE)) {
      return first;
    }
    return terms.has(goal, FLEXIBLE)
      ? goals(this.resolve(goal, frame), 0, context, first.depth, first.rest)
      : goals(goal, frame, context, first.depth, first.rest);
  }

  /** The clauses that may fit an atom, by its most selective argument. */
  candidates({ goal, frame }: Sequent): readonly Clause[] {
    const { terms } = this;
    const procedure = this.program.procedure(terms.head(goal));
    let best = procedure.clauses;
    for (let i = 0, n = terms.arity(goal); i < n && best.length > 1; i++) {
      const clauses = procedure.candidates(i, this.follow(terms.arg(goal, i), frame));
      if (clauses.length < best.length) best = clauses;
    }
    return best;
  }

  /** The index for hypotheses: whether the newest of `binder` is an atom whose first argument rules it out. */
  clashes({ hypothesis, frame: own }: Context, { goal, frame }: Sequent): boolean {
    const { terms } = this;
    if (terms.head(hypothesis) !== terms.head(goal) || terms.arity(goal) === 0) return false;
    const left = this.follow(terms.arg(hypothesis, 0), own);
    const right = this.follow(terms.arg(goal, 0), frame);
    return terms.head(left) !== terms.head(right) && terms.isRigid(left) && terms.isRigid(right);
  }

  /** Solves the head equations of `clause`, whose variables are the new cells at `own`. */
  meetClause(clause: Clause, own: number, { goal, frame }: Sequent): boolean {
    if (clause.equations.length > 0) return this.getAll(clause.equations, own, goal, frame);
    for (let i = 0, n = this.terms.arity(goal); i < n; i++) {
      if (!this.meetGround(this.terms.arg(clause.head, i), this.terms.arg(goal, i), frame)) return false;
    }
    return true;
  }

  /** The same for the newest hypothesis of `binder`, whose code is `clause` unless it is an atom. */
  meetHypothesis(binder: Context, clause: Clause | undefined, own: number, atom: Sequent): boolean {
    if (!clause) return this.unify(binder.hypothesis, binder.frame, atom.goal, atom.frame);
    this.capture(clause, own, binder.hypothesis, binder.frame);
    return this.meetClause(clause, own, atom);
  }

  /** Unifies `arg` with a term that has no variables and no parameters. */
  private meetGround(ground: Term, arg: Term, frame: number): boolean {
    const { terms } = this;
    const value = this.follow(arg, frame);
    if (!terms.has(value, VARIABLES)) return value === ground;
    if (!isVariable(terms, value) || this.constraints.length > 0) return this.unify(ground, 0, value, this.followed);
    this.assign(this.followed + indexOf(terms.head(value)), ground, 0);
    return true;
  }

  private capture(code: Code, own: number, closure: Term, frame: number): void {
    for (let i = 0; i < code.captured; i++) {
      const value = this.follow(this.terms.arg(closure, i), frame);
      this.assign(own + i, value, this.followed);
    }
  }

  private getAll(equations: readonly Get[], own: number, term: Term, frame: number): boolean {
    for (let i = 0; i < equations.length; i++) {
      const equation = equations[i];
      if (!this.get(equation, own, this.terms.arg(term, equation.position), frame)) return false;
    }
    return true;
  }

  private get({ op, term, parts }: Get, own: number, arg: Term, argFrame: number): boolean {
    const { terms } = this;
    const value = this.follow(arg, argFrame);
    const frame = this.followed;
    if (op === "variable") {
      this.assign(own + indexOf(terms.head(term)), value, frame);
      return true;
    }
    if (op === "value" || !terms.isRigid(value)) return this.unify(term, own, value, frame);
    return terms.head(value) === terms.head(term) && this.getAll(parts, own, value, frame);
  }

  /** `start`, or what it is bound to if it is a variable. */
  follow(start: Term, startFrame: number): Term {
    const { terms } = this;
    let term = start;
    let frame = startFrame;
    while (kindOf(terms.head(term)) === VARIABLE && terms.arity(term) === 0) {
      const cell = frame + indexOf(terms.head(term));
      if (this.values[cell] === NONE) break;
      term = this.values[cell] as Term;
      frame = this.frames[cell];
    }
    this.followed = frame;
    return term;
  }
}
