import type { Expr, Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { instantiate, valuation } from "../lf/variables.js";
import { Collector, namer } from "./abstract.js";
import { EMPTY, namesOf } from "./context.js";
import type { Question, Sides } from "./item.js";
import { Marking } from "./marking.js";
import { Meter } from "./meter.js";
import { Reducer } from "./reduce.js";
import { Strictness } from "./strictness.js";
import { type Equation, Unifier } from "./unify.js";
import { Meta, markedLam } from "./unknown.js";

/** A value for each variable of a goal, over the variables `free`, that solves it if the `constraints` hold. */
export interface Candidate {
  readonly values: readonly Expr[];
  readonly free: readonly Variable[];
  readonly constraints: readonly Sides[];
  readonly proof?: Expr;
}

/** An equation with its solved metas replaced, and with a λ for each variable that it lies under. */
export function closedSides(collector: Collector, { left, right, depth, origin }: Equation): Sides {
  let sides: Sides = [collector.collect(left), collector.collect(right)];
  const names = [...namesOf(origin.context), ...new Array<string>(depth).fill("")];
  while (sides.some(({ loose }) => loose > 0)) {
    const name = names.pop()?.replace(/^_$/, "") ?? "";
    sides = [markedLam(name, sides[0]), markedLam(name, sides[1])];
  }
  return sides;
}

/**
 * Goes on with the equations that a question left waiting, now that search has found values for its variables. They
 * may refute the candidate, instantiate it further, or stay as its constraints.
 */
export function resume(signature: Signature, question: Question, candidate: Candidate): Candidate | undefined {
  const { goal, waiting = [] } = question;
  const values = valuation(goal, candidate.values);
  const equations = waiting.map(([left, right]): Sides => [instantiate(left, values), instantiate(right, values)]);

  // Search has built the candidate already, so its size is no reason to refuse it.
  const reducer = new Reducer(new Meter(Number.POSITIVE_INFINITY));
  const unifier = new Unifier(signature, reducer, new Strictness());
  const marking = new Marking(reducer.meter, candidate.free, (name, type) => new Meta(type, name));
  const origin = { span: { start: 0, end: 0 }, context: EMPTY };
  const holds = ([left, right]: Sides): boolean =>
    unifier.unify(marking.visit(left, 0), marking.visit(right, 0), origin);
  if (!equations.every(holds) || unifier.settle()?.solvable === false) return undefined;

  const unknowns = [...marking.unknowns.values()];
  const isUnchanged = unknowns.every((unknown) => !(unknown instanceof Meta && unknown.value));
  if (isUnchanged && unifier.pending.length === 0) return candidate;
  // The constraints of a search are not η-long, so nothing can be substituted into them.
  if (candidate.constraints.length > 0) return { ...candidate, constraints: [...candidate.constraints, ...equations] };

  const collector = new Collector(reducer);
  const solved = (expr: Expr): Expr => collector.collect(marking.visit(expr, 0));
  const instances = candidate.values.map(solved);
  const left = unifier.pending.map((equation) => closedSides(collector, equation));
  const proof = candidate.proof && left.length === 0 ? solved(candidate.proof) : undefined;
  const taken = candidate.free.map(({ name }) => name);
  const { variables, plain } = collector.release(namer(signature, taken));
  return {
    values: instances.map((value) => plain.visit(value, 0)),
    free: [...variables.values()],
    constraints: left.map(([one, other]) => [plain.visit(one, 0), plain.visit(other, 0)]),
    proof: proof && plain.visit(proof, 0),
  };
}
