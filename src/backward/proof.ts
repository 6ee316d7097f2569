import { constantSym } from "../terms/erase.js";
import { ANY_LEVEL } from "../terms/substitution.js";
import { PARAMETER, sym } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";
import type { Context } from "./machine/context.js";
import { meetClause, meetConditions, meetHypothesis, open } from "./machine/interpret.js";
import type { Goal, Machine, Skeleton, Step } from "./machine/machine.js";
import { type Node, OPEN, rigid, unpack, type Value } from "./machine/values.js";
import type { Program } from "./program.js";
import { answerTo, closedConstraints } from "./scope.js";

/** A goal, and the variable that is to receive its proof. */
interface Obligation {
  readonly goal: Goal;
  readonly proof: Node;
}

export function stepsOf(skeleton: Skeleton | undefined): Step[] {
  const steps: Step[] = [];
  for (let rest = skeleton; rest; rest = rest.earlier) steps.push(rest.step);
  return steps.reverse();
}

/**
 * Solves the one goal `first` again by the steps of `skeleton`. It gives the answer to `values`, as `answerTo` makes
 * it, with the proof for one more value.
 */
export function replay(
  machine: Machine,
  program: Program,
  first: Goal,
  skeleton: Skeleton | undefined,
  values: readonly Value[],
): Term {
  const whole = machine.variable(ANY_LEVEL);
  const pending: Obligation[] = [{ goal: first, proof: whole }];
  for (const step of stepsOf(skeleton)) {
    const next = pending.pop();
    if (!next) throw new Error("a proof skeleton has too many steps");
    const code = program.goal(next.goal.procedure.head);
    const atom = code ? open(machine, code, next.goal) : next.goal;
    const proof = atom && replayStep(machine, step, atom, pending);
    if (!atom || proof === undefined) throw new Error("a proof skeleton does not fit its goal");
    machine.forward(next.proof, abstracted(machine, proof, atom.context, next.goal.context));
  }
  if (pending.length > 0) throw new Error("a proof skeleton has too few steps");
  const { unifier } = machine;
  const shared = machine.share(values);
  // As in the search, so that whoever takes on the constraints can solve them as it did there.
  if (unifier.constraints.length > 0) unifier.setConstraints(closedConstraints(unifier, first.context.level));
  return answerTo(unifier, [...shared, machine.term(whole)], first.context.level);
}

/** The proof of an atom by one step, whose premises it puts on `pending`; nothing if the step fails. */
function replayStep(machine: Machine, step: Step, atom: Goal, pending: Obligation[]): Value | undefined {
  if (typeof step === "object" && "replay" in step) return step.replay(machine, atom);
  const { context } = atom;
  const clause = typeof step === "number" ? context.at(step).clause : step;
  const frame =
    typeof step === "number"
      ? meetHypothesis(machine, context.at(step), unpack(atom), context.level)
      : meetClause(machine, step, unpack(atom), context.level);
  if (!frame || (clause && !meetConditions(machine, clause, frame))) return undefined;
  const premises = (clause?.goals ?? []).map((premise) => ({
    goal: machine.goal(premise, frame, context, 0, undefined),
    proof: machine.variable(ANY_LEVEL),
  }));
  pending.push(...premises.toReversed());
  const parts = [...frame, ...premises.map(({ proof }) => proof)];
  const spine = (clause?.spine ?? []).map((arg) => machine.instance(arg, parts));
  const head = clause?.constant ? constantSym(clause.constant) : sym(PARAMETER, step as number);
  return spine.length > 0 ? rigid(head, spine, OPEN, machine.clock) : machine.terms.app(head, []);
}

/** `proof` under an abstraction for each binder that `inner` has beyond `outer`. */
function abstracted(machine: Machine, proof: Value, inner: Context, outer: Context): Value {
  let body = proof;
  for (let binder = inner; binder !== outer && binder.older; binder = binder.older) {
    body = machine.binder(machine.terms.parameter(binder.size - 1), binder.older.level, body);
  }
  return body;
}
