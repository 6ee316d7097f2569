import { type Constant, type Expr, type Goal, TYPE, type Variable } from "../lf/expr.js";
import { instantiate } from "../lf/variables.js";
import { run } from "./recursion.js";
import { KernelError, Lemmas, Typing } from "./typing.js";

export { KernelError } from "./typing.js";

/** Between calls, a kernel that remembers more expressions than this starts afresh. */
const MEMORY = 2_000_000;

/**
 * The type checker that every proof must pass. Each method returns if its judgement holds and throws a `KernelError`
 * if not. It trusts no declaration: the constants that a term uses are checked with it, once for all calls.
 */
export class Kernel {
  private lemmas = new Lemmas();

  /** ⊢ term ⇐ type, in the context of whatever free variables they mention. */
  check(term: Expr, type: Expr): void {
    const typing = this.typing(true);
    run(typing.classifier(type));
    run(typing.whole(term, type));
  }

  checkDeclaration(constant: Constant): void {
    run(this.typing().declaration(constant));
  }

  /** free ⊢ values ⇐ goal.variables, and free ⊢ proof ⇐ [values]goal.type. No other variable may occur. */
  checkSolution(goal: Goal, values: readonly Expr[], proof: Expr, free: readonly Variable[]): void {
    if (values.length !== goal.variables.length) {
      throw new KernelError(`the goal has ${goal.variables.length} variables, but ${values.length} values are given`);
    }
    run(this.under(goal.variables).check(goal.type, TYPE));

    const typing = this.under(free);
    const substitution = new Map<Variable, Expr>();
    const instance = (type: Expr): Expr => instantiate(type, substitution, (part) => this.lemmas.types.has(part));
    for (const [at, variable] of goal.variables.entries()) {
      run(typing.whole(values[at], instance(variable.type)));
      substitution.set(variable, values[at]);
    }
    run(typing.whole(proof, instance(goal.type)));
  }

  private under(variables: readonly Variable[]): Typing {
    const typing = this.typing();
    for (const variable of variables) run(typing.assume(variable));
    return typing;
  }

  private typing(open = false): Typing {
    if (this.lemmas.types.size + this.lemmas.equality.size > MEMORY) this.lemmas = new Lemmas();
    return new Typing(this.lemmas, open);
  }
}
