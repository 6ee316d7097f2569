import type { Inner } from "../../rules/built-ins.js";
import type { Constant, Variable } from "../lf/expr.js";
import { clausesOfPredicate, isDivided } from "../lf/predicates.js";
import type { Signature } from "../lf/signature.js";
import { CONSTANT, indexOf, kindOf, type Sym } from "../terms/symbol.js";
import { type Term, Terms } from "../terms/terms.js";
import type { Clause, CompoundGoal } from "./code.js";
import { Compiler } from "./compile.js";

/** A signature as one search sees it. A family is compiled when it is first called. */
export class Program {
  readonly compiler: Compiler;
  /** How many clauses have been compiled. */
  size = 0;
  /** The first predicate called whose clauses are only some of those that LF gives it. */
  divided: Constant | undefined;

  /** If it is `folded`, the defined families in `signature.predicates` have their own clauses. */
  constructor(
    readonly signature: Signature,
    variables: readonly Variable[] = [],
    private readonly folded = false,
    readonly terms = new Terms(),
  ) {
    this.compiler = new Compiler(this.terms, signature, variables);
  }

  constant(symbol: Sym): Constant {
    return this.signature.constant(indexOf(symbol));
  }

  /** Compiles the clauses of a family. */
  clausesOf(family: Sym): Clause[] {
    const clauses = this.compile(this.constant(family));
    this.size += clauses.length;
    return clauses;
  }

  private compile(family: Constant): Clause[] {
    const { signature, compiler } = this;
    if (!this.folded) return signature.clausesOf(family).map((clause) => compiler.clause(clause));
    if (isDivided(signature, family)) this.divided ??= family;
    return clausesOfPredicate(signature, family).map(([clause, type]) => compiler.clause(clause, type));
  }

  /** How an oracle solves the goals with this head, if one does. */
  inner(head: Sym): Inner | undefined {
    const optimum = kindOf(head) === CONSTANT ? this.signature.optima.get(this.constant(head)) : undefined;
    return optimum ? { kind: "best", inputs: 0, optimum } : this.compiler.inners.get(head);
  }

  /** The code of a hypothesis with this head; nothing if it is an atom. */
  hypothesis(head: Sym): Clause | undefined {
    return this.compiler.hypotheses.get(head);
  }

  /** The family in which a hypothesis concludes. */
  familyOf(hypothesis: Term): Sym {
    return this.terms.head(this.hypothesis(this.terms.head(hypothesis))?.head ?? hypothesis);
  }

  /** The code of a goal with this head; nothing if it is an atom. */
  goal(head: Sym): CompoundGoal | undefined {
    return this.compiler.goals.get(head);
  }
}
