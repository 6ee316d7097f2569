import type { Expr, Position, Root, Variable } from "../lf/expr.js";
import type { Definition, Query } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import { Collector, type Generalised, generalise, namer, Replacement } from "./abstract.js";
import type { Environment } from "./environment.js";
import type { Question, Witness } from "./item.js";
import { Meter } from "./meter.js";
import { type Passage, Problem } from "./problem.js";
import { Reducer } from "./reduce.js";
import { Rewriter } from "./rewriter.js";
import { Free, Meta, markedRoot } from "./unknown.js";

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
  query: Query,
  defines: readonly Definition[] = [],
): Posed {
  const { signature } = environment;
  const problem = new Problem(environment, passage, "query");
  const { reducer } = problem;
  const { type, defined } = problem.goal(query.type, defines);
  const { free } = problem.approximate;
  const { proof } = query;
  if (proof && free.has(proof.name))
    throw new SourceError(proof, `${proof.name} names the proof, and cannot occur in its type`);

  const offsetOf = ({ name }: Variable): number => free.get(name)?.first.start ?? 0;
  const written = [...problem.exact.variables.values()].sort((a, b) => offsetOf(a) - offsetOf(b));
  const collector = new Collector(reducer);
  const goalType = collector.collect(type);
  const values = written.map((variable) => collector.collect(reducer.etaExpand(variable, variable.type)));
  for (const { type, value } of defined) for (const expr of [type, value]) collector.collect(expr);

  const variables = new Map<Variable, Variable>();
  const nameOf = namer(signature, [...free.keys(), proof?.name ?? ""]);
  const plain = new Replacement(reducer.meter, (meta) => variables.get(meta) ?? meta);
  for (const [meta, type] of collector.types) {
    variables.set(meta, { tag: "variable", name: nameOf(meta), type: plain.visit(type, 0) });
  }
  const question: Question = {
    goal: { variables: [...variables.values()], type: plain.visit(goalType, 0) },
    named: written.flatMap((meta) => variables.get(meta) ?? []),
    determined: written.flatMap((meta, place) =>
      variables.has(meta) ? [] : [{ name: meta.name, value: plain.visit(values[place], 0) }],
    ),
    proofName: proof?.name,
    position,
  };

  const conclude = (witness: Witness): Generalised[] => {
    // Search has built the witness already, so its size is no reason to refuse it.
    const unmetered = new Reducer(new Meter(Number.POSITIVE_INFINITY));
    const marking = new Marking(unmetered.meter, witness.free);
    for (const [place, meta] of [...variables.keys()].entries()) {
      if (meta instanceof Meta) meta.value = marking.visit(witness.values[place], 0);
    }
    const solved = [...defined, { type, value: marking.visit(witness.proof, 0) }];
    return solved.map(({ type, value }) => generalise(signature, unmetered, type, value));
  };
  return { question, conclude };
}

/** Turns the free variables of a witness into unknowns. */
class Marking extends Rewriter {
  private readonly unknowns = new Map<Variable, Free>();

  constructor(
    meter: Meter,
    private readonly free: readonly Variable[],
  ) {
    super(meter);
    for (const variable of free) this.unknowns.set(variable, new Free(variable.name, this.visit(variable.type, 0)));
  }

  protected skips(): boolean {
    return this.free.length === 0;
  }

  protected root({ head, args }: Root): Expr {
    const unknown = typeof head === "object" && head.tag === "variable" ? this.unknowns.get(head) : undefined;
    return markedRoot(unknown ?? head, this.spine(args, 0));
  }
}
