import type { Constant, Expr, Pi, Root } from "../lf/expr.js";
import type { Reducer } from "./reduce.js";
import { Rewriter } from "./rewriter.js";
import { hasMetas, Meta, markedLam, markedPi, markedRoot, rebuilt } from "./unknown.js";

/** What inversion needs of the unifier. */
export interface Solver {
  readonly reducer: Reducer;
  isStrict(constant: Constant): boolean;
  assign(meta: Meta, value: Expr): void;
}

/** `stuck` means that the obstacle lies in the arguments of a meta, which may yet drop it. */
export type Outcome = "inverted" | "stuck" | "impossible";

/**
 * Moves an expression into a smaller context, for the equation `X x₁ … xₙ = M`. `rename` gives the new index of each
 * variable, or -1 if it is out of scope. Metas on rigid paths are pruned of such variables, and X must not occur.
 * The result means something only if `outcome` is then `inverted`.
 */
export class Inversion extends Rewriter {
  outcome: Outcome = "inverted";
  private rigid = true;

  /** `rename` is the identity below `fixed`. */
  constructor(
    private readonly solver: Solver,
    private readonly rename: (index: number) => number,
    private readonly fixed = 0,
    private readonly solving?: Meta,
  ) {
    super(solver.reducer.meter);
  }

  protected skips(expr: Expr, depth: number): boolean {
    return (expr.loose <= depth + this.fixed && !hasMetas(expr)) || this.outcome === "impossible";
  }

  protected root(expr: Root, depth: number): Expr {
    const { head, args } = expr;
    const { reducer } = this.solver;
    if (typeof head === "number") {
      const index = this.index(head, depth);
      return index < 0 ? this.obstacle(expr) : rebuilt(expr, index, this.spine(args, depth));
    }
    if (head instanceof Meta) {
      return head.value ? this.visit(reducer.resolve(expr), depth) : this.flexible(expr, head, depth);
    }
    if (head.tag === "constant" && head.definition && !this.solver.isStrict(head)) {
      return this.visit(reducer.apply(head.definition, args), depth);
    }
    return rebuilt(expr, head, this.spine(args, depth));
  }

  private flexible(expr: Root, meta: Meta, depth: number): Expr {
    if (meta === this.solving) return this.obstacle(expr);
    const { rigid } = this;
    const kept = (rigid ? this.solver.reducer.patternOf(expr.args) : undefined)?.map(
      (index) => this.index(index, depth) >= 0,
    );
    if (kept?.includes(false)) {
      const outcome = prune(this.solver, meta, kept);
      if (outcome === "inverted") return this.root(expr, depth);
      this.outcome = outcome;
      return expr;
    }
    this.rigid = false;
    const spine = this.spine(expr.args, depth);
    this.rigid = rigid;
    return rebuilt(expr, meta, spine);
  }

  private index(index: number, depth: number): number {
    if (index < depth) return index;
    const renamed = this.rename(index - depth);
    return renamed < 0 ? -1 : renamed + depth;
  }

  private obstacle(expr: Expr): Expr {
    this.outcome = this.rigid ? "impossible" : "stuck";
    return expr;
  }
}

/** Solves `meta` by a new one that takes only the arguments marked in `kept`. */
export function prune(solver: Solver, meta: Meta, kept: readonly boolean[]): Outcome {
  solver.reducer.meter.spend(3 * kept.length);
  const binders: Pi[] = [];
  const domains: Expr[] = [];
  /** For each binder so far, its place among those that are kept. */
  const places: number[] = [];
  const inversion = (): Inversion =>
    new Inversion(solver, (index) => {
      const place = places[places.length - 1 - index];
      return place < 0 ? -1 : domains.length - 1 - place;
    });

  let rest = meta.type;
  for (; rest.tag === "pi"; rest = rest.body) {
    const keeps = kept[binders.length];
    binders.push(rest);
    if (keeps) {
      const inner = inversion();
      const domain = inner.visit(rest.domain, 0);
      if (inner.outcome !== "inverted") return inner.outcome;
      domains.push(domain);
    }
    places.push(keeps ? domains.length - 1 : -1);
  }
  const last = inversion();
  let type = last.visit(rest, 0);
  if (last.outcome !== "inverted") return last.outcome;

  const args: Expr[] = [];
  for (let level = binders.length - 1; level >= 0; level--) {
    if (!kept[level]) continue;
    type = markedPi(binders[level].name, domains[places[level]], type);
    args.push(solver.reducer.etaExpand(binders.length - 1 - level, binders[level].domain));
  }
  const body = markedRoot(new Meta(type), args.reverse());
  const value = binders.reduceRight<Expr>((inner, { name }) => markedLam(name, inner), body);
  if (!meta.value) solver.assign(meta, value);
  return "inverted";
}

/**
 * Goes beyond patterns: in `X M₁ … Mₙ = N`, X must ignore each Mᵢ that is a variable not free in N, provided that no
 * other argument is a function that could discard it.
 */
export function narrow(solver: Solver, flex: Expr, other: Expr): void {
  const { reducer } = solver;
  const side = reducer.resolve(flex);
  if (side.tag !== "root" || !(side.head instanceof Meta)) return;
  const indices = side.args.map((arg) => reducer.variableOf(arg));
  if (side.args.some((arg, place) => arg.tag === "lam" && indices[place] < 0)) return;
  const mentioned = new Set<number>();
  const note = (index: number): number => {
    mentioned.add(index);
    return index;
  };
  new Inversion(solver, note).visit(other, 0);
  const kept = indices.map((index) => index < 0 || mentioned.has(index));
  if (kept.includes(false)) prune(solver, side.head, kept);
}
