import type { Expr, Root } from "../lf/expr.js";
import type { Meter } from "./meter.js";
import { markedLam, markedPi } from "./unknown.js";

/** Most traversals are tiny, and would only be slowed by a table. */
const STEPS_BEFORE_SHARING = 200;

/** One pass over an expression that rewrites its roots, in time that follows the DAG and not the tree. */
export abstract class Rewriter {
  private steps = 0;
  /** Results so far, by the number of binders passed. */
  private results: Map<number, Map<Expr, Expr>> | undefined;

  constructor(private readonly meter: Meter) {}

  /** Whether `expr`, under `depth` binders, is sure to stay as it is. */
  protected abstract skips(expr: Expr, depth: number): boolean;

  protected abstract root(expr: Root, depth: number): Expr;

  visit(expr: Expr, depth: number): Expr {
    if (this.skips(expr, depth)) return expr;
    const branches = expr.tag === "pi" || (expr.tag === "root" && expr.args.length > 0);
    const table = ++this.steps > STEPS_BEFORE_SHARING && branches ? this.table(depth) : undefined;
    let result = table?.get(expr);
    if (result) return result;
    this.meter.spend(table ? 4 : 1);
    if (expr.tag === "root") result = this.root(expr, depth);
    else if (expr.tag === "lam") result = markedLam(expr.name, this.visit(expr.body, depth + 1));
    else if (expr.tag === "type") result = expr;
    else result = markedPi(expr.name, this.visit(expr.domain, depth), this.visit(expr.body, depth + 1));
    table?.set(expr, result);
    return result;
  }

  /** The same array if no argument changes. */
  protected spine(args: readonly Expr[], depth: number): readonly Expr[] {
    this.meter.spend(args.length >> 2);
    let changed: Expr[] | undefined;
    for (let index = 0; index < args.length; index++) {
      const arg = this.visit(args[index], depth);
      if (arg === args[index]) continue;
      changed ??= args.slice();
      changed[index] = arg;
    }
    return changed ?? args;
  }

  private table(depth: number): Map<Expr, Expr> {
    this.results ??= new Map();
    let table = this.results.get(depth);
    if (!table) {
      table = new Map();
      this.results.set(depth, table);
    }
    return table;
  }
}
