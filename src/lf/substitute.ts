import { arity, type Expr, type Head, lam, pi, root } from "./expr.js";

/** Γ, Δ ⊢ E gives Γ, Γ′, Δ ⊢ E↑, where Γ′ has `by` entries and Δ has `from`. */
export function shift(expr: Expr, by: number, from = 0): Expr {
  if (by === 0 || expr.loose <= from) return expr;
  switch (expr.tag) {
    case "type":
      return expr;
    case "pi":
      return pi(expr.name, shift(expr.domain, by, from), shift(expr.body, by, from + 1));
    case "lam":
      return lam(expr.name, shift(expr.body, by, from + 1));
    case "root": {
      const head = typeof expr.head === "number" && expr.head >= from ? expr.head + by : expr.head;
      return root(
        head,
        expr.args.map((arg) => shift(arg, by, from)),
      );
    }
  }
}

/**
 * Hereditary substitution: Γ, x₁ … xₙ, Δ ⊢ E and Γ ⊢ Mᵢ give Γ, Δ ⊢ [M₁/x₁ … Mₙ/xₙ]E, canonical again.
 * `values` are M₁ … Mₙ, outermost first, and Δ has `depth` entries. It ends if the Mᵢ are well typed.
 */
export function substitute(expr: Expr, values: readonly Expr[], depth = 0): Expr {
  if (expr.loose <= depth || values.length === 0) return expr;
  switch (expr.tag) {
    case "type":
      return expr;
    case "pi":
      return pi(expr.name, substitute(expr.domain, values, depth), substitute(expr.body, values, depth + 1));
    case "lam":
      return lam(expr.name, substitute(expr.body, values, depth + 1));
    case "root": {
      const { head } = expr;
      const args = expr.args.map((arg) => substitute(arg, values, depth));
      if (typeof head !== "number" || head < depth) return root(head, args);
      if (head - depth >= values.length) return root(head - values.length, args);
      return apply(shift(values[values.length - 1 - (head - depth)], depth), args);
    }
  }
}

/** The canonical form of `(λx₁ … xₙ. M) N₁ … Nₙ`. */
export function apply(fn: Expr, args: readonly Expr[]): Expr {
  let body = fn;
  for (let taken = 0; taken < args.length; taken++) {
    if (body.tag !== "lam") throw new Error("a term that is not η-long was applied");
    body = body.body;
  }
  return substitute(body, args);
}

/** The η-long form of `head M₁ … Mₙ`, whose type is `type`. Only the shape of the type matters. */
export function etaExpand(head: Head, type: Expr, args: readonly Expr[] = []): Expr {
  const count = arity(type);
  const spine = args.map((arg) => shift(arg, count));
  const names: string[] = [];
  for (let rest = type; rest.tag === "pi"; rest = rest.body) {
    names.push(rest.name);
    spine.push(etaExpand(count - names.length, rest.domain));
  }
  const body: Expr = root(typeof head === "number" ? head + count : head, spine);
  return names.reduceRight<Expr>((inner, name) => lam(name, inner), body);
}
