import { components } from "../../src/lf/components.js";
import { variablesOf } from "../../src/terms/inspect.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import { type Call, calleesOf, listed, positionsWhere, type Step } from "../magic/call.js";
import type { Modes } from "../magic/modes.js";
import { Sizes } from "../magic/sizes.js";
import type { Clause } from "../subformulas.js";

/** The premise at which a search loses the bound on its recursion. */
export interface Culprit {
  /**
   * - `unknown`: it leaves open an argument on which its family descends.
   * - `substitution`: it recurs on the result of a substitution.
   * - `growth`: it recurs on something else that is no smaller.
   */
  readonly kind: "unknown" | "substitution" | "growth";
  readonly clause: Clause;
  readonly atom: Term;
  readonly argument: number;
}

/** The calls that a goal leads to, in groups that lead to each other, each after those that it leads to. */
export function cyclesFrom(goal: Call): Call[][] {
  return components([goal], calleesOf);
}

/** Why the mode analysis could not show that a search ends. Nothing, if no premise has an argument to blame. */
export function culpritOf(terms: Terms, modes: Modes): Culprit | undefined {
  const cycles = cyclesFrom(modes.goal);
  const lowest = cycles.find(([call]) => !call.ends) ?? [];
  const premises = cycles
    .flat()
    .flatMap((from) =>
      [...from.bodies].flatMap(([clause, steps]) =>
        steps.map((step) => ({ from, step, clause, atom: clause.premises[step.position].atom })),
      ),
    );
  const entering = premises.filter(({ step }) => lowest.includes(step.call));
  // A family that ends when it is told more is not at fault itself.
  for (const { from, step, clause, atom } of entering) {
    const argument = lowest.includes(from) ? undefined : missingInput(modes, atom, step.call);
    if (argument !== undefined) return { kind: "unknown", clause, atom, argument };
  }
  const recursive = entering.filter(({ from }) => lowest.includes(from));
  const [worst] = recursive.sort((a, b) => progressOf(a.step) - progressOf(b.step));
  if (!worst || terms.arity(worst.atom) === 0) return undefined;
  const { clause, atom, step } = worst;
  const sizes = new Sizes(terms);
  const substituted = terms.args(atom).findIndex((arg) => sizes.of(arg) === undefined);
  if (substituted >= 0) return { kind: "substitution", clause, atom, argument: substituted };
  const isOpen = (position: number): boolean => variablesOf(terms, terms.arg(atom, position)).size > 0;
  const argument = listed(step.call.inputs).find(isOpen);
  if (argument !== undefined) return { kind: "growth", clause, atom, argument };
  return { kind: "unknown", clause, atom, argument: missingInput(modes, atom, step.call) ?? 0 };
}

/** An argument that is no input of `call`, and with which as an input the search would end. */
function missingInput(modes: Modes, atom: Term, { arity, inputs }: Call): number | undefined {
  const others = listed(positionsWhere(arity, () => true) & ~inputs);
  return others.find((position) => modes.callFor(atom, inputs | (1 << position)).ends);
}

function progressOf({ arcs }: Step): number {
  return arcs.some(([, , strict]) => strict) ? 2 : Math.min(1, arcs.length);
}
