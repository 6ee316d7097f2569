/**
 * Arithmetic in search terms. Unification and indexing never see an operation, since each is moved out of its atom and
 * into a *condition* (rules/built-ins.ts). A condition is an equation, so it waits like any other constraint:
 *
 *     X < Y + 1      is      EQUATION (< X (+ Y 1) rule) HOLDS
 */
import { operate } from "../arithmetic/operations.js";
import type { Comparison, Constant, Operator, Value } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { fold } from "../lf/traverse.js";
import { literalIn, literalTerm } from "./literals.js";
import { CONSTANT, EQUATION, FIRST_OPERATOR, HOLDS, indexOf, kindOf, LAM, LOCAL, type Sym, sym } from "./symbol.js";
import { NONE, type Term, type Terms } from "./terms.js";

/** `==` is between numbers or strings; `=z` is the same, with only integers for solutions. */
export type Relation = Comparison | "==" | "=z" | "!=";

const OPERATORS: readonly Operator[] = ["~", "+", "-", "*", "/", "div", "rem", "++"];
export const DIVISIONS: readonly Operator[] = ["/", "div", "rem"];
const RELATIONS: readonly Relation[] = ["<", "<=", ">", ">=", "==", "=z", "!="];

export function operatorSym(operator: Operator): Sym {
  return sym(LOCAL, FIRST_OPERATOR + OPERATORS.indexOf(operator));
}

export function operatorOf(head: Sym): Operator | undefined {
  const place = indexOf(head) - FIRST_OPERATOR;
  return kindOf(head) === LOCAL && place >= 0 && place < OPERATORS.length ? OPERATORS[place] : undefined;
}

/** The constant that a head stands for, if it is one or an operator. */
export function constantFor(signature: Signature, head: Sym): Constant | undefined {
  const operator = operatorOf(head);
  return kindOf(head) === CONSTANT ? signature.constant(indexOf(head)) : operator && signature.primitives.get(operator);
}

export function relationOf(head: Sym): Relation | undefined {
  const place = indexOf(head) - FIRST_OPERATOR - OPERATORS.length;
  return kindOf(head) === LOCAL && place >= 0 && place < RELATIONS.length ? RELATIONS[place] : undefined;
}

export function isEquality(relation: Relation | undefined): relation is "==" | "=z" {
  return relation === "==" || relation === "=z";
}

/**
 * What a condition says. One that divides names its `rule`, for the warning about a division by zero. Any other does not,
 * so that it is the same condition whichever rule it came from.
 */
export function relate(terms: Terms, relation: Relation, left: Term, right: Term, rule: Term): Term {
  const head = sym(LOCAL, FIRST_OPERATOR + OPERATORS.length + RELATIONS.indexOf(relation));
  const divides = [left, right].some((side) => hasOperation(terms, side, DIVISIONS));
  return terms.app(head, [left, right, divides ? rule : terms.emptySet]);
}

export function condition(terms: Terms, related: Term): Term {
  return terms.app(EQUATION, [related, terms.app(HOLDS, [])]);
}

/** Whether the right side of an equation shows it to be a condition, perhaps under some binders. */
export function isHolds(terms: Terms, right: Term): boolean {
  let body = right;
  while (terms.head(body) === LAM) body = terms.arg(body, 0);
  return terms.head(body) === HOLDS;
}

export function valueIn(terms: Terms, term: Term): Value | undefined {
  return literalIn(terms, term) as Value | undefined;
}

/** An operation, or its value if the operands are literals. `NONE` for a division by zero. */
export function operation(terms: Terms, operator: Operator, operands: readonly Term[]): Term {
  const [left, right] = operands.map((operand) => valueIn(terms, operand));
  if (right === 0 && DIVISIONS.includes(operator)) return NONE;
  if (left === undefined || (right === undefined && operands.length > 1)) {
    return terms.app(operatorSym(operator), operands);
  }
  return literalTerm(terms, operate(operator, left, right ?? 0) as Value);
}

/** An expression, with each operation on literals carried out. `NONE` if one divides by zero. */
export function reduced(terms: Terms, expression: Term): Term {
  const operator = operatorOf(terms.head(expression));
  if (!operator) return expression;
  const operands = terms.args(expression).map((operand) => reduced(terms, operand));
  return operands.includes(NONE) ? NONE : operation(terms, operator, operands);
}

export function hasOperation(terms: Terms, root: Term, among = OPERATORS): boolean {
  return fold<Term, boolean>(
    root,
    (term) => terms.args(term),
    (term, below) => among.includes(operatorOf(terms.head(term)) as Operator) || below.includes(true),
  );
}
