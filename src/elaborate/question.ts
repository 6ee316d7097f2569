import type { Position, Variable } from "../lf/expr.js";
import type { Definition, Query } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import { Collector, type Generalised, generalise, namer } from "./abstract.js";
import { admitGoal } from "./admission.js";
import type { Environment } from "./environment.js";
import type { Question, Witness } from "./item.js";
import { Marking } from "./marking.js";
import { Meter } from "./meter.js";
import { type Passage, Problem } from "./problem.js";
import { Reducer } from "./reduce.js";
import { Free, Meta } from "./unknown.js";
import { closedSides } from "./waiting.js";

export interface Posed {
  readonly question: Question;
  /** The closed forms of the `%define`s and then of the proof. Call it at most once. */
  readonly conclude: (witness: Witness) => Generalised[];
}

/** Reconstructs a query. The metas that are left, named or not, become the variables of its goal. */
export function pose(
  environment: Environment,
  passage: Passage,
  position: Position,
  { proof, type: unscoped }: Query,
  defines: readonly Definition[] = [],
): Posed {
  const { signature } = environment;
  const problem = new Problem(environment, passage, "query");
  const { reducer } = problem;
  const [goal] = environment.scoped([unscoped, ...defines.map(({ value }) => value)]);
  const { type, defined, waiting } = problem.goal(goal, defines);
  const { free } = problem.approximate;
  if (proof && free.has(proof.name))
    throw new SourceError(proof, `${proof.name} names the proof, and cannot occur in its type`);

  const offsetOf = ({ name }: Variable): number => free.get(name)?.first.start ?? 0;
  const written = [...problem.exact.variables.values()].sort((a, b) => offsetOf(a) - offsetOf(b));
  const collector = new Collector(reducer);
  const goalType = collector.collect(type);
  const values = written.map((variable) => collector.collect(reducer.etaExpand(variable, variable.type)));
  for (const { type, value } of defined) for (const expr of [type, value]) collector.collect(expr);
  const equations = waiting.map((equation) => closedSides(collector, equation));

  const { variables, plain } = collector.release(namer(signature, [...free.keys(), proof?.name ?? ""]));
  const folded = problem.exact.folded(goal, type);
  const question: Question = {
    goal: {
      variables: [...variables.values()],
      type: plain.visit(goalType, 0),
      folded: folded === type ? undefined : plain.visit(collector.collect(folded), 0),
    },
    named: written.flatMap((meta) => variables.get(meta) ?? []),
    determined: written.flatMap((meta, place) =>
      variables.has(meta) ? [] : [{ name: meta.name, value: plain.visit(values[place], 0) }],
    ),
    waiting: equations.map(([left, right]) => [plain.visit(left, 0), plain.visit(right, 0)]),
    proofName: proof?.name,
    position,
  };
  admitGoal(environment, question.goal.type, goal);

  const conclude = (witness: Witness): Generalised[] => {
    // Search has built the witness already, so its size is no reason to refuse it.
    const unmetered = new Reducer(new Meter(Number.POSITIVE_INFINITY));
    const marking = new Marking(unmetered.meter, witness.free, (name, type) => new Free(name, type));
    for (const [place, meta] of [...variables.keys()].entries()) {
      if (meta instanceof Meta) meta.value = marking.visit(witness.values[place], 0);
    }
    const solved = [...defined, { type, value: marking.visit(witness.proof, 0) }];
    return solved.map(({ type, value }) => generalise(signature, unmetered, type, value));
  };
  return { question, conclude };
}
