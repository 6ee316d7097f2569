import type { Term } from "../../terms/terms.js";
import { NONE } from "../../terms/terms.js";
import { type Assumption, Context } from "../machine/context.js";
import type { Goal, Machine } from "../machine/machine.js";
import { unpack, type Value } from "../machine/values.js";

/** What is left to prove, as terms that outlive the machine's bindings. A context is one more than its last binder's place. */
export interface Continuation {
  /** Each after the one that it extends. */
  readonly binders: readonly (Omit<Assumption, "hypothesis"> & { readonly term: Term; readonly context: number })[];
  /** The last first. */
  readonly goals: readonly { readonly term: Term; readonly context: number; readonly depth: number }[];
}

/** Takes `first` and the goals after it across the open bridge. */
export function saved(machine: Machine, first: Goal | undefined): Continuation {
  const places = new Map<Context | undefined, number>([[Context.EMPTY, 0]]);
  const binders: Continuation["binders"][number][] = [];
  const placeOf = (context: Context): number => {
    const missing: Context[] = [];
    for (let binder = context; !places.has(binder); binder = binder.older as Context) missing.push(binder);
    for (const binder of missing.reverse()) {
      const { hypothesis, clause, family, isParameter, older } = binder;
      const term = hypothesis === NONE ? NONE : machine.term(hypothesis);
      places.set(binder, binders.push({ term, clause, family, isParameter, context: places.get(older) as number }));
    }
    return places.get(context) as number;
  };
  const goals: Continuation["goals"][number][] = [];
  for (let goal = first; goal; goal = goal.rest) {
    const term = machine.terms.app(
      goal.procedure.head,
      unpack(goal).map((arg) => machine.term(arg)),
    );
    goals.push({ term, context: placeOf(goal.context), depth: goal.depth });
  }
  machine.run.charge(binders.length + goals.length);
  return { binders, goals: goals.reverse() };
}

export function mapTerms({ binders, goals }: Continuation, image: (term: Term) => Term): Continuation {
  const mapped = <Part extends { readonly term: Term }>(part: Part): Part => ({ ...part, term: image(part.term) });
  return { binders: binders.map(mapped), goals: goals.map(mapped) };
}

/** The goals again, with `frame[i]` for the variable `i`. */
export function restored(
  machine: Machine,
  { binders, goals }: Continuation,
  frame: readonly Value[],
): Goal | undefined {
  const contexts = [Context.EMPTY];
  for (const binder of binders) {
    contexts.push(
      new Context(contexts[binder.context], { ...binder, hypothesis: machine.instance(binder.term, frame) }),
    );
  }
  let rest: Goal | undefined;
  for (const { term, context, depth } of goals) rest = machine.goal(term, frame, contexts[context], depth, rest);
  return rest;
}
