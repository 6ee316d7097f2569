import type { Constant, Expr } from "../lf/expr.js";
import { isOperator } from "../lf/primitive.js";
import type { Reducer } from "./reduce.js";

/**
 * A definition `d = λx₁ … xₙ. M` is strict if M has a rigid head and every xᵢ occurs in it on a rigid path, applied
 * to distinct local variables. Then `d` is injective and drops no argument, so unification need not unfold it.
 */
export class Strictness {
  private readonly known = new WeakMap<Constant, boolean>();

  isStrict(constant: Constant, reducer: Reducer): boolean {
    if (constant.definition?.tag !== "lam") return !isOperator(constant.primitive);
    let strict = this.known.get(constant);
    if (strict === undefined) {
      strict = this.decide(constant.definition, reducer);
      this.known.set(constant, strict);
    }
    return strict;
  }

  private decide(definition: Expr, reducer: Reducer): boolean {
    let count = 0;
    let body = definition;
    for (; body.tag === "lam"; body = body.body) count++;
    if (body.tag === "root" && typeof body.head === "number") return false;

    const found = new Set<number>();

    const seen = new Map<Expr, number>();
    const search = (expr: Expr, depth: number): void => {
      if (expr.loose <= depth || seen.get(expr) === depth || found.size === count) return;
      seen.set(expr, depth);
      reducer.meter.spend(1);
      if (expr.tag === "pi") search(expr.domain, depth);
      if (expr.tag === "pi" || expr.tag === "lam") search(expr.body, depth + 1);
      if (expr.tag !== "root") return;
      const { head, args } = expr;
      if (typeof head === "number" && head >= depth) {
        if (reducer.patternOf(args)?.every((index) => index < depth)) found.add(head - depth);
      } else if (typeof head === "number" || (head.tag === "constant" && this.isStrict(head, reducer))) {
        for (const arg of args) search(arg, depth);
      }
    };
    search(body, 0);
    return found.size === count;
  }
}
