import { type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import type { Filled, Hole, Outline, Step } from "./outlines.js";
import type { Arc } from "./size-change.js";

/** What is known of one ground term and another: nothing, that it contains it, or that it does so properly. */
type Order = 0 | 1 | 2;
const UNRELATED = 0;
const CONTAINS = 1;
const EXCEEDS = 2;

/** The subterm order between the ground holes of a step. */
export class Subterms {
  /** What holds between the holes of an outline in all its members, such as that a parser leaves part of its input. */
  private readonly invariants = new Map<Outline, Order[][]>();

  /** Assumes everything, and withdraws what a step does not preserve. `given` are the outlines of unit clauses. */
  constructor(
    private readonly terms: Terms,
    steps: readonly Step[],
    given: ReadonlySet<Outline>,
  ) {
    for (const { outline } of steps.map(({ conclusion }) => conclusion)) {
      if (given.has(outline) || this.invariants.has(outline)) continue;
      const row = (a: Hole): Order[] =>
        outline.holes.map((b) => (a !== b && a.ground && b.ground ? EXCEEDS : UNRELATED));
      this.invariants.set(outline, outline.holes.map(row));
    }
    for (let changed = true; changed; ) {
      changed = false;
      for (const step of steps) {
        const { outline, fillers } = step.conclusion;
        for (const [i, row] of (this.invariants.get(outline) ?? []).entries()) {
          if (row.every((order) => order === UNRELATED)) continue;
          const below = this.below(step, fillers[i]);
          for (const [j, order] of row.entries()) {
            row[j] = Math.min(order, below.get(fillers[j]) ?? UNRELATED) as Order;
            changed ||= row[j] < order;
          }
        }
      }
    }
  }

  /** The ground holes that shrink from `premise` to the conclusion, and of those that `mayGrow`, the ones that do. */
  arcs(step: Step, premise: Filled, mayShrink: (hole: Hole) => boolean, mayGrow: (hole: Hole) => boolean): Arc[] {
    const { conclusion } = step;
    const arcs: Arc[] = [];
    const compare = (larger: Filled, smaller: Filled, counts: (hole: Hole) => boolean): Arc[] =>
      larger.outline.holes.flatMap((hole, i) => {
        if (!counts(hole)) return [];
        const below = this.below(step, larger.fillers[i]);
        return smaller.outline.holes.flatMap((other, j): Arc[] => {
          const order = counts(other) && below.get(smaller.fillers[j]);
          return order ? [[i, j, order === EXCEEDS]] : [];
        });
      });
    arcs.push(...compare(premise, conclusion, mayShrink));
    for (const [j, i, strict] of compare(conclusion, premise, mayGrow)) arcs.push([~i, ~j, strict]);
    return arcs;
  }

  contains(step: Step, larger: Term, smaller: Term): boolean {
    return this.below(step, larger).has(smaller);
  }

  /** The terms that `top` is known to contain, by its own form and by the invariants of the premises. */
  private below({ premises }: Step, top: Term): Map<Term, Order> {
    const { terms } = this;
    const found = new Map<Term, Order>();
    const pending: [Term, Order][] = [[top, CONTAINS]];
    for (const [term, order] of pending) {
      if (order <= (found.get(term) ?? UNRELATED)) continue;
      found.set(term, order);
      if (terms.has(term, VARIABLES)) for (const arg of terms.args(term)) pending.push([arg, EXCEEDS]);
      for (const { outline, fillers } of premises) {
        for (const [i, row] of (this.invariants.get(outline) ?? []).entries()) {
          if (fillers[i] !== term) continue;
          for (const [j, next] of row.entries()) if (next) pending.push([fillers[j], Math.max(order, next) as Order]);
        }
      }
    }
    return found;
  }
}
