import type { Constant, Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { indexOf, type Sym } from "../terms/symbol.js";
import { type Term, Terms } from "../terms/terms.js";
import type { Clause, CompoundGoal } from "./code.js";
import { Compiler } from "./compile.js";
import { Procedure } from "./procedure.js";

/** A signature as one search sees it. A family is compiled when it is first called. */
export class Program {
  readonly terms = new Terms();
  readonly compiler: Compiler;
  /** How many clauses have been compiled. */
  size = 0;
  private readonly procedures = new Map<Sym, Procedure>();

  constructor(
    readonly signature: Signature,
    variables: readonly Variable[] = [],
  ) {
    this.compiler = new Compiler(this.terms, variables);
  }

  constant(symbol: Sym): Constant {
    return this.signature.constant(indexOf(symbol));
  }

  procedure(family: Sym): Procedure {
    let procedure = this.procedures.get(family);
    if (!procedure) {
      const clauses = this.signature.clausesOf(this.constant(family)).map((clause) => this.compiler.clause(clause));
      procedure = new Procedure(this.terms, clauses);
      this.procedures.set(family, procedure);
      this.size += clauses.length;
    }
    return procedure;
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
