/** Hereditary Harrop formulas over β-normal terms. A type is a term too, for where it is needed at run time. */
import type { Value } from "../lf/expr.js";
import { resolved, type SimpleType, type TypeConstructor, type TypeVariable } from "../lf/simple-type.js";
import type { Site } from "./site.js";
import type { Constant, Variable } from "./symbols.js";

/** Each binder has a variable of its own, so they are compared by identity. */
export type AnyVariable = Variable | TypeVariable;

export type Term =
  /** The `args` begin with the constant's hidden types. */
  | { readonly tag: "rigid"; readonly head: Constant | TypeConstructor; readonly args: readonly Term[] }
  | { readonly tag: "variable"; readonly head: AnyVariable; readonly args: readonly Term[] }
  | { readonly tag: "abstraction"; readonly variable: Variable; readonly body: Term }
  | { readonly tag: "literal"; readonly value: Value };

/** The predicate is a constant, or a parameter that a `pi` in a goal has made. */
export interface Atom {
  readonly tag: "atom";
  readonly predicate: Constant | Variable;
  readonly types: readonly Term[];
  readonly args: readonly Term[];
  readonly site: Site;
}

export type Goal =
  | Atom
  /** A cut in it ends at it, unless it `passesCut`. */
  | { readonly tag: "variable goal"; readonly term: Term; readonly site: Site; readonly passesCut?: boolean }
  | { readonly tag: "and"; readonly goals: readonly Goal[] }
  | { readonly tag: "or"; readonly goals: readonly Goal[] }
  | { readonly tag: "not"; readonly goal: Goal; readonly site: Site }
  | { readonly tag: "pi"; readonly variable: Variable; readonly goal: Goal }
  | { readonly tag: "sigma"; readonly variable: Variable; readonly goal: Goal }
  /** The first of the clauses is tried first. */
  | { readonly tag: "implies"; readonly clauses: readonly Clause[]; readonly goal: Goal }
  /** It holds, once, if the atom has been assumed. An `import` works by it. */
  | { readonly tag: "assumed"; readonly atom: Atom };

/** `∀variables. head :- body`. A clause of a module also quantifies over all its free variables. */
export interface Clause {
  readonly variables: readonly Variable[];
  readonly head: Atom;
  readonly body: readonly Goal[];
}

export function variableTerm(head: AnyVariable): Term {
  return { tag: "variable", head, args: [] };
}

/** `step` is called for each symbol. */
export function typeTerm(type: SimpleType, step: () => void): Term {
  const known = resolved(type);
  step();
  if (known.tag === "unknown") return variableTerm(known);
  return { tag: "rigid", head: known.head, args: known.args.map((arg) => typeTerm(arg, step)) };
}
