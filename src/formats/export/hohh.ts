// Hereditary Harrop formulas over simply typed terms: what LF is translated to, before any concrete syntax.
import type { Constant, Position } from "../../lf/expr.js";

/** A variable. Its name is unique in its clause. */
export interface Binder {
  readonly tag: "binder";
  readonly name: string;
}

/**
 * β-normal and η-long, since Elpi's η-conversion is unreliable. Only a pattern `F x₁ … xₙ` is η-short, both as a whole
 * and in its arguments, which is how it is recognised.
 */
export type Term =
  | {
      readonly tag: "application";
      readonly head: Constant | Binder;
      readonly args: readonly Term[];
      /** Whether search instantiates the head, and the arguments are not distinct variables bound within its scope. */
      readonly beyondPatterns: boolean;
    }
  | { readonly tag: "abstraction"; readonly binder: Binder; readonly body: Term };

/** `proof : family args`. */
export interface Atom {
  readonly family: Constant;
  readonly args: readonly Term[];
  readonly proof: Term;
}

/** `∀x₁. D₁ ⊃ … ∀xₙ. Dₙ ⊃ atom`. */
export interface Goal {
  /** The variable that stands for its proof. */
  readonly subject: Binder;
  readonly assumptions: readonly { readonly parameter: Binder; readonly clause: Clause }[];
  /** That of a comparison has the two sides, and that of an aggregate its result and its value, if it has one. */
  readonly atom: Atom;
  /** What a `not` or an aggregate ranges over. */
  readonly inner?: { readonly locals: readonly Binder[]; readonly atom: Atom };
}

/** `∀variables. head ⊂ premises ∧ typings`, solved in that order. */
export interface Clause {
  readonly variables: readonly Binder[];
  readonly head: Atom;
  readonly premises: readonly Goal[];
  /** The goals that give dependent variables their types. */
  readonly typings: readonly Goal[];
}

/** A declaration or a query that the target cannot express. */
export interface Refusal {
  readonly message: string;
  readonly position?: Position;
}

export class ExportError extends Error {
  override readonly name = "ExportError";

  constructor(readonly refusals: readonly Refusal[]) {
    super(refusals.map(({ message }) => message).join("\n"));
  }
}

export function application(head: Constant | Binder, args: readonly Term[] = [], beyondPatterns = false): Term {
  return { tag: "application", head, args, beyondPatterns };
}
