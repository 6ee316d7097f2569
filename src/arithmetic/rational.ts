/** Exact arithmetic. Safe integers stay plain numbers, so the usual case allocates nothing. */
import type { Fraction, Rational } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";

/** The most digits of a numerator or a denominator. Past it, every function here throws a `SizeError`. */
export const MAX_DIGITS = 20_000;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Working out the exact bound takes a moment, so it waits for a number of this size. */
const LARGE = 1n << 4096n;
let bound: bigint | undefined;

function magnitude(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

function gcd(left: bigint, right: bigint): bigint {
  let [a, b] = [magnitude(left), magnitude(right)];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

function checkSize(size: bigint): void {
  if (size < LARGE) return;
  bound ??= 10n ** BigInt(MAX_DIGITS);
  if (size >= bound) throw tooManyDigits();
}

export function tooManyDigits(): SizeError {
  return new SizeError(`a number is too large: the limit on its size is ${MAX_DIGITS.toLocaleString("en-US")} digits`);
}

/** The parts have no common factor, and the denominator is positive. */
function reduced(numerator: bigint, denominator: bigint): Rational {
  const size = magnitude(numerator);
  if (size === 0n || (denominator === 1n && size <= MAX_SAFE)) return Number(numerator);
  checkSize(size);
  checkSize(denominator);
  return { numerator, denominator };
}

/** The denominator is not 0. */
export function fraction(numerator: bigint, denominator = 1n): Rational {
  const divisor = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
  return reduced(numerator / divisor, denominator / divisor);
}

export function partsOf(value: Rational): Fraction {
  return typeof value === "number" ? { numerator: BigInt(value), denominator: 1n } : value;
}

export function isInteger(value: Rational): boolean {
  return typeof value === "number" || value.denominator === 1n;
}

export function sign(value: Rational): number {
  return typeof value === "number" ? Math.sign(value) : value.numerator < 0n ? -1 : 1;
}

export function negate(value: Rational): Rational {
  return typeof value === "number" ? 0 - value : { numerator: -value.numerator, denominator: value.denominator };
}

/** As in Knuth's 4.5.1, common factors are sought among the operands, one of which is usually small. */
export function add(left: Rational, right: Rational): Rational {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left + right)) return left + right;
  const [{ numerator: a, denominator: b }, { numerator: c, denominator: d }] = [partsOf(left), partsOf(right)];
  const common = gcd(b, d);
  const total = a * (d / common) + c * (b / common);
  const shared = gcd(total, common);
  return reduced(total / shared, (b / common) * (d / shared));
}

export function subtract(left: Rational, right: Rational): Rational {
  return add(left, negate(right));
}

export function multiply(left: Rational, right: Rational): Rational {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left * right)) {
    return left * right + 0;
  }
  const [{ numerator: a, denominator: b }, { numerator: c, denominator: d }] = [partsOf(left), partsOf(right)];
  const [first, second] = [gcd(a, d), gcd(c, b)];
  return reduced((a / first) * (c / second), (b / second) * (d / first));
}

/** Nothing for a divisor of 0, as for `quotient` and `remainder`. */
export function divide(left: Rational, right: Rational): Rational | undefined {
  if (right === 0) return undefined;
  if (typeof left === "number" && typeof right === "number" && left % right === 0) return left / right + 0;
  const { numerator, denominator } = partsOf(right);
  return multiply(left, reduced(numerator < 0n ? -denominator : denominator, magnitude(numerator)));
}

/** It truncates towards zero. */
export function quotient(left: Rational, right: Rational): Rational | undefined {
  if (right === 0) return undefined;
  if (typeof left === "number" && typeof right === "number") return (left - (left % right)) / right + 0;
  const [{ numerator: a, denominator: b }, { numerator: c, denominator: d }] = [partsOf(left), partsOf(right)];
  return reduced((a * d) / (b * c), 1n);
}

/** What `quotient` leaves. It has the sign of `left`. */
export function remainder(left: Rational, right: Rational): Rational | undefined {
  if (typeof left === "number" && typeof right === "number" && right !== 0) return (left % right) + 0;
  const times = quotient(left, right);
  return times === undefined ? undefined : subtract(left, multiply(times, right));
}

/** The sign of `left - right`. */
export function compare(left: Rational, right: Rational): number {
  if (typeof left === "number" && typeof right === "number") return left < right ? -1 : left > right ? 1 : 0;
  const [{ numerator: a, denominator: b }, { numerator: c, denominator: d }] = [partsOf(left), partsOf(right)];
  const [first, second] = [a * d, c * b];
  return first < second ? -1 : first > second ? 1 : 0;
}
