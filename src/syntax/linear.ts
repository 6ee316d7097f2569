/** The concrete syntax of `%use linear`. Each form is read as its constant, applied to its operands. */
import type { LinearForm } from "../lf/expr.js";
import type { Fixity } from "../lf/signature.js";

/**
 * The arrows are level with LF's own, and `&` lies between those and the user's operators. A pair ends only an
 * ascription. The other forms are not operators: `^ N` is one more argument, and `<fst> M` is one operand.
 */
export const LINEAR_FIXITIES: Readonly<Partial<Record<LinearForm, Fixity>>> = {
  "&": { kind: "infix", associativity: "right", precedence: -0.5 },
  "-o": { kind: "infix", associativity: "right", precedence: -1 },
  "o-": { kind: "infix", associativity: "left", precedence: -1 },
  ",": { kind: "infix", associativity: "right", precedence: -3 },
};
