import { substitute } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { mix } from "../../terms/ints.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Context } from "./context.js";

/**
 * What a tracked demand asks: for which values of its variables does `context ⟶ atom` hold, given the `equations`?
 *
 *     of #1 X₂, of #2 X₂ ⊢ ?of (app #1 #2) X₁
 *
 * has the templates `of #1 _` and `of #2 _` in its context, and the `wiring` [1, 1]. Variables are numbered by first
 * occurrence, in the atom first. Parameters keep the names that they had where the question was asked.
 */
export interface Question {
  readonly atom: Term;
  readonly context: Context;
  /** The variable that stands in each hole of the context. */
  readonly wiring: readonly number[];
  /** A set of equations outside the pattern fragment. */
  readonly equations: Term;
  readonly variables: number;
  /** For each variable, the first parameter that it may not mention; nothing if each may mention all. */
  readonly levels: readonly number[] | undefined;
  /** Parameters are numbered below this. */
  readonly parameters: number;
  /** See `hypothesesOf`. */
  hypotheses: readonly Term[] | undefined;
}

/** A hash that variants share, whatever their equations and the order of their hypotheses. */
export function hashOf(terms: Terms, { atom, context }: Question): number {
  return mix(mix(0, terms.nameless(atom)), context.hash) & 0x3fffffff;
}

/** The hypotheses, by their places, over the question's variables. Most questions never need them. */
export function hypothesesOf(terms: Terms, question: Question): readonly Term[] {
  const { context, wiring } = question;
  let first = 0;
  question.hypotheses ??= context.members().map(({ template, holes }) => {
    const hypothesis = substitute(terms, template, (hole) => terms.variable(wiring[first + hole]));
    first += holes;
    return hypothesis;
  });
  return question.hypotheses;
}

/** Whether no instance of `value` can mention a parameter from `level` on, given the levels of its variables. */
export function isWithinLevel(terms: Terms, value: Term, level: number, levels: Question["levels"]): boolean {
  const isNarrow = (variable: number): boolean => levels !== undefined && levels[variable] <= level;
  return terms.parameters(value) <= level && [...variablesOf(terms, value)].every(isNarrow);
}

export function sameMembers<T>(left: readonly T[] | undefined, right: readonly T[] | undefined): boolean {
  if (left === right) return true;
  if (!left || !right || left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}

/** Whether two questions are the same to the letter. */
export function isSame(left: Question, right: Question): boolean {
  return (
    left.atom === right.atom &&
    left.equations === right.equations &&
    (left.context === right.context || sameMembers(left.context.members(), right.context.members())) &&
    sameMembers(left.wiring, right.wiring) &&
    sameMembers(left.levels, right.levels)
  );
}
