import type { Terms } from "../../terms/terms.js";
import type { Relation } from "../store/relation.js";
import type { Sequence } from "../store/sequence.js";
import type { Tally } from "../store/tally.js";

/** A computation that yields whenever its caller may want to pause. */
export type Pausable = Generator<void, void, void>;

/** A way to apply rules to facts. The loops decide which facts, and know nothing else of it. */
export interface Join {
  /** Applies the rules that have no premise. */
  start(): Pausable;
  /**
   * Draws every conclusion that has one of the facts numbered `from … to` as a premise, facts of F before that premise,
   * and facts of F or Fₙ after it. If it returns a computation, that has the rest to do.
   */
  apply(sequence: Sequence, from: number, to: number): Pausable | undefined;
  /** Lets a conclusion that it has held back into the store, and says whether there was one. */
  release(): boolean;
  /** Tries again the subsumptions on which it gave up, unless the store does so. */
  reconsider?(): Pausable;
}

/** Two joins with different rules, as one. */
export function together(first: Join, second: Join): Join {
  function* inTurn(one: Pausable | undefined, other: () => Pausable | undefined): Pausable {
    if (one) yield* one;
    yield* other() ?? [];
  }
  return {
    start: () => inTurn(first.start(), () => second.start()),
    apply(sequence, from, to): Pausable | undefined {
      const unfinished = first.apply(sequence, from, to);
      return unfinished ? inTurn(unfinished, () => second.apply(sequence, from, to)) : second.apply(sequence, from, to);
    },
    release: () => first.release() || second.release(),
    reconsider: () => inTurn(first.reconsider?.(), () => second.reconsider?.()),
  };
}

/** Units of work for an attempt to use a fact, for a conclusion, and for each step of `Terms.effort`. */
export const ATTEMPT = 0.5;
export const CONCLUSION = 1.5;
export const STEP = 1 / 16;

/** Counts the work of the joins, and says when they are to pause. */
export class Meter {
  private limit = 0;
  private watched: Relation | undefined;
  /** The `effort` up to which work has been counted. */
  private charged = 0;

  constructor(
    private readonly terms: Terms,
    private readonly tally: Tally,
  ) {}

  /** Allows about `work` units, or until `watched` has its `wanted` facts or is full. */
  allow(work: number, watched: Relation | undefined): void {
    this.limit = this.tally.spent + work;
    this.watched = watched;
    this.charged = this.terms.effort;
  }

  get left(): number {
    return this.limit - this.tally.spent;
  }

  get mustPause(): boolean {
    const { watched } = this;
    return this.left <= 0 || (watched !== undefined && (watched.live >= watched.wanted || watched.isFull));
  }

  /** Counts the work that another search has just done for the joins, its effort included. */
  add(work: number): void {
    this.tally.spent += work;
    this.charged = this.terms.effort;
  }

  /** Counts some work, with the effort since last time, and says whether to pause. */
  charge(work = ATTEMPT): boolean {
    const { effort } = this.terms;
    this.tally.spent += work + (effort - this.charged) * STEP;
    this.charged = effort;
    return this.mustPause;
  }
}
