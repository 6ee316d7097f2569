/** Unification of numbers and of strings, which are equal up to arithmetic. */
import { solveLinear } from "../arithmetic/linear.js";
import { type Monomial, type Polynomial, Polynomials, type Reading } from "../arithmetic/polynomial.js";
import { negate, sign } from "../arithmetic/rational.js";
import { solveWords, type Word } from "../arithmetic/words.js";
import { type Constant, type Expr, type Operator, type Rational, type Root, root } from "../lf/expr.js";
import { literalOf, primitiveOf } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { childrenOf } from "../lf/traverse.js";
import type { Reducer } from "./reduce.js";
import { hasMetas, Meta, markedRoot } from "./unknown.js";

/** Equations `X x₁ … xₙ = M` with the same solutions as the one given, or what stands in their way. */
export type Reduced = readonly (readonly [flexible: Root, value: Expr])[] | "impossible" | "waits";

export class Equations {
  private readonly normal: Polynomials;

  /** `isFlexible` says whether an atom is a meta that unification could set to any value. */
  constructor(
    private readonly signature: Signature,
    private readonly reducer: Reducer,
    reading: Reading,
    private readonly isFlexible: (atom: Root) => boolean,
  ) {
    this.normal = new Polynomials(reading);
  }

  reduce(left: Root, right: Root): Reduced {
    const isText = (side: Root): boolean => primitiveOf(side) === "++" || typeof literalOf(side) === "string";
    return isText(left) || isText(right) ? this.strings(left, right) : this.numbers(left, right);
  }

  private numbers(left: Root, right: Root): Reduced {
    const form = this.normal.difference(left, right);
    const monomials = [...form.coefficients.keys()];
    const atoms = monomials.flat();
    const open = monomials.filter((monomial) => monomial.some((atom) => this.metasIn(atom).length > 0));
    const solvable = open.filter(([atom, ...rest]) => rest.length === 0 && this.isAlone(atom, atoms));
    // Of several metas, one that the user did not name is solved for, and of those the one that may mention most.
    const rank = ([{ head, args }]: Monomial): number => (head instanceof Meta && head.name ? -1 : args.length);
    const isUnit = (monomial: Monomial): number => Number([1, -1].includes(form.coefficients.get(monomial) as number));
    const ranked = [...solvable.toSorted((a, b) => rank(b) - rank(a) || isUnit(b) - isUnit(a)), ...monomials];
    const integer = this.signature.primitives.get("integer");
    const solution = solveLinear(
      { ...form, coefficients: new Map(ranked.map((one) => [one, form.coefficients.get(one) as Rational])) },
      {
        isFlexible: (monomial) => solvable.includes(monomial),
        freshInteger: integer && ((): Monomial => [markedRoot(new Meta(root(integer)), []) as Root]),
      },
    );
    if (!solution) return open.length > solvable.length ? "waits" : "impossible";
    return Array.from(solution, ([[atom], value]) => [atom, this.sum(value)]);
  }

  private strings(left: Root, right: Root): Reduced {
    const [first, second] = [this.normal.wordOf(left), this.normal.wordOf(right)];
    const found = solveWords(first, second, (atom) => this.metasIn(atom).length > 0);
    if (found === "waits") return "waits";
    const [only, another] = found;
    if (!only) return "impossible";
    if (another || ![...only.keys()].every(this.isFlexible)) return "waits";
    return Array.from(only, ([atom, value]) => [atom, this.joined(value)]);
  }

  private isAlone(atom: Root, atoms: readonly Root[]): boolean {
    const holders = atoms.filter((other) => this.metasIn(other).includes(atom.head as Meta));
    return this.isFlexible(atom) && holders.length === 1;
  }

  private metasIn(expr: Expr): Meta[] {
    if (!hasMetas(expr)) return [];
    this.reducer.meter.spend(1);
    const term = this.reducer.resolve(expr);
    const below = childrenOf(term).flatMap((child) => this.metasIn(child));
    return term.tag === "root" && term.head instanceof Meta ? [term.head, ...below] : below;
  }

  private operation(operator: Operator, ...args: Expr[]): Expr {
    return markedRoot(this.signature.primitives.get(operator) as Constant, args);
  }

  private sum({ constant, coefficients }: Polynomial): Expr {
    let total: Expr | undefined;
    for (const [monomial, coefficient] of [...coefficients, [[] as Monomial, constant] as const]) {
      if (coefficient === 0 && total) continue;
      const subtracts = total !== undefined && sign(coefficient) < 0;
      const factor = subtracts ? negate(coefficient) : coefficient;
      const factors: Expr[] = factor === 1 && monomial.length > 0 ? [] : [this.signature.literals.term(factor)];
      const term = [...factors, ...monomial].reduce((product, next) => this.operation("*", product, next));
      total = total ? this.operation(subtracts ? "-" : "+", total, term) : term;
    }
    return total as Expr;
  }

  private joined(value: Word<Root>): Expr {
    const pieces = (value.length > 0 ? value : [""]).map(
      (piece): Expr => (typeof piece === "string" ? this.signature.literals.term(piece) : piece),
    );
    return pieces.reduceRight((rest, piece) => this.operation("++", piece, rest));
  }
}
