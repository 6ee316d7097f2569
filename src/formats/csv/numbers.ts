/** Numbers as the cells of a table have them. */
import { readNumber } from "../../arithmetic/numerals.js";
import { fraction, isInteger, MAX_DIGITS, partsOf, tooManyDigits } from "../../arithmetic/rational.js";
import type { Rational } from "../../lf/expr.js";

const DECIMAL = /^([-+~−]?)(?=[.,]?\d)(\d*)(?:([.,])(\d*))?(?:e([-+]?\d+))?$/i;
const GROUPED = /^\D?[1-9]\d{0,2},\d{3}$/;

/** The value of a part of `text`, if that is a few digits with no sign but a minus. */
export function smallInteger(text: string, start: number, end: number): number | undefined {
  const first = start < end && text.charCodeAt(start) === 0x2d ? start + 1 : start;
  if (first === end || end - first > 15) return undefined;
  let value = 0;
  for (let at = first; at < end; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
  }
  return first > start ? 0 - value : value;
}

/** Reads the numbers of one table. */
export class Numbers {
  /** For each column, the first cell that has a decimal point or comma. */
  private readonly marked: ({ readonly mark: string; readonly cell: string } | undefined)[] = [];

  /** `separator` is the table's; rows that a program holds have none. */
  constructor(private readonly separator: string | undefined) {}

  /** The value of a cell, or else what is wrong with it. */
  read(cell: string, column: number, integers: boolean): Rational | string {
    const [, sign, whole, mark, places = "", exponent] = DECIMAL.exec(cell) ?? [];
    const doubt = mark && this.doubt(cell, mark, column);
    if (doubt) return doubt;
    const written = whole === undefined ? cell : `${sign && sign !== "+" ? "-" : ""}0${whole}${places && `.${places}`}`;
    const digits = readNumber(written);
    if (digits === undefined) {
      return `is no ${integers ? "integer, such as 42 or -3" : "number, such as 42, -3, 12.5, 2e6 or 1/3"}`;
    }
    const value = exponent === undefined ? digits : scaled(digits, Number(exponent));
    return integers && !isInteger(value) ? "is no integer" : value;
  }

  private doubt(cell: string, mark: string, column: number): string | undefined {
    const { separator = "," } = this;
    if (mark === "," && (separator === "," || (separator !== ";" && GROUPED.test(cell)))) {
      return "has a comma that could mark decimals or thousands; write a decimal point, and no mark for thousands";
    }
    this.marked[column] ??= { mark, cell };
    const first = this.marked[column];
    if (first.mark === mark) return undefined;
    return `has another decimal mark than ${first.cell} above it; keep to one, and write no mark for thousands`;
  }
}

function scaled(value: Rational, exponent: number): Rational {
  if (Math.abs(exponent) > MAX_DIGITS) throw tooManyDigits();
  const { numerator, denominator } = partsOf(value);
  const scale = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? fraction(numerator, denominator * scale) : fraction(numerator * scale, denominator);
}
