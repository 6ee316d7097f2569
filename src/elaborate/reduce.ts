import { arity, type Expr, type Head, type Root } from "../lf/expr.js";
import type { Meter } from "./meter.js";
import { Rewriter } from "./rewriter.js";
import { Meta, markedLam, markedRoot } from "./unknown.js";

/** The operations of `lf/substitute` for expressions with unknowns: they keep marks and sharing, and are metered. */
export class Reducer {
  /** One node for each bound variable of atomic type, since every meta takes them all as arguments. */
  private readonly variables: Expr[] = [];

  constructor(readonly meter: Meter) {}

  /** A negative `by` drops variables that `expr` does not mention. */
  shift(expr: Expr, by: number): Expr {
    return by === 0 || expr.loose === 0 ? expr : new Shift(this.meter, by).visit(expr, 0);
  }

  /** Γ, x₁ … xₙ ⊢ E and Γ ⊢ Mᵢ give Γ ⊢ [M₁/x₁ … Mₙ/xₙ]E. */
  substitute(expr: Expr, values: readonly Expr[]): Expr {
    return expr.loose === 0 || values.length === 0 ? expr : new Substitution(this, values).visit(expr, 0);
  }

  /** The canonical form of `fn` applied to some or all of its arguments. */
  apply(fn: Expr, args: readonly Expr[]): Expr {
    this.meter.spend(args.length >> 3);
    let body = fn;
    let isIdentity = fn.loose === 0;
    for (let index = 0; index < args.length; index++) {
      if (body.tag !== "lam") throw new Error("a term that is not η-long was applied");
      body = body.body;
      isIdentity &&= this.variableOf(args[index]) === args.length - 1 - index;
    }
    return isIdentity ? body : this.substitute(body, args);
  }

  /** Replaces solved metas at the head. */
  resolve(expr: Expr): Expr {
    let term = expr;
    while (term.tag === "root" && term.head instanceof Meta && term.head.value) {
      term = this.apply(term.head.value, term.args);
    }
    return term;
  }

  /** The η-long form of `head M₁ … Mₙ`, whose type is `type`. */
  etaExpand(head: Head, type: Expr, args: readonly Expr[] = []): Expr {
    if (type.tag !== "pi") {
      if (typeof head !== "number" || args.length > 0) return markedRoot(head, args);
      this.variables[head] ??= markedRoot(head, args);
      return this.variables[head];
    }
    const count = arity(type);
    this.meter.spend(8 * count);
    const spine = args.map((arg) => this.shift(arg, count));
    const names: string[] = [];
    for (let rest: Expr = type; rest.tag === "pi"; rest = rest.body) {
      names.push(rest.name);
      spine.push(this.etaExpand(count - names.length, rest.domain));
    }
    const body = markedRoot(typeof head === "number" ? head + count : head, spine);
    return names.reduceRight<Expr>((inner, name) => markedLam(name, inner), body);
  }

  /** The de Bruijn index of which `expr` is the η-expansion, or -1. */
  variableOf(expr: Expr): number {
    let count = 0;
    let body = expr;
    for (; body.tag === "lam"; body = body.body) count++;
    body = this.resolve(body);
    if (body.tag !== "root" || typeof body.head !== "number") return -1;
    if (body.head < count || body.args.length !== count) return -1;
    for (let index = 0; index < count; index++) {
      if (this.variableOf(body.args[index]) !== count - 1 - index) return -1;
    }
    return body.head - count;
  }

  /** The indices that `args` stand for, if they are distinct bound variables: Miller's pattern condition. */
  patternOf(args: readonly Expr[]): number[] | undefined {
    this.meter.spend(args.length >> 3);
    const indices: number[] = [];
    let descending = true;
    for (const arg of args) {
      const index = this.variableOf(arg);
      if (index < 0) return undefined;
      if (indices.length > 0 && index >= indices[indices.length - 1]) descending = false;
      indices.push(index);
    }
    return descending || new Set(indices).size === indices.length ? indices : undefined;
  }
}

class Shift extends Rewriter {
  constructor(
    meter: Meter,
    private readonly by: number,
  ) {
    super(meter);
  }

  protected skips(expr: Expr, depth: number): boolean {
    return expr.loose <= depth;
  }

  protected root({ head, args }: Root, depth: number): Expr {
    return markedRoot(typeof head === "number" && head >= depth ? head + this.by : head, this.spine(args, depth));
  }
}

class Substitution extends Rewriter {
  /** Each value as it was last shifted, so that its neighbouring occurrences stay one node. */
  private shifted: { readonly depth: number; readonly value: Expr }[] | undefined;

  constructor(
    private readonly reducer: Reducer,
    private readonly values: readonly Expr[],
  ) {
    super(reducer.meter);
  }

  protected skips(expr: Expr, depth: number): boolean {
    return expr.loose <= depth;
  }

  protected root({ head, args }: Root, depth: number): Expr {
    const { values } = this;
    const spine = this.spine(args, depth);
    if (typeof head !== "number" || head < depth) return markedRoot(head, spine);
    if (head - depth >= values.length) return markedRoot(head - values.length, spine);
    const value = this.value(values.length - 1 - (head - depth), depth);
    return spine.length === 0 ? value : this.reducer.apply(value, spine);
  }

  private value(place: number, depth: number): Expr {
    const value = this.values[place];
    if (depth === 0 || value.loose === 0) return value;
    this.shifted ??= [];
    if (this.shifted[place]?.depth !== depth) this.shifted[place] = { depth, value: this.reducer.shift(value, depth) };
    return this.shifted[place].value;
  }
}
