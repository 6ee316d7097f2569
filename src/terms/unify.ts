import { bodyOf, lambdas } from "./binders.js";
import { Bindings } from "./bindings.js";
import { isHolds } from "./operators.js";
import { intersect, invert, type Outcome } from "./patterns.js";
import { impose, type Solver } from "./solving.js";
import { EQUATION, indexOf, kindOf, LAM, PARAMETER, VARIABLE } from "./symbol.js";
import { NONE, type Term, VARIABLES } from "./terms.js";

const CAREFREE = 64;

/**
 * Higher-order pattern unification with the occurs check. First-order equations are solved in place, frame
 * against frame; the rest are resolved first. An equation outside the fragment joins `constraints`, and so
 * does a condition that has to wait.
 *
 * A failed call leaves bindings behind: `undo` to a mark.
 */
export class Unifier extends Bindings implements Solver {
  unifications = 0;
  failedUnifications = 0;
  private stamp = 0;
  /** Nodes that the present call may still visit before it starts to look out for sharing. */
  private carefree = 0;

  /** Extends the substitution to a most general unifier of the two terms, and wakes the constraints. */
  unify(left: Term, leftFrame: number, right: Term, rightFrame: number): boolean {
    this.unifications++;
    this.carefree = CAREFREE;
    this.stamp = this.terms.memo.stamp();
    if (this.solve(left, leftFrame, right, rightFrame) && (this.constraints.length === 0 || this.wake())) return true;
    this.failedUnifications++;
    return false;
  }

  /** The same for the two sides of an `EQUATION`. */
  impose(equation: Term, frame: number): boolean {
    return this.unify(this.terms.arg(equation, 0), frame, this.terms.arg(equation, 1), frame);
  }

  /** Tries the constraints again, until none of them has changed. */
  private wake(): boolean {
    const { terms } = this;
    for (;;) {
      const stale = this.constraints.find((equation) => this.resolve(equation, 0) !== equation);
      if (stale === undefined) return true;
      this.setConstraints(this.constraints.filter((equation) => equation !== stale));
      this.stamp = terms.memo.stamp();
      if (!this.solve(terms.arg(stale, 0), 0, terms.arg(stale, 1), 0)) return false;
    }
  }

  /** An equation, or a condition on numbers and strings. */
  private solve(left: Term, leftFrame: number, right: Term, rightFrame: number): boolean {
    if (isHolds(this.terms, right)) return impose(this, this.resolve(left, leftFrame));
    return this.equate(left, leftFrame, right, rightFrame);
  }

  identify(left: Term, right: Term): boolean {
    this.stamp = this.terms.memo.stamp();
    return this.equate(left, 0, right, 0);
  }

  private equate(left: Term, leftFrame: number, right: Term, rightFrame: number): boolean {
    const { terms } = this;
    let t = left;
    let f = leftFrame;
    let u = right;
    let g = rightFrame;
    for (;;) {
      if (!terms.has(t, VARIABLES) && !terms.has(u, VARIABLES)) return t === u;
      if (t === u && f === g) return true;
      const head = terms.head(t);
      const otherHead = terms.head(u);
      const cell = kindOf(head) === VARIABLE && terms.arity(t) === 0 ? f + indexOf(head) : -1;
      if (cell >= 0 && this.values[cell] !== NONE) {
        t = this.values[cell] as Term;
        f = this.frames[cell];
        continue;
      }
      const other = kindOf(otherHead) === VARIABLE && terms.arity(u) === 0 ? g + indexOf(otherHead) : -1;
      if (other >= 0 && this.values[other] !== NONE) {
        u = this.values[other] as Term;
        g = this.frames[other];
        continue;
      }
      if (cell >= 0 && cell === other) return true;
      if (cell >= 0 || other >= 0) {
        const outcome =
          cell >= 0 && (other < 0 || this.yields(cell, other)) ? this.bind(cell, u, g) : this.bind(other, t, f);
        return outcome === "stuck" ? this.equateResolved(t, f, u, g) : outcome === "solved";
      }
      if (kindOf(head) === VARIABLE || kindOf(otherHead) === VARIABLE || (head === LAM) !== (otherHead === LAM)) {
        return this.equateResolved(t, f, u, g);
      }
      const arity = terms.arity(t);
      if (head !== otherHead || arity !== terms.arity(u)) return false;
      if (arity === 0) return true;
      if (arity > 1 && --this.carefree < 0 && this.seen(t, f, u, g)) return true;
      for (let i = 0; i < arity - 1; i++) if (!this.equate(terms.arg(t, i), f, terms.arg(u, i), g)) return false;
      t = terms.arg(t, arity - 1);
      u = terms.arg(u, arity - 1);
    }
  }

  /** Whether this call has already equated the pair. The two entries of the memo vouch for each other. */
  private seen(t: Term, f: number, u: Term, g: number): boolean {
    const { memo } = this.terms;
    if (memo.get(this.stamp, t, f) === u && memo.get(this.stamp, -t, f) === g + 1) return true;
    memo.set(this.stamp, t, f, u);
    memo.set(this.stamp, -t, f, g + 1);
    return false;
  }

  /** Of two variables, the one with the wider scope, or else the younger, is bound to the other. */
  private yields(cell: number, other: number): boolean {
    return this.levels[cell] === this.levels[other] ? cell > other : this.levels[cell] > this.levels[other];
  }

  private bind(cell: number, term: Term, frame: number): Outcome {
    const outcome = this.admit(cell, term, frame, 0, this.terms.has(term, VARIABLES) ? this.terms.memo.stamp() : 0);
    if (outcome === "solved") this.assign(cell, term, frame);
    return outcome;
  }

  /** The occurs and scope checks, lowering variables to the level of `cell`. An applied variable is `stuck`. */
  private admit(cell: number, root: Term, rootFrame: number, rootDepth: number, stamp: number): Outcome {
    const { terms } = this;
    const level = this.levels[cell];
    let term = root;
    let frame = rootFrame;
    let depth = rootDepth;
    for (;;) {
      if (!terms.has(term, VARIABLES))
        return terms.loose(term) > depth || terms.parameters(term) > level ? "failed" : "solved";
      const head = terms.head(term);
      const arity = terms.arity(term);
      if (kindOf(head) === VARIABLE) {
        if (arity > 0) return "stuck";
        const other = frame + indexOf(head);
        if (other === cell) return "failed";
        if (this.values[other] === NONE) {
          if (this.levels[other] > level) this.lower(other, level);
          return "solved";
        }
        term = this.values[other] as Term;
        frame = this.frames[other];
        continue;
      }
      if (terms.loose(term) > depth) return "stuck";
      if (kindOf(head) === PARAMETER && indexOf(head) >= level) return "failed";
      if (head === LAM) depth++;
      if (arity > 1 && --this.carefree < 0) {
        if (terms.memo.get(stamp, term, frame)) return "solved";
        terms.memo.set(stamp, term, frame, 1);
      }
      for (let i = 0; i < arity - 1; i++) {
        const outcome = this.admit(cell, terms.arg(term, i), frame, depth, stamp);
        if (outcome !== "solved") return outcome;
      }
      term = terms.arg(term, arity - 1);
    }
  }

  /** The higher-order cases: η, and a flexible side. */
  private equateResolved(left: Term, leftFrame: number, right: Term, rightFrame: number): boolean {
    const { terms } = this;
    let t = this.resolve(left, leftFrame);
    let u = this.resolve(right, rightFrame);
    if (t === u) return true;
    if (!terms.has(t, VARIABLES) && !terms.has(u, VARIABLES)) return false;
    while (terms.head(t) === LAM || terms.head(u) === LAM) {
      t = bodyOf(terms, t);
      u = bodyOf(terms, u);
    }
    const head = terms.head(t);
    const otherHead = terms.head(u);
    const flexible = kindOf(head) === VARIABLE;
    const otherFlexible = kindOf(otherHead) === VARIABLE;
    if (!flexible && !otherFlexible) return this.equate(t, 0, u, 0);
    if (!flexible || (otherFlexible && this.yields(indexOf(otherHead), indexOf(head)))) [t, u] = [u, t];

    const before = this.mark();
    let outcome = head === otherHead ? intersect(this, t, u) : invert(this, t, u);
    // Pruning may have made progress, and then the equation is worth another look.
    if (outcome === "stuck" && this.mark() !== before) return this.equateResolved(t, 0, u, 0);
    if (outcome === "stuck" && flexible && otherFlexible && head !== otherHead) outcome = invert(this, u, t);
    if (outcome === "stuck") this.postpone(t, u);
    return outcome !== "failed";
  }

  postpone(left: Term, right: Term): void {
    const { terms } = this;
    const binders = Math.max(terms.loose(left), terms.loose(right));
    const equation = terms.app(EQUATION, [lambdas(terms, binders, left), lambdas(terms, binders, right)]);
    if (!this.constraints.includes(equation)) this.setConstraints([...this.constraints, equation]);
  }
}
