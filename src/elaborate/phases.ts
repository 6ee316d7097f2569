// The two phases of reconstruction, as the rules for built-ins and for linear forms call back into them.
import type { Expr } from "../lf/expr.js";
import type { Term } from "../syntax/ast.js";
import type { Context } from "./context.js";
import type { Role } from "./messages.js";
import type { Shape } from "./shape.js";

/** A canonical object or family, with its type or kind. */
export interface Typed {
  readonly value: Expr;
  readonly type: Expr;
}

export interface FirstPhase {
  classifier(term: Term, kinds: boolean): Shape;
  infer(term: Term): Shape;
  check(term: Term, expected: Shape, role: Role): void;
}

export interface SecondPhase {
  classifier(term: Term, context: Context): Expr;
  infer(term: Term, context: Context): Typed;
  check(term: Term, expected: Expr, context: Context, role: Role): Expr;
  typeOfShape(shape: Shape | undefined, context: Context, owner: Term): Expr;
}
