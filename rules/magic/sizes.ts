import { fold } from "../../src/lf/traverse.js";
import { bodyOf } from "../../src/terms/binders.js";
import { areDistinctNames } from "../../src/terms/inspect.js";
import { CONSTANT, indexOf, kindOf, LOCAL, VARIABLE } from "../../src/terms/symbol.js";
import type { Term, Terms } from "../../src/terms/terms.js";

/**
 * The number of constants in a term, as a sum over its variables: `app (lam E) M` has the size `2 + E + M`. Bound
 * variables and parameters count for nothing, so `E x` is as large as `E`, and smaller than `lam E`.
 */
export interface Size {
  readonly constant: number;
  /** How often each variable counts. */
  readonly variables: ReadonlyMap<number, number>;
}

const NO_VARIABLES: ReadonlyMap<number, number> = new Map();

export class Sizes {
  private readonly known = new Map<Term, Size | undefined>();

  constructor(private readonly terms: Terms) {}

  /** Nothing for a term like `E M`, where substitution can make any size. */
  of(root: Term): Size | undefined {
    const { terms } = this;
    const parts = (term: Term): Term[] => (terms.isAbstraction(term) ? [bodyOf(terms, term)] : terms.args(term));
    const size = (term: Term, below: (Size | undefined)[]): Size | undefined => {
      const kind = kindOf(terms.head(term));
      if (kind !== VARIABLE) return sum(below, kind === CONSTANT || kind === LOCAL ? 1 : 0);
      if (!areDistinctNames(terms, terms.args(term))) return undefined;
      return { constant: 0, variables: new Map([[indexOf(terms.head(term)), 1]]) };
    };
    return fold(root, parts, size, this.known);
  }
}

/** The sum of some sizes and a constant. Nothing, too, if it is past exact arithmetic. */
export function sum(sizes: readonly (Size | undefined)[], plus: number): Size | undefined {
  let constant = plus;
  let variables = NO_VARIABLES;
  for (const size of sizes) {
    if (!size) return undefined;
    constant += size.constant;
    if (size.variables.size === 0) continue;
    const merged = new Map(variables);
    for (const [variable, times] of size.variables) merged.set(variable, times + (merged.get(variable) ?? 0));
    variables = merged;
  }
  const isExact = Number.isSafeInteger(constant) && [...variables.values()].every(Number.isSafeInteger);
  return isExact ? { constant, variables } : undefined;
}

/** An upper bound of `size`, given those of some of its variables. */
export function bounded(size: Size | undefined, bounds: ReadonlyMap<number, Size>): Size | undefined {
  if (!size || bounds.size === 0) return size;
  const parts = Array.from(size.variables, ([variable, times]): Size => {
    const { constant, variables } = bounds.get(variable) ?? { constant: 0, variables: new Map([[variable, 1]]) };
    return { constant: constant * times, variables: new Map(Array.from(variables, ([one, n]) => [one, n * times])) };
  });
  return sum(parts, size.constant);
}

/** What holds of two sizes for all values of their variables, from the weakest claim to the strongest. */
export type Comparison = typeof UNRELATED | typeof AT_MOST | typeof LESS;
export const UNRELATED = 0;
export const AT_MOST = 1;
export const LESS = 2;

export function compare(small: Size | undefined, large: Size | undefined): Comparison {
  if (!small || !large || small.constant > large.constant) return UNRELATED;
  for (const [variable, times] of small.variables) if (times > (large.variables.get(variable) ?? 0)) return UNRELATED;
  return small.constant < large.constant ? LESS : AT_MOST;
}
