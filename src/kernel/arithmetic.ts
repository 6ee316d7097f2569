import type { Expr, Root } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import { constantAt, literalOf, primitiveOf } from "../lf/primitive.js";
import { apply } from "../lf/substitute.js";

/** In lowest terms, with a positive denominator. The kernel shares no arithmetic with search. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

/** The coefficients that are not 0. A monomial is the sorted numbers of its atoms, each followed by a space. */
type Polynomial = ReadonlyMap<string, Ratio>;

/** Texts that are neither empty nor side by side, and the numbers of atoms. */
type Word = readonly (string | number)[];

const MOST_PRODUCTS = 1_000_000;

export function ratio(numerator: bigint, denominator: bigint): Ratio {
  let [divisor, rest] = [denominator, numerator];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  if (divisor < 0n !== denominator < 0n) divisor = -divisor;
  return [numerator / divisor, denominator / divisor];
}

function sum(terms: Iterable<readonly [string, Ratio]>): Polynomial {
  const total = new Map<string, Ratio>();
  for (const [monomial, [a, b]] of terms) {
    const [c, d] = total.get(monomial) ?? [0n, 1n];
    if (a * d + c * b === 0n) total.delete(monomial);
    else total.set(monomial, ratio(a * d + c * b, b * d));
  }
  return total;
}

function product(left: Polynomial, right: Polynomial): Polynomial {
  if (left.size * right.size > MOST_PRODUCTS) throw new SizeError("a product has over a million terms, multiplied out");
  const merged = (atoms: string): string => (atoms.match(/\d+ /g) ?? []).sort().join("");
  return sum(
    [...left].flatMap(([x, [a, b]]) => [...right].map(([y, [c, d]]) => [merged(x + y), [a * c, b * d]] as const)),
  );
}

function constant(numerator: bigint, denominator = 1n): Polynomial {
  return sum([["", [numerator, denominator]]]);
}

function difference(left: Polynomial, right: Polynomial): Polynomial {
  return sum([...left, ...product(constant(-1n), right)]);
}

function valueIn(polynomial: Polynomial): Ratio | undefined {
  return polynomial.size === 0 ? [0n, 1n] : polynomial.size === 1 ? polynomial.get("") : undefined;
}

/** An expression with the definitions at its head unfolded. */
export function exposed(expr: Expr): Expr {
  let term = expr;
  for (let body = constantAt(term)?.definition; body; body = constantAt(term)?.definition) {
    term = apply(body, (term as Root).args);
  }
  return term;
}

/**
 * Normal forms of well-typed terms in one context: a polynomial for a number, and a word for a string. Whatever is
 * not arithmetic is an *atom*, and so is a division that cannot be carried out.
 */
export class Arithmetic {
  private readonly atoms: Root[] = [];
  private readonly polynomials = new Map<Expr, Polynomial>();

  constructor(private readonly convertible: (left: Expr, right: Expr) => boolean) {}

  /** Whether two numbers, or two strings, are equal whatever their atoms stand for. */
  equal(left: Expr, right: Expr): boolean {
    if (!isText(left) && !isText(right)) return this.order(left, right) === 0;
    const [first, second] = [this.word(left), this.word(right)];
    return first.length === second.length && first.every((piece, at) => piece === second[at]);
  }

  /** The sign of `left - right`, if it is the same whatever the atoms stand for. Strings go by code point. */
  order(left: Expr, right: Expr): number | undefined {
    if (isText(left) || isText(right)) {
      const [first, second] = [this.text(left), this.text(right)];
      return first === undefined || second === undefined ? undefined : orderOfTexts(first, second);
    }
    const value = valueIn(difference(this.polynomial(left), this.polynomial(right)));
    return value && Number(value[0] > 0n) - Number(value[0] < 0n);
  }

  /** The value of a number, if it has one. */
  number(expr: Expr): Ratio | undefined {
    return valueIn(this.polynomial(expr));
  }

  /** The value of a string, if it has one. */
  text(expr: Expr): string | undefined {
    const word = this.word(expr);
    return word.every((piece) => typeof piece === "string") ? word.join("") : undefined;
  }

  private polynomial(expr: Expr): Polynomial {
    const polynomial = this.polynomials.get(expr) ?? this.expand(exposed(expr) as Root);
    this.polynomials.set(expr, polynomial);
    return polynomial;
  }

  private expand(expr: Root): Polynomial {
    const literal = literalOf(expr);
    if (typeof literal === "number") return constant(BigInt(literal));
    if (typeof literal === "object" && "numerator" in literal) return constant(literal.numerator, literal.denominator);
    const operator = primitiveOf(expr);
    const [left, right] = operator ? expr.args.map((arg) => this.polynomial(arg)) : [];
    if (operator === "~") return difference(constant(0n), left);
    if (operator === "+") return sum([...left, ...right]);
    if (operator === "-") return difference(left, right);
    if (operator === "*") return product(left, right);

    const [dividend, divisor] = operator ? [valueIn(left), valueIn(right)] : [];
    if (divisor && divisor[0] !== 0n) {
      if (operator === "/") return product(left, constant(divisor[1], divisor[0]));
      const quotient = dividend && constant((dividend[0] * divisor[1]) / (dividend[1] * divisor[0]));
      if (quotient) return operator === "div" ? quotient : difference(left, product(quotient, right));
    }
    return new Map([[`${this.atom(expr)} `, [1n, 1n]]]);
  }

  private word(expr: Expr): Word {
    const word: (string | number)[] = [];
    const pending = [expr];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const part = exposed(next) as Root;
      const text = literalOf(part);
      if (primitiveOf(part) === "++") pending.push(part.args[1], part.args[0]);
      else if (typeof text !== "string") word.push(this.atom(part));
      else if (typeof word.at(-1) === "string") word.push(word.pop() + text);
      else if (text !== "") word.push(text);
    }
    return word;
  }

  private atom(expr: Root): number {
    const place = this.atoms.findIndex(
      ({ head, args }) => head === expr.head && args.every((arg, at) => this.convertible(arg, expr.args[at])),
    );
    return place >= 0 ? place : this.atoms.push(expr) - 1;
  }
}

function isText(expr: Expr): boolean {
  const term = exposed(expr);
  return primitiveOf(term) === "++" || typeof literalOf(term) === "string";
}

function orderOfTexts(left: string, right: string): number {
  const [first, second] = [left, right].map((text) => Array.from(text, (letter) => letter.codePointAt(0) as number));
  const at = first.findIndex((point, place) => point !== second[place]);
  return Math.sign(at < 0 ? first.length - second.length : first[at] - (second[at] ?? -1));
}
