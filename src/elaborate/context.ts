import type { Expr } from "../lf/expr.js";
import type { Reducer } from "./reduce.js";
import { Meta, markedPi } from "./unknown.js";

/** A variable that terms may mention. Its type lies under `level` binders. */
export interface Entry {
  readonly name: string;
  readonly type: Expr;
  readonly level: number;
  readonly outer: Entry | undefined;
}

/** An arrow counts towards `depth` but has no entry, so nothing comes to depend on its premise. */
export interface Context {
  readonly depth: number;
  readonly innermost: Entry | undefined;
  /** The entries as arguments for a meta, once one has needed them. */
  spine: readonly Expr[] | undefined;
}

export const EMPTY: Context = { depth: 0, innermost: undefined, spine: [] };

export function extend(context: Context, name: string, type: Expr): Context & { readonly innermost: Entry } {
  const { depth, innermost } = context;
  return { depth: depth + 1, innermost: { name, type, level: depth, outer: innermost }, spine: undefined };
}

export function underArrow({ depth, innermost }: Context): Context {
  return { depth: depth + 1, innermost, spine: undefined };
}

/** The names of the variables, outermost first. */
export function namesOf(context: Context): string[] {
  const names = new Array<string>(context.depth).fill("_");
  for (let entry = context.innermost; entry; entry = entry.outer) names[entry.level] = entry.name || "_";
  return names;
}

/** Γ ⊢ A gives Γ ⊢ X x₁ … xₙ : A, η-long, for a new X : ΠΓ. A. */
export function newMeta(reducer: Reducer, context: Context, type: Expr): Expr {
  context.spine ??= spineOf(reducer, context);
  reducer.meter.spend(context.spine.length >> 2);
  return reducer.etaExpand(
    new Meta(context.depth === 0 ? type : () => raise(reducer, context, type)),
    type,
    context.spine,
  );
}

function spineOf(reducer: Reducer, { depth, innermost }: Context): Expr[] {
  const spine: Expr[] = [];
  for (let entry = innermost; entry; entry = entry.outer) {
    spine.push(reducer.etaExpand(depth - 1 - entry.level, entry.type));
  }
  reducer.meter.spend(spine.length >> 2);
  return spine.reverse();
}

function raise(reducer: Reducer, context: Context, type: Expr): Expr {
  let raised = type;
  let { depth } = context;
  for (let entry = context.innermost; entry; entry = entry.outer) {
    reducer.meter.spend(2);
    raised = markedPi(entry.name, entry.type, reducer.shift(raised, entry.level + 1 - depth));
    depth = entry.level;
  }
  return raised;
}
