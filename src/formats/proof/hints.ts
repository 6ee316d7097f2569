// Search forgets the names of binders. These functions bring the user's names from a judgement up to its premises.
import { type Expr, lam, type Pi, pi, target } from "../../lf/expr.js";
import { constantAt } from "../../lf/primitive.js";
import { apply } from "../../lf/substitute.js";
import { childrenOf } from "../../lf/traverse.js";

/**
 * The arguments of a rule, with each that its conclusion shows replaced by the equal part of `judgement`.
 * For `of (lam E) T` and `of (lam [f] f) t`, `E` becomes `[f] f`.
 */
export function argumentsAsWritten(rule: Expr, args: readonly Expr[], judgement: Expr): Expr[] {
  const written = [...args];
  const pending = [{ pattern: target(rule), instance: judgement, binders: [] as readonly string[] }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { pattern, instance, binders } = next;
    const depth = binders.length;
    if (pattern.loose <= depth) continue;
    if (pattern.tag === "lam" && instance.tag === "lam") {
      pending.push({ pattern: pattern.body, instance: instance.body, binders: [...binders, instance.name] });
    }
    if (pattern.tag !== "root" || instance.tag !== "root") continue;
    const { head } = pattern;
    const definition = constantAt(instance)?.definition;
    if (typeof head === "number" && head >= depth) {
      const place = args.length - 1 - (head - depth);
      const isWhole = pattern.args.length === depth && pattern.args.every((arg, at) => indexOf(arg) === depth - 1 - at);
      if (place >= 0 && isWhole) written[place] = binders.reduceRight<Expr>((body, name) => lam(name, body), instance);
    } else if (definition && !constantAt(pattern)?.definition) {
      pending.push({ pattern, instance: apply(definition, instance.args), binders });
    } else if (head === instance.head && typeof head === "object" && !definition) {
      for (const [at, arg] of pattern.args.entries())
        pending.push({ pattern: arg, instance: instance.args[at], binders });
    }
  }
  return written;
}

/**
 * A premise of a rule, with each parameter named after the binder that it is put for. `args` are the rule's arguments
 * before it. With `E` as `[f] f`, `{x} of x A -> of (E x) B` becomes `{f} of f A -> of (E f) B`.
 */
export function withParameterNames(premise: Expr, args: readonly Expr[]): Expr {
  if (premise.tag !== "pi") return premise;
  const names = new Map<number, string>();
  const seen = new Set<Expr>();
  // A level counts binders from the outside of the premise.
  const visit = (expr: Expr, depth: number): void => {
    if (expr.loose <= depth || seen.has(expr)) return;
    seen.add(expr);
    if (expr.tag === "root" && typeof expr.head === "number" && expr.head >= depth) {
      let value: Expr | undefined = args[args.length - 1 - (expr.head - depth)];
      for (const arg of expr.args) {
        if (value?.tag !== "lam") break;
        const index = indexOf(arg);
        if (index !== undefined && value.name && !names.has(depth - 1 - index))
          names.set(depth - 1 - index, value.name);
        value = value.body;
      }
    }
    for (const [at, child] of childrenOf(expr).entries()) {
      visit(child, expr.tag === "lam" || (expr.tag === "pi" && at === 1) ? depth + 1 : depth);
    }
  };
  const products: Pi[] = [];
  for (let rest: Expr = premise; rest.tag === "pi"; rest = rest.body) products.push(rest);
  const conclusion = target(premise);
  visit(conclusion, products.length);
  return products.reduceRight(
    (body, { name, domain }, level) => pi(names.get(level) ?? name, domain, body),
    conclusion,
  );
}

/** The type of a proof, with the names that the proof gives its outermost binders. */
export function withBindersOf(proof: Expr, type: Expr): Expr {
  if (proof.tag !== "lam" || type.tag !== "pi") return type;
  return pi(proof.name || type.name, type.domain, withBindersOf(proof.body, type.body));
}

/** The index of a bound variable of atomic type. */
function indexOf(expr: Expr): number | undefined {
  return expr.tag === "root" && typeof expr.head === "number" && expr.args.length === 0 ? expr.head : undefined;
}
