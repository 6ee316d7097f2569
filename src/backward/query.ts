import type { Goal } from "../lf/expr.js";
import { withPredicates } from "../lf/predicates.js";
import type { Signature } from "../lf/signature.js";
import type { Solution } from "../search/engine.js";
import { toSolution } from "../search/solution.js";
import { treeSize } from "../terms/inspect.js";
import type { Term, Terms } from "../terms/terms.js";
import { Context } from "./machine/context.js";
import { type Goal as Goals, Machine, type Run, type Skeleton } from "./machine/machine.js";
import type { Value } from "./machine/values.js";
import { Program } from "./program.js";
import { replay } from "./proof.js";

/** A goal compiled against a signature, and the way back from its answers, as `answerTo` makes them, to LF. */
export class Query {
  readonly program: Program;
  /** The goal, over the first `arity` variables. */
  readonly formula: Term;
  readonly arity: number;
  private readonly sizes = new Map<Term, number>();

  constructor(
    signature: Signature,
    readonly goal: Goal,
    folded = false,
    terms?: Terms,
  ) {
    this.program = new Program(signature, goal.variables, folded, terms);
    const type = folded && goal.folded ? withPredicates(signature, goal.folded) : goal.type;
    this.formula = this.program.compiler.goal(type);
    this.arity = goal.variables.length;
  }

  /** The goal for a machine, with new variables. */
  pose(machine: Machine): { first: Goals; values: Value[] } {
    const values = Array.from({ length: this.arity }, () => machine.variable(0));
    return { first: machine.goal(this.formula, values, Context.EMPTY, 0, undefined), values };
  }

  isConditional(answer: Term): boolean {
    return this.program.terms.arity(answer) > this.arity;
  }

  sizeOf(answer: Term): number {
    return treeSize(this.program.terms, answer, this.sizes) - 1;
  }

  /** With a proof if there is a `skeleton` and no constraint. */
  solution(run: Run, answer: Term, skeleton: Skeleton | undefined): Solution {
    const { terms, signature } = this.program;
    if (!skeleton || this.isConditional(answer)) {
      const parts = terms.args(answer);
      const raw = { values: parts.slice(0, this.arity), constraints: parts.slice(this.arity) };
      return toSolution(terms, signature, this.goal, raw);
    }
    const machine = new Machine(run);
    const { first, values: variables } = this.pose(machine);
    const proved = terms.args(replay(machine, this.program, first, skeleton, variables));
    return toSolution(terms, signature, this.goal, {
      values: proved.slice(0, this.arity),
      constraints: [],
      proof: proved[this.arity],
    });
  }
}
