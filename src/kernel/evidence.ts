import type { Expr } from "../lf/expr.js";
import { builtInOf, isOperation, literalOf } from "../lf/primitive.js";
import { exposed } from "./arithmetic.js";
import type { Equality } from "./equality.js";

const SIGNS = { "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] } as const;

/**
 * Whether `evident` proves a well-formed type. A comparison or an equation is worked out. A `not` or an aggregate
 * speaks of all proofs, which no proof can show: it is taken as a claim, and a certificate may back it.
 */
export function isEvident(type: Expr, equality: Equality): boolean {
  const builtIn = builtInOf(type);
  switch (builtIn?.kind) {
    case undefined:
      return false;
    case "comparison": {
      const order = equality.arithmetic().order(builtIn.left, builtIn.right);
      return SIGNS[builtIn.comparison].some((sign) => sign === order);
    }
    case "==":
      return equality.holds(builtIn.left, builtIn.right);
    case "!=":
      return differ(builtIn.left, builtIn.right, equality);
    case "not":
    case "aggregate":
      return true;
  }
}

/** Whether two terms of one type clash, whatever their free variables stand for. Distinct parameters differ. */
function differ(first: Expr, second: Expr, equality: Equality): boolean {
  const seen = new Map<Expr, Set<Expr>>();
  const pending = [[first, second]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    if (pair[0] === pair[1] || seen.get(pair[0])?.has(pair[1])) continue;
    seen.set(pair[0], (seen.get(pair[0]) ?? new Set<Expr>()).add(pair[1]));
    const [left, right] = pair.map(exposed);
    if (left.tag === "lam" && right.tag === "lam") pending.push([left.body, right.body]);
    if (left.tag !== "root" || right.tag !== "root") continue;
    if ([left, right].some((side) => isOperation(side) || literalOf(side) !== undefined)) {
      if (equality.arithmetic().order(left, right)) return true;
    } else if ([left, right].every(({ head }) => typeof head === "number" || head.tag === "constant")) {
      if (left.head !== right.head) return true;
      for (const [at, arg] of left.args.entries()) pending.push([arg, right.args[at]]);
    }
  }
  return false;
}
