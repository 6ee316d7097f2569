// The limit on the size of a clause. The targets cannot share subterms, and a few definitions can unfold to an
// astronomical tree, so the tree is counted before any of it is built: by a Krivine machine, which substitutes nothing
// and never looks at an argument that a definition drops.
import type { Expr, Lam, Position } from "../../lf/expr.js";
import { indexAt } from "../../lf/variables.js";
import { grouped } from "../../syntax/counts.js";
import { ExportError } from "./hohh.js";

const MOST_SYMBOLS = 4_000_000;
/** What it costs when one definition builds a function for another. A tower of these nests them all in memory. */
const STEPS_PER_FUNCTION = 10;

interface Closure {
  readonly expr: Expr;
  readonly scope: Scope | undefined;
  /** How often it stands in the tree. */
  copies: number;
}

/** Innermost first: `kept` binders that stay in the tree, those that stand for `values`, and those of `outer`. */
interface Scope {
  readonly kept: number;
  readonly values: readonly Closure[];
  readonly outer: Scope | undefined;
}

/** Refuses the declaration or query `name` if its `type` is too large to write out. */
export function checkSize(name: string, type: Expr, position: Position | undefined): void {
  if (fits(type)) return;
  const limit = `${grouped(MOST_SYMBOLS)} symbols a clause, counting the steps that unfold definitions`;
  throw new ExportError([{ message: `${name} is too large to export: the limit is ${limit}`, position }]);
}

/**
 * Steps count as well as symbols, since a tower over the identity takes for ever to unfold to almost nothing.
 * An argument of atomic type waits on the stack beneath the body that uses it, and is then read once for all its copies.
 */
function fits(type: Expr): boolean {
  const pending: Closure[] = [{ expr: type, scope: undefined, copies: 1 }];
  let count = 0;

  function argument(expr: Expr, scope: Scope | undefined): Closure {
    // A variable that is only handed on costs no step, however many definitions it goes through.
    const known = lookUp(indexAt(expr) ?? -1, scope);
    if (known) return known;
    const closure = { expr, scope, copies: 0 };
    if (expr.tag !== "lam") pending.push(closure);
    else if (scope) count += STEPS_PER_FUNCTION;
    return closure;
  }

  for (let next = pending.pop(); next; next = pending.pop()) {
    const { expr, scope, copies } = next;
    if (copies === 0 || expr.tag === "type") continue;
    const head = expr.tag === "root" ? expr.head : undefined;
    const value = typeof head === "number" ? lookUp(head, scope) : undefined;
    if (value && value.expr.tag !== "lam") {
      value.copies += copies;
      continue;
    }
    count += copies;
    if (count > MOST_SYMBOLS) return false;
    if (expr.tag !== "root") {
      if (expr.tag === "pi") pending.push({ expr: expr.domain, scope, copies });
      pending.push({ expr: expr.body, scope: scope && { ...scope, kept: scope.kept + 1 }, copies });
      continue;
    }
    let body = typeof head === "object" && head.tag === "constant" ? head.definition : value?.expr;
    if (!body) {
      for (const arg of expr.args) pending.push({ expr: arg, scope, copies });
      continue;
    }
    const values = new Array<Closure>(expr.args.length);
    for (let at = 0; at < values.length; at++, body = (body as Lam).body) values[at] = argument(expr.args[at], scope);
    pending.push({ expr: body, scope: { kept: 0, values, outer: value?.scope }, copies });
  }
  return true;
}

function lookUp(index: number, innermost: Scope | undefined): Closure | undefined {
  let rest = index;
  for (let scope = innermost; scope && rest >= scope.kept; scope = scope.outer) {
    rest -= scope.kept + scope.values.length;
    if (rest < 0) return scope.values[-rest - 1];
  }
  return undefined;
}
