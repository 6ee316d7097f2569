/** Linear forms `c + a₁x₁ + … + aₙxₙ` over unknowns of any kind, which are compared by `===`. */
import type { Rational } from "../lf/expr.js";
import { add, compare, divide, isInteger, multiply, negate, quotient, remainder, sign } from "./rational.js";

export interface Linear<Unknown> {
  readonly constant: Rational;
  /** None is 0. */
  readonly coefficients: ReadonlyMap<Unknown, Rational>;
}

export function constantForm<Unknown>(constant: Rational): Linear<Unknown> {
  return { constant, coefficients: new Map() };
}

export function unknownForm<Unknown>(unknown: Unknown): Linear<Unknown> {
  return { constant: 0, coefficients: new Map([[unknown, 1]]) };
}

/** `left + factor * right` */
export function combine<Unknown>(left: Linear<Unknown>, factor: Rational, right: Linear<Unknown>): Linear<Unknown> {
  const coefficients = new Map(left.coefficients);
  for (const [unknown, coefficient] of right.coefficients) {
    const total = add(coefficients.get(unknown) ?? 0, multiply(factor, coefficient));
    if (total === 0) coefficients.delete(unknown);
    else coefficients.set(unknown, total);
  }
  return { constant: add(left.constant, multiply(factor, right.constant)), coefficients };
}

export function scale<Unknown>(factor: Rational, form: Linear<Unknown>): Linear<Unknown> {
  return combine(constantForm(0), factor, form);
}

/** `form` with `value` for `unknown`. */
export function replace<Unknown>(form: Linear<Unknown>, unknown: Unknown, value: Linear<Unknown>): Linear<Unknown> {
  const coefficient = form.coefficients.get(unknown);
  return coefficient === undefined ? form : combine(form, coefficient, combine(value, -1, unknownForm(unknown)));
}

export interface Solving<Unknown> {
  /** Whether an unknown may be given a value. By default each may; one that may not stands for any number at all. */
  readonly isFlexible?: (unknown: Unknown) => boolean;
  /** Makes a new unknown. Give it to solve over the integers, where all coefficients are integers. */
  readonly freshInteger?: () => Unknown;
}

/**
 * The most general solution of `form = 0`, or nothing if there is none. No value mentions an unknown that is solved.
 * Of several unknowns that would do, the first in `form` is solved for.
 */
export function solveLinear<Unknown>(
  form: Linear<Unknown>,
  { isFlexible = () => true, freshInteger }: Solving<Unknown> = {},
): Map<Unknown, Linear<Unknown>> | undefined {
  const solution = new Map<Unknown, Linear<Unknown>>();
  const made = new Set<Unknown>();
  const assign = (unknown: Unknown, value: Linear<Unknown>): void => {
    for (const [other, earlier] of solution) solution.set(other, replace(earlier, unknown, value));
    if (!made.has(unknown)) solution.set(unknown, value);
  };
  for (let rest = form; ; ) {
    const flexible = [...rest.coefficients].filter(([unknown]) => made.has(unknown) || isFlexible(unknown));
    if (flexible.length === 0) return rest.constant === 0 && rest.coefficients.size === 0 ? solution : undefined;
    const [unknown, pivot] = freshInteger ? flexible.reduce(smaller) : flexible[0];
    const value = combine(unknownForm(unknown), divide(-1, pivot) as Rational, rest);
    if (!freshInteger || [value.constant, ...value.coefficients.values()].every(isInteger)) {
      assign(unknown, value);
      return solution;
    }
    if (flexible.every(([, coefficient]) => remainder(coefficient, pivot) === 0)) return undefined;
    // A step of Euclid's algorithm: with x = t - Σ (aᵢ div a) xᵢ, each aᵢ gives way to its remainder.
    const fresh = freshInteger();
    made.add(fresh);
    let step = unknownForm(fresh);
    for (const [other, coefficient] of flexible) {
      if (other !== unknown) step = combine(step, negate(quotient(coefficient, pivot) as Rational), unknownForm(other));
    }
    assign(unknown, step);
    rest = replace(rest, unknown, step);
  }
}

function smaller<Entry extends readonly [unknown, Rational]>(first: Entry, second: Entry): Entry {
  const size = ([, coefficient]: Entry): Rational => multiply(sign(coefficient), coefficient);
  return compare(size(second), size(first)) < 0 ? second : first;
}
