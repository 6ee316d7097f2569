import type { Constant, Expr, Goal, Position, Variable } from "../lf/expr.js";
import type { Diagnostic } from "../syntax/source.js";

export type Sides = readonly [Expr, Expr];

/** A goal as the user posed it. */
export interface Question {
  readonly goal: Goal;
  /** The variables that the user named, in order of appearance. The goal's others come from reconstruction. */
  readonly named: readonly Variable[];
  /** The user's variables that reconstruction alone has solved, over the goal's variables. They are not in `named`. */
  readonly determined?: readonly { readonly name: string; readonly value: Expr }[];
  /**
   * Closed equations over the goal's variables, outside the pattern fragment, without which the goal is not well typed.
   * `resume` holds a solution of the goal to them.
   */
  readonly waiting?: readonly Sides[];
  /** The `D` of `D : A`. */
  readonly proofName?: string;
  readonly position: Position;
}

/** A solved goal: a value for each of its variables and a proof, over the variables `free`. */
export interface Witness {
  readonly values: readonly Expr[];
  readonly proof: Expr;
  readonly free: readonly Variable[];
}

/** What loading a source yields, in order. A missing number stands for `*`. */
export type Item =
  | { readonly kind: "declaration"; readonly constant: Constant }
  | { readonly kind: "query"; readonly question: Question; readonly expected?: number; readonly tries?: number }
  | { readonly kind: "querytabled"; readonly question: Question; readonly answers?: number; readonly stages?: number }
  | {
      readonly kind: "solve";
      readonly name: string;
      readonly question: Question;
      /** Declares the `%define`s and the proof. Call it before asking for the next item, or not at all on failure. */
      readonly define: (witness: Witness) => Constant[];
    }
  | { readonly kind: "skipped"; readonly directive: string; readonly position: Position }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic };
