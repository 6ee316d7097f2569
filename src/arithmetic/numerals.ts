/** Numbers as text. */
import type { Rational, Value } from "../lf/expr.js";
import { fraction, MAX_DIGITS, partsOf, tooManyDigits } from "./rational.js";

const NUMERAL = /^([-~]?)(\d+)(?:([./])(\d+))?$/;
/** So many digits always make a safe integer. */
const SAFE_DIGITS = 15;

/** Reads `42`, `-3`, `~3`, `12.5` and `1/3`. Nothing for any other text, or for a denominator of 0. */
export function readNumber(text: string): Rational | undefined {
  const [, minus, whole, mark, rest = ""] = NUMERAL.exec(text) ?? [];
  if (whole === undefined) return undefined;
  if (!mark && whole.length <= SAFE_DIGITS) return minus ? 0 - Number(whole) : Number(whole);
  // A denominator of 2ⁿ makes n decimal places.
  if (whole.length > MAX_DIGITS || rest.length > 4 * MAX_DIGITS) throw tooManyDigits();
  const numerator = BigInt(mark === "." ? whole + rest : whole);
  const denominator = mark === "/" ? BigInt(rest) : 10n ** BigInt(rest.length);
  return denominator === 0n ? undefined : fraction(minus ? -numerator : numerator, denominator);
}

/** As Twelf writes it: `~4`, `325/4`. */
export function twelfNumeral(value: Rational): string {
  const { numerator, denominator } = partsOf(value);
  return `${numerator}`.replace("-", "~") + (denominator === 1n ? "" : `/${denominator}`);
}

/** `-3`, `12.5` or, with no finite decimal, `1/3`. */
export function plainNumeral(value: Rational): string {
  if (typeof value === "number") return `${value}`;
  const { numerator, denominator } = value;
  if (denominator === 1n) return `${numerator}`;
  // A finite decimal has fewer places than its denominator has bits.
  const places = denominator.toString(2).length;
  const scale = 10n ** BigInt(places);
  if (scale % denominator !== 0n) return `${numerator}/${denominator}`;
  const digits = `${(numerator < 0n ? -numerator : numerator) * (scale / denominator)}`.padStart(places + 1, "0");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return `${numerator < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places, end)}`;
}

/** A value with no LF quoting. */
export function plainValue(value: Value): string {
  return typeof value === "string" ? value : plainNumeral(value);
}
