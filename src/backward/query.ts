import type { Goal } from "../lf/expr.js";
import { withPredicates } from "../lf/predicates.js";
import type { Signature } from "../lf/signature.js";
import type { Solution } from "../search/engine.js";
import { toSolution } from "../search/solution.js";
import { treeSize } from "../terms/inspect.js";
import type { Term } from "../terms/terms.js";
import { Program } from "./program.js";
import { replay, type Skeleton } from "./proof.js";
import { Resolver } from "./resolver.js";
import { templateOf } from "./scope.js";
import { EMPTY, type Goals, goals } from "./sequent.js";

/** A goal compiled against a signature, and the way back from its answers, as `answerTo` makes them, to LF. */
export class Query {
  readonly program: Program;
  /** The goal, over the first `arity` cells of frame 0. */
  readonly first: Goals;
  readonly arity: number;
  /** Those cells, as a tuple. */
  readonly template: Term;
  private readonly sizes = new Map<Term, number>();

  constructor(
    signature: Signature,
    readonly goal: Goal,
    folded = false,
  ) {
    this.program = new Program(signature, goal.variables, folded);
    const type = folded && goal.folded ? withPredicates(signature, goal.folded) : goal.type;
    const { terms, compiler } = this.program;
    this.first = goals(compiler.goal(type), 0, EMPTY, 0, undefined);
    this.arity = goal.variables.length;
    this.template = templateOf(terms, this.arity);
  }

  isConditional(answer: Term): boolean {
    return this.program.terms.arity(answer) > this.arity;
  }

  sizeOf(answer: Term): number {
    return treeSize(this.program.terms, answer, this.sizes) - 1;
  }

  /** With a proof if there is a `skeleton` and no constraint. */
  solution(answer: Term, skeleton: Skeleton | undefined): Solution {
    const { terms, signature } = this.program;
    if (!skeleton || this.isConditional(answer)) {
      const parts = terms.args(answer);
      const raw = { values: parts.slice(0, this.arity), constraints: parts.slice(this.arity) };
      return toSolution(terms, signature, this.goal, raw);
    }
    const resolver = new Resolver(this.program);
    resolver.allocate(this.arity, 0);
    const proof = replay(resolver, this.first, skeleton);
    resolver.startNumbering();
    const values = terms.args(resolver.renumber(this.template, 0));
    return toSolution(terms, signature, this.goal, { values, constraints: [], proof: resolver.renumber(proof, 0) });
  }
}
