import { type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import { append } from "../append.js";
import type { Filled, Hole, Shape, Step } from "./shapes.js";

/** What is known of one ground term and another: nothing, that it contains it, or that it does so properly. */
type Order = 0 | 1 | 2;
const UNRELATED = 0;
const CONTAINS = 1;
const EXCEEDS = 2;

/** A hole of one shape is at least, or strictly more than, a hole of the next. `~i` is hole `i` in reverse order. */
type Arc = readonly [from: number, to: number, strict: boolean];

/** How the holes change from a premise to a conclusion, over one step or several. */
export interface Change {
  readonly from: object;
  readonly to: object;
  readonly arcs: readonly Arc[];
  /** False if it could be repeated for ever without harm. */
  readonly matters: boolean;
}

/** The subterm order between the ground holes of a step. */
export class Subterms {
  /** What holds between the holes of a shape in all its members, such as that a parser leaves part of its input. */
  private readonly invariants = new Map<Shape, Order[][]>();

  /** Assumes everything, and withdraws what a step does not preserve. `given` are the shapes of unit clauses. */
  constructor(
    private readonly terms: Terms,
    steps: readonly Step[],
    given: ReadonlySet<Shape>,
  ) {
    for (const { shape } of steps.map(({ conclusion }) => conclusion)) {
      if (given.has(shape) || this.invariants.has(shape)) continue;
      const row = (a: Hole): Order[] => shape.holes.map((b) => (a !== b && a.ground && b.ground ? EXCEEDS : UNRELATED));
      this.invariants.set(shape, shape.holes.map(row));
    }
    for (let changed = true; changed; ) {
      changed = false;
      for (const step of steps) {
        const { shape, fillers } = step.conclusion;
        for (const [i, row] of (this.invariants.get(shape) ?? []).entries()) {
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
      larger.shape.holes.flatMap((hole, i) => {
        if (!counts(hole)) return [];
        const below = this.below(step, larger.fillers[i]);
        return smaller.shape.holes.flatMap((other, j): Arc[] => {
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
      for (const { shape, fillers } of premises) {
        for (const [i, row] of (this.invariants.get(shape) ?? []).entries()) {
          if (fillers[i] !== term) continue;
          for (const [j, next] of row.entries()) if (next) pending.push([fillers[j], Math.max(order, next) as Order]);
        }
      }
    }
    return found;
  }
}

const MAX_CHANGES = 20_000;

/**
 * The size-change principle of Lee, Jones and Ben-Amram: whether every sequence with enough `changes` that matter strictly
 * changes one quantity in one direction as often as one likes. False, too, if that takes too long to tell.
 */
export function alwaysProgresses(changes: readonly Change[]): boolean {
  const leaving = new Map<object, Change[]>();
  const numbers = new Map<object, number>();
  for (const shape of changes.flatMap(({ from, to }) => [from, to]))
    numbers.set(shape, numbers.get(shape) ?? numbers.size);
  const keyOf = ({ from, to, arcs, matters }: Change): string =>
    `${numbers.get(from)} ${numbers.get(to)} ${matters} ${arcs.map(String).sort().join(" ")}`;
  const closure = new Map(changes.map((change) => [keyOf(change), change]));
  for (const change of closure.values()) append(leaving, change.from, change);
  for (const [key, change] of closure) {
    if (closure.size > MAX_CHANGES) return false;
    const isIdempotent = change.matters && change.from === change.to && keyOf(compose(change, change)) === key;
    if (isIdempotent && !change.arcs.some(([from, to, strict]) => strict && from === to)) return false;
    for (const next of leaving.get(change.to) ?? []) {
      const longer = compose(change, next);
      closure.set(keyOf(longer), longer);
    }
  }
  return true;
}

function compose(first: Change, second: Change): Change {
  const arcs = new Map<string, Arc>();
  for (const [from, middle, strict] of first.arcs) {
    for (const [start, to, alsoStrict] of second.arcs) {
      const key = `${from} ${to}`;
      if (start === middle) arcs.set(key, [from, to, strict || alsoStrict || (arcs.get(key)?.[2] ?? false)]);
    }
  }
  return { from: first.from, to: second.to, arcs: [...arcs.values()], matters: first.matters || second.matters };
}
