import { arity, type Expr, type Head, lam, pi, root } from "./expr.js";

/** Γ, Δ ⊢ E gives Γ, Γ′, Δ ⊢ E↑, where Γ′ has `by` entries and Δ has `from`. */
export function shift(expr: Expr, by: number, from = 0): Expr {
  if (by === 0 || expr.loose <= from) return expr;
  return new Replacement((index, args) => root(index + by, args)).within(expr, from);
}

/**
 * Hereditary substitution: Γ, x₁ … xₙ, Δ ⊢ E and Γ ⊢ Mᵢ give Γ, Δ ⊢ [M₁/x₁ … Mₙ/xₙ]E, canonical again.
 * `values` are M₁ … Mₙ, outermost first, and Δ has `depth` entries. It ends if the Mᵢ are well typed.
 */
export function substitute(expr: Expr, values: readonly Expr[], depth = 0): Expr {
  if (expr.loose <= depth || values.length === 0) return expr;
  return new Replacement((index, args, under) =>
    index - under >= values.length
      ? root(index - values.length, args)
      : apply(shift(values[values.length - 1 - (index - under)], under), args),
  ).within(expr, depth);
}

/** Most expressions have fewer open parts than this, and are cheaper to copy than to remember. */
const WORTH_REMEMBERING = 32;

/** Rebuilds an expression around new applications of its loose indices. A part that was shared stays shared. */
class Replacement {
  private steps = 0;
  /** The results so far, by the number of binders passed. */
  private results: Map<Expr, Expr>[] | undefined;

  constructor(private readonly replace: (index: number, args: readonly Expr[], depth: number) => Expr) {}

  within(expr: Expr, depth: number): Expr {
    if (expr.loose <= depth) return expr;
    if (++this.steps < WORTH_REMEMBERING) return this.rebuild(expr, depth);
    this.results ??= [];
    this.results[depth] ??= new Map();
    const result = this.results[depth].get(expr) ?? this.rebuild(expr, depth);
    this.results[depth].set(expr, result);
    return result;
  }

  private rebuild(expr: Expr, depth: number): Expr {
    switch (expr.tag) {
      case "type":
        return expr;
      case "pi":
        return pi(expr.name, this.within(expr.domain, depth), this.within(expr.body, depth + 1));
      case "lam":
        return lam(expr.name, this.within(expr.body, depth + 1));
      case "root": {
        const { head } = expr;
        const args = expr.args.map((arg) => this.within(arg, depth));
        return typeof head === "number" && head >= depth ? this.replace(head, args, depth) : root(head, args);
      }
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
