import type { Goal } from "../lf/expr.js";
import { withPredicates } from "../lf/predicates.js";
import type { Signature } from "../lf/signature.js";
import type { RawSolution, Solution } from "../search/engine.js";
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
    this.formula = this.program.compiler.query(type);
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
    return toSolution(
      terms,
      signature,
      this.goal,
      this.raw(run, answer, this.isConditional(answer) ? undefined : skeleton),
    );
  }

  conditional(run: Run, answer: Term, skeleton: Skeleton | undefined): { terms: Terms; raw: RawSolution } | undefined {
    return this.isConditional(answer) ? { terms: this.program.terms, raw: this.raw(run, answer, skeleton) } : undefined;
  }

  private raw(run: Run, answer: Term, skeleton: Skeleton | undefined): RawSolution {
    const { program, arity } = this;
    if (!skeleton) {
      const parts = program.terms.args(answer);
      return { values: parts.slice(0, arity), constraints: parts.slice(arity) };
    }
    const machine = new Machine(run);
    const { first, values } = this.pose(machine);
    const parts = program.terms.args(replay(machine, program, first, skeleton, values));
    const constraints = this.isConditional(answer) ? parts.slice(arity + 1) : [];
    return { values: parts.slice(0, arity), proof: parts[arity], constraints };
  }
}
