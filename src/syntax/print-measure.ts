import type { Expr, Pi } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import { eachOccurrence } from "../lf/occurrences.js";
import { childrenOf, fold } from "../lf/traverse.js";
import { grouped } from "./counts.js";

/** How many symbols a printed term may have, unless the caller says otherwise. */
export const PRINT_LIMIT = 10_000_000;

export class PrintLimitError extends SizeError {
  override readonly name = "PrintLimitError";

  constructor(
    readonly limit: number,
    unit: "symbols" | "characters" = "symbols",
  ) {
    super(`the term is too large to print: the limit on printed size is ${grouped(limit)} ${unit}`);
  }
}

/** The subexpressions that are printed. */
export function shownChildren(expr: Expr, explicit: boolean): readonly Expr[] {
  if (explicit || expr.tag !== "root" || typeof expr.head === "number" || expr.head.tag === "variable") {
    return childrenOf(expr);
  }
  return expr.head.implicit === 0 ? expr.args : expr.args.slice(expr.head.implicit);
}

/** The number of heads and binders in `expr` as printed. It is found on the DAG, and may be `Infinity`. */
export function printedSize(expr: Expr, explicit = false, known?: Map<Expr, number>): number {
  return fold<Expr, number>(
    expr,
    (node) => shownChildren(node, explicit),
    (_, sizes) => sizeAbove(sizes),
    known,
  );
}

/** The size of a node whose children have these sizes. */
export function sizeAbove(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total + size, 1);
}

/** Notes for each Π of `type`, outside its atoms, whether its variable occurs, if only in an implicit argument. */
export function markDependent(type: Pi, dependent: Map<Pi, boolean>): void {
  const binders: Pi[] = [];
  const pending: [type: Expr, depth: number, binder?: Pi][] = [[type, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [part, depth, binder] = next;
    if (binder) binders[depth - 1] = binder;
    if (part.tag === "pi" && !dependent.has(part)) dependent.set(part, false);
    if (part.tag === "pi") pending.push([part.body, depth + 1, part], [part.domain, depth]);
    else {
      eachOccurrence(part, (index) => {
        if (index < depth) dependent.set(binders[depth - 1 - index], true);
        return true;
      });
    }
  }
}
