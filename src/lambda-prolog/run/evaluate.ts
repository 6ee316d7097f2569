/** The value of an expression, for `is` and the comparisons. */

import { plainValue } from "../../arithmetic/numerals.js";
import { join, order } from "../../arithmetic/operations.js";
import {
  add,
  fraction,
  multiply,
  negate,
  partsOf,
  quotient,
  remainder,
  sign,
  subtract,
} from "../../arithmetic/rational.js";
import type { Rational, Value } from "../../lf/expr.js";
import { SizeError } from "../../lf/limit.js";
import { uncurried } from "../../lf/simple-type.js";
import { grouped } from "../../syntax/counts.js";
import { literalTerm } from "../../terms/literals.js";
import { CONSTANT, indexOf, kindOf, LITERAL, type Sym, sym, VARIABLE } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Module } from "../modules/link.js";
import { pervasives } from "../modules/pervasives.js";
import { ProgramError, type Site } from "../site.js";
import type { Constant } from "../symbols.js";
import { realText } from "../syntax/print.js";

/** Integers are exact, and reals have single precision. */
export type Datum = Value | { readonly real: number };

/** Terms as some engine holds them. A head that is negative is a variable's. */
export interface Reader<T> {
  readonly terms: Terms;
  headOf(term: T): number;
  argumentsOf(term: T): readonly T[];
}

/** It gives nothing where it is undefined. */
type Operation = (a: never, b: never, c: never) => Datum | undefined;

type Real = Extract<Datum, { real: number }>;

function isReal(datum: Datum): datum is Real {
  return typeof datum === "object" && "real" in datum;
}

function real(value: number): Real | undefined {
  return Number.isFinite(Math.fround(value)) ? { real: Math.fround(value) + 0 } : undefined;
}

const onReal = (apply: (a: number, b: number) => number) => (a: Real, b?: Real) => real(apply(a.real, b?.real ?? 0));
const rounding = (round: (a: number) => number) => (a: Real) => fraction(BigInt(round(a.real)));
const overloaded =
  (exact: (a: Rational, b: Rational) => Rational, inexact: (a: number, b: number) => number) =>
  (a: Rational | Real, b: Rational | Real) =>
    isReal(a) ? onReal(inexact)(a, b as Real) : exact(a, b as Rational);

const OPERATIONS: Readonly<Record<string, Operation>> = {
  "+": overloaded(add, (a, b) => a + b),
  "-": overloaded(subtract, (a, b) => a - b),
  "*": overloaded(multiply, (a, b) => a * b),
  "~": overloaded(negate, (a) => -a),
  abs: overloaded((a) => (sign(a) < 0 ? negate(a) : a), Math.abs),
  div: quotient,
  mod: remainder,
  "/": onReal((a, b) => a / b),
  sqrt: onReal(Math.sqrt),
  sin: onReal(Math.sin),
  cos: onReal(Math.cos),
  arctan: onReal(Math.atan),
  ln: onReal(Math.log),
  rabs: onReal(Math.abs),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  truncate: rounding(Math.trunc),
  int_to_real: (a: Rational) => real(Number(partsOf(a).numerator)),
  real_to_string: (a: Real) => realText(a.real),
  int_to_string: (a: Rational) => plainValue(a),
  chr: (a: Rational) => (typeof a === "number" && a >= 0 && a <= 0x10ffff ? String.fromCodePoint(a) : undefined),
  "^": join,
  size: (a: string) => [...a].length,
  string_to_int: (a: string) => a.codePointAt(0),
  substring(text: string, start: Rational, length: Rational): string | undefined {
    const characters = [...text];
    if (typeof start !== "number" || typeof length !== "number" || start < 0 || length < 0) return undefined;
    return start + length <= characters.length ? characters.slice(start, start + length).join("") : undefined;
  },
  "real number": (a: string) => ({ real: Number(a) }),
};

export const COMPARISONS: Readonly<Record<string, (sign: number) => boolean>> = {
  "<": (sign) => sign < 0,
  ">": (sign) => sign > 0,
  "=<": (sign) => sign <= 0,
  ">=": (sign) => sign >= 0,
};

export function compareData(left: Datum, right: Datum): number {
  return isReal(left) ? left.real - (right as Real).real : order(left, right as Value);
}

/** An expression that a program builds may share its parts, and so have exponentially many. */
const MOST_OPERATIONS = 2_000_000;

/** Evaluates the expressions of the built-in predicate `name` at one place of a module. */
export class Evaluator {
  /** By the id of the constant. */
  private static operations: ({ readonly apply: Operation; readonly arity: number } | undefined)[] | undefined;
  /** Those applied for the expression at hand. */
  private applied = 0;

  constructor(
    private readonly module: Module,
    private readonly name: string,
    private readonly site: Site,
  ) {
    Evaluator.operations ??= pervasives().symbols.map((symbol) =>
      Object.hasOwn(OPERATIONS, symbol.name)
        ? { apply: OPERATIONS[symbol.name], arity: uncurried((symbol as Constant).type).domains.length }
        : undefined,
    );
  }

  value<T>(reader: Reader<T>, term: T): Datum {
    this.applied = 0;
    return this.evaluate(reader, term);
  }

  private evaluate<T>(reader: Reader<T>, term: T): Datum {
    const { name, site } = this;
    const head = reader.headOf(term) as Sym;
    if (head >= 0 && kindOf(head) === LITERAL) return reader.terms.pool.literal(indexOf(head)) as Value;
    if (head < 0 || kindOf(head) === VARIABLE)
      throw new ProgramError(site, `${name} needs the value of a variable that has none`);
    const id = kindOf(head) === CONSTANT ? indexOf(head) : -1;
    const operation = Evaluator.operations?.[id];
    const args = operation ? reader.argumentsOf(term) : [];
    if (args.length !== operation?.arity) {
      const what = this.module.symbols[id]?.name ?? "a parameter or an abstraction";
      throw new ProgramError(site, `${name} cannot evaluate ${what}, which is no number, string or operation`);
    }
    if (++this.applied > MOST_OPERATIONS) {
      throw new SizeError(
        `an expression is too large for ${name}: the limit is ${grouped(MOST_OPERATIONS)} operations`,
      );
    }
    reader.terms.effort++;
    const values = args.map((arg) => this.evaluate(reader, arg));
    const value = operation.apply(values[0] as never, values[1] as never, values[2] as never);
    if (value !== undefined) return value;
    const shown = values.map((one) =>
      isReal(one) ? realText(one.real) : typeof one === "string" ? JSON.stringify(one.slice(0, 60)) : plainValue(one),
    );
    throw new ProgramError(site, `${this.module.symbols[id].name} is undefined for ${shown.join(" and ")}`);
  }
}

export function datumTerm(terms: Terms, datum: Datum): Term {
  if (!isReal(datum)) return literalTerm(terms, datum);
  return terms.app(sym(CONSTANT, pervasives().real.id), [literalTerm(terms, `${datum.real}`)]);
}
