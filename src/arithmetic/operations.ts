/** What the built-in operators and comparisons do to values. The operands are well typed. */
import type { Comparison, Operator, Rational, Value } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import { add, compare, divide, multiply, negate, quotient, remainder, subtract } from "./rational.js";

/** The most UTF-16 units in a string that `++` or λProlog's `^` makes. */
export const MAX_JOINED = 32_768;

export function join(left: string, right: string): string {
  if (left.length + right.length <= MAX_JOINED) return left + right;
  const limit = MAX_JOINED.toLocaleString("en-US");
  throw new SizeError(`a string is too long: the limit on a joined one is ${limit} characters`);
}

const ON_NUMBERS = { "~": negate, "+": add, "-": subtract, "*": multiply, "/": divide, div: quotient, rem: remainder };

/** Nothing for a division by zero. `~` ignores `right`. */
export function operate(operator: Operator, left: Value, right: Value): Value | undefined {
  if (operator === "++") return join(left as string, right as string);
  return ON_NUMBERS[operator](left as Rational, right as Rational);
}

/** -1, 0 or 1, for two numbers or two strings. */
export function order(left: Value, right: Value): number {
  return typeof left === "string" ? orderByCodePoint(left, right as string) : compare(left, right as Rational);
}

export function holds(comparison: Comparison, left: Value, right: Value): boolean {
  const sign = order(left, right);
  if (sign === 0) return comparison === "<=" || comparison === ">=";
  return sign < 0 === (comparison === "<" || comparison === "<=");
}

/** JavaScript's `<` goes by UTF-16 unit, which puts an emoji before U+FFFD. */
function orderByCodePoint(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left.codePointAt(at) === right.codePointAt(at)) at++;
  return Math.sign((left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1));
}
