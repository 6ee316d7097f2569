import type { Constant } from "../../lf/expr.js";
import { type Atom, application, type Binder, type Term } from "./hohh.js";

export interface Equation {
  readonly variable: Binder;
  readonly value: Term;
  /** Whether plain unification can solve it. */
  readonly isPattern: boolean;
}

/** An atom, and the equations to be solved with it, in order. */
export interface Flat {
  readonly atom: Atom;
  readonly equations: readonly Equation[];
}

/**
 * Moves out of atoms the two kinds of term that Elpi 1.16 gets wrong: a term outside the pattern fragment, which it
 * cannot prune, and an abstraction in a clause's head, whose variable it confuses with a parameter of the goal.
 *
 *     conc (cur F) (x\ lam y\ M (pair x y))
 * becomes
 *     conc (cur F) E__2 :- E__2 = (x\ lam y\ E__1 x y), equate E__1 (x\ y\ M (pair x y))
 */
export class Flattener {
  private count = 0;

  /** Numbers the variables from 1 again, for a new clause. */
  restart(): void {
    this.count = 0;
  }

  flatten(atom: Atom, place: "head" | "goal"): Flat {
    const patterns: Equation[] = [];
    const others: Equation[] = [];
    const bound = new Set<Constant | Binder>();

    const visit = (term: Term, isExposed: boolean): Term => {
      if (term.tag === "abstraction") {
        bound.add(term.binder);
        const value = { ...term, body: visit(term.body, false) };
        return isExposed ? application(this.define(value, true, patterns)) : value;
      }
      if (term.args.length === 0) return term;
      if (!term.beyondPatterns) return { ...term, args: term.args.map((arg) => visit(arg, isExposed)) };
      const binders = [...headsOf(term)].filter((head): head is Binder => bound.has(head));
      const value = binders.reduceRight<Term>((body, binder) => ({ tag: "abstraction", binder, body }), term);
      return application(
        this.define(value, false, others),
        binders.map((binder) => application(binder)),
      );
    };

    const args = atom.args.map((arg) => visit(arg, place === "head"));
    return { atom: { ...atom, args }, equations: patterns.concat(others) };
  }

  /** No variable of a translated clause has two underscores in its name. */
  private define(value: Term, isPattern: boolean, equations: Equation[]): Binder {
    const variable: Binder = { tag: "binder", name: `E__${++this.count}` };
    equations.push({ variable, value, isPattern });
    return variable;
  }
}

function headsOf(term: Term, found: Set<Constant | Binder> = new Set()): Set<Constant | Binder> {
  if (term.tag === "abstraction") return headsOf(term.body, found);
  found.add(term.head);
  for (const arg of term.args) headsOf(arg, found);
  return found;
}
