import { type Expr, type Head, lam, root, TYPE, type Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { fold } from "../lf/traverse.js";
import { bodyOf } from "./binders.js";
import { BOUND, CONSTANT, indexOf, kindOf, LITERAL, PARAMETER, type Sym } from "./symbol.js";
import type { Term, Terms } from "./terms.js";

/** From search terms to expressions as they stand, η-short, for a signature with no types. Sharing is kept. */
export class UntypedReifier {
  private readonly known = new Map<Term, Expr>();
  /** Only those that stand for parameters have names. */
  private readonly variables = new Map<Sym, Variable>();

  constructor(
    private readonly terms: Terms,
    private readonly signature: Signature,
  ) {}

  reify(whole: Term): Expr {
    const { terms } = this;
    return fold<Term, Expr>(
      whole,
      (term) => (terms.isAbstraction(term) ? [bodyOf(terms, term)] : terms.args(term)),
      (term, below) => (terms.isAbstraction(term) ? lam("", below[0]) : root(this.head(terms.head(term)), below)),
      this.known,
    );
  }

  private head(symbol: Sym): Head {
    const { signature, terms, variables } = this;
    const index = indexOf(symbol);
    if (kindOf(symbol) === CONSTANT) return signature.constant(index);
    if (kindOf(symbol) === BOUND) return index;
    if (kindOf(symbol) === LITERAL) return signature.literals.term(terms.pool.literal(index)).head;
    const name = kindOf(symbol) === PARAMETER ? `#${index + 1}` : "";
    const variable = variables.get(symbol) ?? { tag: "variable", name, type: TYPE };
    variables.set(symbol, variable);
    return variable;
  }
}
