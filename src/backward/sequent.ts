import type { Sym } from "../terms/symbol.js";
import { NONE, type Term } from "../terms/terms.js";

/**
 * The binders that a goal lies under, newest first. Binder `i` is the parameter `i`, which is also the proof of its
 * hypothesis.
 */
export interface Context {
  readonly size: number;
  /** The level of the variables made in it: one more than the last binder that terms may mention. */
  readonly level: number;
  readonly hypothesis: Term;
  readonly frame: number;
  readonly family: Sym;
  /** Whether terms may mention the binder. If not, only proofs do. */
  readonly isParameter: boolean;
  /** Missing only in the empty context. */
  readonly older: Context | undefined;
}

/** The family of a binder that offers no hypothesis. */
export const NO_FAMILY = -1 as Sym;

export const EMPTY: Context = {
  size: 0,
  level: 0,
  hypothesis: NONE,
  frame: 0,
  family: NO_FAMILY,
  isParameter: false,
  older: undefined,
};

export function extend(older: Context, hypothesis: Term, frame: number, family: Sym, isParameter: boolean): Context {
  const size = older.size + 1;
  return { size, level: isParameter ? size : older.level, hypothesis, frame, family, isParameter, older };
}

/** `context ⟶ goal`, with the goal read in `frame`. */
export interface Sequent {
  readonly goal: Term;
  readonly frame: number;
  readonly context: Context;
}

/** What is left to prove, first goal first. Lists share their tails and never change. */
export interface Goals extends Sequent {
  /** How many calls enclose it. */
  readonly depth: number;
  readonly rest: Goals | undefined;
}

export function goals(goal: Term, frame: number, context: Context, depth: number, rest: Goals | undefined): Goals {
  return { goal, frame, context, depth, rest };
}

/** The parameters of `context` from `first` on, in increasing order. */
export function parametersFrom(context: Context, first: number): number[] {
  const parameters: number[] = [];
  for (let binder = context; binder.older && binder.size > first; binder = binder.older) {
    if (binder.isParameter) parameters.push(binder.size - 1);
  }
  return parameters.reverse();
}
