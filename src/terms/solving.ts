/**
 * Decides conditions as far as their variables are known, and solves equations for the rest.
 *
 * Linear equations are solved together. Invariant: one that waits is a *row* `X == a Y + b Z + c`, whose *pivot* `X`
 * occurs in no other row. So a variable is bound as soon as the rows determine it.
 */
import { combine, constantForm, type Linear, replace, scale, unknownForm } from "../arithmetic/linear.js";
import { holds } from "../arithmetic/operations.js";
import { divide, isInteger } from "../arithmetic/rational.js";
import { solveWords, type Word, word } from "../arithmetic/words.js";
import type { Comparison, Rational } from "../lf/expr.js";
import { bodyOf } from "./binders.js";
import { isVariable } from "./inspect.js";
import { literalTerm } from "./literals.js";
import { isEquality, operatorOf, operatorSym, reduced, relationOf, valueIn } from "./operators.js";
import { HOLDS, kindOf, VARIABLE } from "./symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "./terms.js";

/** What solving needs of a unifier. All terms are in frame 0. */
export interface Solver {
  readonly terms: Terms;
  readonly constraints: readonly Term[];
  setConstraints(constraints: readonly Term[]): void;
  resolve(term: Term, frame: number): Term;
  /** Unifies two terms, and wakes nothing. */
  identify(left: Term, right: Term): boolean;
  postpone(left: Term, right: Term): void;
}

type Outcome = boolean | "waits";

/** Takes on what a condition says. False if that can have no proof, whatever its variables come to be. */
export function impose(solver: Solver, said: Term): boolean {
  const { terms } = solver;
  let related = solver.resolve(said, 0);
  while (terms.isAbstraction(related)) related = bodyOf(terms, related);
  const relation = relationOf(terms.head(related));
  const [left, right] = [reduced(terms, terms.arg(related, 0)), reduced(terms, terms.arg(related, 1))];
  if (left === NONE || right === NONE) {
    terms.dividers.add(terms.head(terms.arg(related, 2)));
    return false;
  }
  const outcome = isEquality(relation)
    ? equate(solver, related, left, right)
    : relation === "!="
      ? differ(terms, left, right)
      : compare(terms, relation as Comparison, left, right);
  if (outcome !== "waits") return outcome;
  // What is left open by a parameter stays open, and so is not evident.
  if (!terms.has(left, VARIABLES) && !terms.has(right, VARIABLES)) return false;
  solver.postpone(terms.app(terms.head(related), [left, right, terms.arg(related, 2)]), terms.app(HOLDS, []));
  return true;
}

function compare(terms: Terms, comparison: Comparison, left: Term, right: Term): Outcome {
  const [first, second] = [valueIn(terms, left), valueIn(terms, right)];
  if (first !== undefined && second !== undefined) return holds(comparison, first, second);
  if (isText(terms, left) || isText(terms, right)) return "waits";
  const gap = difference(terms, left, right);
  return gap.coefficients.size === 0 ? holds(comparison, gap.constant, 0) : "waits";
}

/** Whether two terms clash somewhere. */
function differ(terms: Terms, first: Term, second: Term): Outcome {
  const pairs: [Term, Term][] = [[first, second]];
  const seen = new Set<string>();
  for (const [left, right] of pairs) {
    if (left === right || seen.size === seen.add(`${left} ${right}`).size) continue;
    if (terms.isAbstraction(left) || terms.isAbstraction(right)) {
      pairs.push([bodyOf(terms, left), bodyOf(terms, right)]);
    } else if (isValue(terms, left) || isValue(terms, right)) {
      if (compare(terms, "<", left, right) === true || compare(terms, ">", left, right) === true) return true;
    } else if (terms.isRigid(left) && terms.isRigid(right)) {
      if (terms.head(left) !== terms.head(right)) return true;
      for (const [i, arg] of terms.args(left).entries()) pairs.push([arg, terms.arg(right, i)]);
    }
  }
  return first === second ? false : "waits";
}

function equate(solver: Solver, related: Term, left: Term, right: Term): Outcome {
  const { terms } = solver;
  if (!operatorOf(terms.head(left)) && !operatorOf(terms.head(right))) return solver.identify(left, right);
  if (isText(terms, left) || isText(terms, right)) return equateTexts(solver, left, right);
  let form = difference(terms, left, right);
  const rows = isOverVariables(terms, form) && form.coefficients.size > 1 ? rowsOf(solver) : [];
  for (const { pivot, value } of rows) form = replace(form, pivot, value);

  const open = [...form.coefficients.keys()].filter((unknown) => terms.has(unknown, VARIABLES));
  if (open.length === 0) return form.coefficients.size === 0 && form.constant === 0;
  if (open.some((unknown) => terms.isRigid(unknown))) return "waits";
  const pivot = open.find((unknown) => rows.every(({ value }) => !value.coefficients.has(unknown))) ?? open[0];
  const value = combine(unknownForm(pivot), divide(-1, form.coefficients.get(pivot) as Rational) as Rational, form);
  const sum = sumOf(terms, value);
  if (open.length === 1 || isVariable(terms, sum)) {
    const isWhole = [value.constant, ...value.coefficients.values()].every(isInteger);
    return (isWhole || relationOf(terms.head(related)) !== "=z") && solver.identify(pivot, sum);
  }
  if (!isOverVariables(terms, form)) return "waits";
  const outdated = rows.filter((row) => row.value.coefficients.has(pivot)).map(({ equation }) => equation);
  solver.setConstraints(solver.constraints.filter((equation) => !outdated.includes(equation)));
  solver.postpone(terms.app(terms.head(related), [pivot, sum, terms.arg(related, 2)]), terms.app(HOLDS, []));
  return outdated.every((equation) => impose(solver, terms.arg(equation, 0)));
}

interface Row {
  readonly equation: Term;
  readonly pivot: Term;
  readonly value: Linear<Term>;
}

/** One with a variable that has been bound is left out: it is about to be woken, and imposed again. */
function rowsOf(solver: Solver): Row[] {
  const { terms } = solver;
  return solver.constraints.flatMap((equation) => {
    const related = terms.arg(equation, 0);
    if (!isEquality(relationOf(terms.head(related))) || solver.resolve(related, 0) !== related) return [];
    const [pivot, sum] = terms.args(related);
    const value = isVariable(terms, pivot) && !isText(terms, sum) && formOf(terms, sum);
    return value && isOverVariables(terms, value) ? [{ equation, pivot, value }] : [];
  });
}

function isOverVariables(terms: Terms, { coefficients }: Linear<Term>): boolean {
  return [...coefficients.keys()].every((unknown) => isVariable(terms, unknown));
}

function difference(terms: Terms, left: Term, right: Term): Linear<Term> {
  return combine(formOf(terms, left), -1, formOf(terms, right));
}

/** A reduced expression as a linear form. Whatever is not linear is an unknown of its own. */
function formOf(terms: Terms, expression: Term): Linear<Term> {
  const literal = valueIn(terms, expression);
  if (literal !== undefined) return constantForm(literal as Rational);
  const operator = operatorOf(terms.head(expression));
  const [left, right] = operator ? terms.args(expression).map((operand) => formOf(terms, operand)) : [];
  const isFixed = ({ coefficients }: Linear<Term>): boolean => coefficients.size === 0;
  terms.effort += 4;
  if (operator === "~") return scale(-1, left);
  if (operator === "+" || operator === "-") return combine(left, operator === "+" ? 1 : -1, right);
  if (operator === "*" && isFixed(left)) return scale(left.constant, right);
  if (operator === "*" && isFixed(right)) return scale(right.constant, left);
  const inverse = operator === "/" && isFixed(right) ? divide(1, right.constant) : undefined;
  return inverse === undefined ? unknownForm(expression) : scale(inverse, left);
}

/** The same term for equal forms. */
function sumOf(terms: Terms, { constant, coefficients }: Linear<Term>): Term {
  const parts = [...coefficients]
    .sort(([a], [b]) => a - b)
    .map(([unknown, by]) => (by === 1 ? unknown : terms.app(operatorSym("*"), [literalTerm(terms, by), unknown])));
  if (constant !== 0 || parts.length === 0) parts.push(literalTerm(terms, constant));
  return parts.reduce((sum, part) => terms.app(operatorSym("+"), [sum, part]));
}

/** It waits if there are several ways to split a text. */
function equateTexts(solver: Solver, left: Term, right: Term): Outcome {
  const { terms } = solver;
  const wordOf = (term: Term): Word<Term> => {
    if (operatorOf(terms.head(term))) return word(terms.args(term).flatMap(wordOf));
    return word([(valueIn(terms, term) as string | undefined) ?? term]);
  };
  const termOf = (pieces: Word<Term>): Term =>
    (pieces.length > 0 ? pieces : [""])
      .map((piece) => (typeof piece === "string" ? literalTerm(terms, piece) : piece))
      .reduce((joined, piece) => terms.app(operatorSym("++"), [joined, piece]));
  const solutions = solveWords(wordOf(left), wordOf(right), (piece) => kindOf(terms.head(piece)) === VARIABLE);
  if (typeof solutions === "string") return "waits";
  const [first, second] = solutions;
  if (!first) return false;
  const values = Array.from(first, ([unknown, pieces]) => [unknown, termOf(pieces)]);
  if (second || values.some(([, value]) => operatorOf(terms.head(value)) && terms.has(value, VARIABLES)))
    return "waits";
  return values.every(([unknown, value]) => solver.identify(unknown, value));
}

function isValue(terms: Terms, term: Term): boolean {
  return valueIn(terms, term) !== undefined || operatorOf(terms.head(term)) !== undefined;
}

function isText(terms: Terms, term: Term): boolean {
  return typeof valueIn(terms, term) === "string" || operatorOf(terms.head(term)) === "++";
}
