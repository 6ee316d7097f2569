import { components } from "../../src/lf/components.js";
import { CONSTANT, kindOf, type Sym } from "../../src/terms/symbol.js";
import { FLEXIBLE, type Terms } from "../../src/terms/terms.js";
import type { Clause } from "../subformulas.js";
import { type Call, calleesOf, listed } from "./call.js";
import type { Theory } from "./modes.js";
import { Repetition } from "./repetition.js";

/** Which way each family is chained. */
export interface Bias {
  /** The families whose demands are solved by backward chaining, with nothing stored but their answers. */
  readonly inPlace: ReadonlySet<Sym>;
  /**
   * How well depth-first search would do on the whole goal.
   * - `sure`: it ends and seldom repeats itself, so the goal itself is solved in place.
   * - `good`: it seldom repeats itself, like an evaluator, but may not end.
   * - `poor`: it may repeat itself, or loop.
   * - `slight`: the same, where saturation is certain to end and the first proof will not do.
   * - `none`: the program is Datalog, on which the joins do better.
   */
  readonly prospect: "sure" | "good" | "poor" | "slight" | "none";
}

/** The families whose bias the user has chosen. */
export interface Chosen {
  readonly forward: ReadonlySet<Sym>;
  readonly backward: ReadonlySet<Sym>;
}

/**
 * Chooses the bias. A family is solved in place if every call to it that saturation makes surely ends and seldom repeats.
 *
 *     fib (s (s N)) F <- fib N A <- fib (s N) B <- add A B F
 *
 * Both families descend, but `fib` repeats itself. So it is saturated, and `add` is solved in place.
 */
export function biasOf(terms: Terms, theory: Theory, goal: Call, { forward, backward }: Chosen): Bias {
  const { clauses, relevance, bounded, inners } = theory;
  if (bounded.has(goal.family)) return { inPlace: new Set(), prospect: "none" };
  const { repeating } = new Repetition(terms, theory, goal);
  const chosen = leadingTo(goal, ({ family }) => forward.has(family) || backward.has(family));
  const isHopeful = (call: Call): boolean => !call.isReordered && !repeating.has(call) && !chosen.has(call);
  if (isHopeful(goal) && goal.descends) return { inPlace: new Set(), prospect: "sure" };

  const isOpen = listed(goal.inputs).length < goal.arity;
  const prospect = isHopeful(goal) ? "good" : goal.ends && isOpen ? "slight" : "poor";

  // A call in place has no context. And below a family with no demands, nothing is known of the inputs.
  const contextual = leadingTo(
    goal,
    ({ family }) => inners.has(family) || !clauses.get(family)?.every((one) => isDeclaredHorn(terms, one)),
  );
  const stored = new Set([...relevance.below(forward), ...bounded.keys()]);
  for (;;) {
    const asked = components([goal], (call) => (stored.has(call.family) ? calleesOf(call) : [])).flat();
    const others = asked.filter(({ family }) => !stored.has(family));
    const unfit = others.filter((call) => !isHopeful(call) || !call.descends || contextual.has(call));
    if (unfit.length === 0) return { inPlace: new Set(others.map(({ family }) => family)), prospect };
    for (const { family } of unfit) stored.add(family);
  }
}

/** Whether a clause is one of the signature, makes no assumption, and needs only first-order unification. */
function isDeclaredHorn(terms: Terms, { constant, head, premises }: Clause): boolean {
  const areAtomic = premises.every(({ atom, hypotheses }) => hypotheses.length === 0 && !terms.has(atom, FLEXIBLE));
  return constant !== undefined && kindOf(constant) === CONSTANT && areAtomic && !terms.has(head, FLEXIBLE);
}

/** The calls below `goal` that pass a test, or lead to one that does. */
function leadingTo(goal: Call, test: (call: Call) => boolean): Set<Call> {
  const found = new Set<Call>();
  for (const group of components([goal], calleesOf)) {
    if (group.some((call) => test(call) || calleesOf(call).some((callee) => found.has(callee)))) {
      for (const call of group) found.add(call);
    }
  }
  return found;
}
