import type { Expr, Rational, Root } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import { constantAt, isOperator, literalOf, primitiveOf } from "../lf/primitive.js";
import { apply } from "../lf/substitute.js";
import { childrenOf } from "../lf/traverse.js";
import { combine, constantForm, type Linear, scale, unknownForm } from "./linear.js";
import { operate } from "./operations.js";
import { divide, multiply } from "./rational.js";
import { type Word, word } from "./words.js";

/** A product of one or more atoms. Equal ones are one array. */
export type Monomial = readonly Root[];
export type Polynomial = Linear<Monomial>;

/** How to see through a term. */
export interface Reading {
  /** A term with whatever stands at its head for another, such as a definition, replaced. */
  expose(expr: Expr): Expr;
  same(left: Expr, right: Expr): boolean;
}

const PLAIN_LF: Reading = {
  expose(expr) {
    const definition = constantAt(expr)?.definition;
    return definition ? this.expose(apply(definition, (expr as Root).args)) : expr;
  },
  same(first, second) {
    const [left, right] = [this.expose(first), this.expose(second)];
    if (left.tag !== right.tag || (left.tag === "root" && left.head !== (right as Root).head)) return false;
    return left === right || childrenOf(left).every((child, at) => this.same(child, childrenOf(right)[at]));
  },
};

const MOST_PRODUCTS = 2000;

/**
 * Normal forms of the LF terms of one context: a polynomial for a number, and a word for a string. Whatever is not
 * arithmetic is an *atom*, and so is a division that cannot be carried out.
 */
export class Polynomials {
  private readonly atoms: Root[] = [];
  private readonly monomials = new Map<string, Monomial>();
  private readonly known = new Map<Expr, Polynomial>();

  constructor(private readonly reading: Reading = PLAIN_LF) {}

  difference(left: Expr, right: Expr): Polynomial {
    return combine(this.of(left), -1, this.of(right));
  }

  of(expr: Expr): Polynomial {
    const polynomial = this.known.get(expr) ?? this.expand(this.reading.expose(expr) as Root);
    this.known.set(expr, polynomial);
    return polynomial;
  }

  wordOf(expr: Expr): Word<Root> {
    const part = this.reading.expose(expr) as Root;
    const text = literalOf(part);
    if (primitiveOf(part) === "++") return word(part.args.flatMap((arg) => this.wordOf(arg)));
    return word([typeof text === "string" ? text : this.atom(part)]);
  }

  private expand(expr: Root): Polynomial {
    const literal = literalOf(expr);
    if (literal !== undefined) return constantForm(literal as Rational);
    const operator = primitiveOf(expr);
    if (isOperator(operator)) {
      const [left, right] = expr.args.map((arg) => this.of(arg));
      if (operator === "~") return scale(-1, left);
      if (operator === "+" || operator === "-") return combine(left, operator === "+" ? 1 : -1, right);
      if (operator === "*") return this.product(left, right);
      if (right.coefficients.size === 0 && right.constant !== 0) {
        if (operator === "/") return scale(divide(1, right.constant) as Rational, left);
        if (left.coefficients.size === 0)
          return constantForm(operate(operator, left.constant, right.constant) as Rational);
      }
    }
    return unknownForm(this.monomial([this.atom(expr)]));
  }

  private product(left: Polynomial, right: Polynomial): Polynomial {
    if (left.coefficients.size * right.coefficients.size > MOST_PRODUCTS) {
      throw new SizeError(`multiplied out, a product goes past the limit of ${MOST_PRODUCTS} terms`);
    }
    let total = combine(scale(right.constant, left), left.constant, { ...right, constant: 0 });
    for (const [first, a] of left.coefficients) {
      for (const [second, b] of right.coefficients) {
        total = combine(total, multiply(a, b), unknownForm(this.monomial([...first, ...second])));
      }
    }
    return total;
  }

  private atom(expr: Root): Root {
    const isSame = ({ head, args }: Root): boolean =>
      head === expr.head && args.every((arg, at) => this.reading.same(arg, expr.args[at]));
    return this.atoms.find(isSame) ?? this.atoms[this.atoms.push(expr) - 1];
  }

  private monomial(factors: readonly Root[]): Monomial {
    const places = factors.map((factor) => this.atoms.indexOf(factor)).sort((a, b) => a - b);
    const monomial = this.monomials.get(places.join()) ?? places.map((place) => this.atoms[place]);
    this.monomials.set(places.join(), monomial);
    return monomial;
  }
}
