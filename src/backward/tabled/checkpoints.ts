import { SHORT_BODY } from "../../../rules/supplementary.js";
import { variablesOf } from "../../terms/inspect.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Clause } from "../code.js";
import type { Machine, Procedure } from "../machine/machine.js";
import { OPEN, rigid, unpack, type Value } from "../machine/values.js";

/**
 * A variable is *dead* once no later premise has it, nor the head. Search would repeat all that follows for each of its
 * values, so wherever two have died, a long body gets a *checkpoint*: a goal that holds only the first time that an
 * entry comes to it with the same values for the live variables.
 *
 *     far A <- e A B <- e B C <- e C D <- checkpoint D <- e D E
 */
export class Checkpoints {
  readonly procedures = new Map<Sym, Procedure>();

  constructor(
    private readonly terms: Terms,
    private readonly isFirstAt: (machine: Machine, point: Value) => boolean,
  ) {}

  bodyOf({ head, body: goals }: Clause): readonly Term[] {
    const { terms } = this;
    if (goals.length <= SHORT_BODY) return goals;
    const lastUse = new Map<number, number>();
    for (const [at, term] of [...goals, head].entries())
      for (const variable of variablesOf(terms, term)) lastUse.set(variable, at);
    const body: Term[] = [];
    let known = variablesOf(terms, head);
    for (const [at, goal] of goals.entries()) {
      const live = [...known].filter((variable) => (lastUse.get(variable) as number) >= at);
      if (known.size - live.length >= 2) {
        known = new Set(live);
        body.push(
          terms.app(
            this.label(),
            live.map((variable) => terms.variable(variable)),
          ),
        );
      }
      variablesOf(terms, goal, known);
      body.push(goal);
    }
    return body;
  }

  private label(): Sym {
    const head = this.terms.freshLocal();
    this.procedures.set(head, {
      head,
      run: (machine, a, b, c, _context, _depth, rest) => {
        machine.goals = rest;
        return this.isFirstAt(machine, rigid(head, unpack({ a, b, c }), OPEN, machine.clock));
      },
    });
    return head;
  }
}
