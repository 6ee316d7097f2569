import type { Expr, Goal, Variable } from "./expr.js";
import { apply } from "./substitute.js";
import { childrenOf, fold, withChildren } from "./traverse.js";

/**
 * Puts closed, η-long `values` for free variables, all at once and hereditarily. Sharing is kept, and a part without
 * any of the variables is returned as it is; one that `isGround` vouches for is not even entered.
 * It ends if the values are well typed.
 */
export function instantiate(expr: Expr, values: ReadonlyMap<Variable, Expr>, isGround?: (part: Expr) => boolean): Expr {
  if (values.size === 0) return expr;
  const children = (node: Expr): readonly Expr[] => (isGround?.(node) ? [] : childrenOf(node));
  return fold<Expr, Expr>(expr, children, (node, below) => {
    const variable = variableAt(node);
    const value = variable && values.get(variable);
    if (value) return apply(value, below);
    return below.length === 0 ? node : withChildren(node, below);
  });
}

/** Pairs the variables of a goal with their values, for `instantiate`. */
export function valuation({ variables }: Goal, values: readonly Expr[]): Map<Variable, Expr> {
  return new Map(variables.map((variable, at) => [variable, values[at]]));
}

/** The variables that occur in `exprs`, from left to right; not those that occur only in their types. */
export function variablesOf(exprs: readonly Expr[]): Variable[] {
  const found = new Set<Variable>();
  const seen = new Map<Expr, void>();
  const enter = (node: Expr): readonly Expr[] => {
    const variable = variableAt(node);
    if (variable) found.add(variable);
    return childrenOf(node);
  };
  for (const expr of exprs) fold(expr, enter, () => {}, seen);
  return [...found];
}

/** The head of `expr`, if it is a free variable. */
export function variableAt(expr: Expr): Variable | undefined {
  return expr.tag === "root" && typeof expr.head === "object" && expr.head.tag === "variable" ? expr.head : undefined;
}

/** The loose index of which `expr` is the η-long form, if it is one. */
export function indexAt(expr: Expr): number | undefined {
  let binders = 0;
  let body = expr;
  for (; body.tag === "lam"; body = body.body) binders++;
  if (body.tag !== "root" || typeof body.head !== "number" || body.head < binders) return undefined;
  const isWhole = body.args.length === binders && body.args.every((arg, at) => indexAt(arg) === binders - 1 - at);
  return isWhole ? body.head - binders : undefined;
}
