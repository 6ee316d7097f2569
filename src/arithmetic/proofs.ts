import { type Constant, type Expr, type Rational, type Root, root, type Value } from "../lf/expr.js";
import { builtInOf, constantAt, isOperation, isOperator, isSchematic, primitiveOf } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { apply } from "../lf/substitute.js";
import { childrenOf, fold, withChildren } from "../lf/traverse.js";
import { operate } from "./operations.js";
import { Polynomials } from "./polynomial.js";

/** The value of a number or a string, if it has no variable and does not divide by zero. */
export function evaluate(expr: Expr): Value | undefined {
  const constant = constantAt(expr);
  if (!constant) return undefined;
  const { literal, definition, primitive } = constant;
  const { args } = expr as Root;
  if (definition) return evaluate(apply(definition, args));
  if (!isOperator(primitive)) return literal as Value | undefined;
  const [left, right] = args.map(evaluate);
  if (left === undefined || (args.length > 1 && right === undefined)) return undefined;
  return operate(primitive, left, right ?? 0);
}

/** `expr` with a literal for each operation that has a value. */
export function evaluated(signature: Signature, expr: Expr): Expr {
  if (!signature.primitives.has("+") && !signature.primitives.has("++")) return expr;
  return fold<Expr, Expr>(expr, childrenOf, (node, below) => {
    const rebuilt = withChildren(node, below);
    const value = isOperation(rebuilt) ? evaluate(rebuilt) : undefined;
    return value === undefined ? rebuilt : signature.literals.term(value);
  });
}

/** The proof of a built-in premise that search has found to hold. Twelf's inequalities get Twelf's proofs, and a sort a literal. */
export function builtInProof(signature: Signature, type: Expr): Expr {
  const { literals, primitives } = signature;
  const rule = (name: "evident" | "+>" | "+>=" | ">>=", ...args: Expr[]): Expr =>
    root(primitives.get(name) as Constant, args);
  const builtIn = builtInOf(type);
  if (!builtIn) return literals.term(primitiveOf(type) === "string" ? "" : 0);
  if (builtIn.kind !== "comparison" || isSchematic(constantAt(type) as Constant)) return rule("evident", type);

  const { comparison, left, right } = builtIn;
  const gap: Rational = new Polynomials().difference(left, right).constant;
  const [excess, zero, sign] = [literals.term(gap), literals.term(0), { signOf: gap }];
  if (comparison === ">") return rule("+>", excess, zero, right, literals.term(sign));
  if (primitives.has("integer")) return rule("+>=", excess, zero, right, literals.term(sign));
  const base = gap === 0 ? root(primitives.get("0>=0") as Constant) : rule(">>=", excess, zero, literals.term(sign));
  return rule("+>=", excess, zero, right, base);
}
