import { abstract, renameParameters } from "../terms/binders.js";
import type { Bindings } from "../terms/bindings.js";
import { parametersOf, variablesOf } from "../terms/inspect.js";
import { EQUATION, type Sym, TUPLE } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";

/**
 * Takes the variables of the resolved `term` out of the scope of the binders from `level` on: `X` becomes `X′ x⃗`,
 * over those of `parameters` that it could have mentioned.
 */
export function raise(bindings: Bindings, term: Term, level: number, parameters: readonly number[]): Term {
  const { terms } = bindings;
  for (const cell of variablesOf(terms, term)) {
    const own = bindings.levels[cell];
    if (own <= level) continue;
    const args = parameters.filter((parameter) => parameter < own).map((parameter) => terms.parameter(parameter));
    bindings.assign(cell, terms.app(bindings.fresh(level), args), 0);
  }
  return bindings.resolve(term, 0);
}

/** The postponed equations, each closed over the parameters from `level` on, whose scopes have ended. */
export function closedConstraints(bindings: Bindings, level: number): Term[] {
  const { terms } = bindings;
  const local = (term: Term): number[] =>
    [...parametersOf(terms, term)].filter((parameter) => parameter >= level).sort((a, b) => a - b);
  const all = bindings.resolve(terms.app(TUPLE, bindings.constraints), 0);
  return terms.args(raise(bindings, all, level, local(all))).map((equation) => {
    const parameters = local(equation);
    const packed = renameParameters(terms, equation, (p) => (p < level ? p : level + parameters.indexOf(p)));
    const sides = terms.args(packed).map((side) => abstract(terms, side, level, parameters.length));
    return terms.app(EQUATION, sides);
  });
}

/**
 * The answer that the bindings give to `values`, which are in frame 0: `head` applied to them and then to any
 * constraints, with variables numbered canonically. `bindings.numbered` tells which cells they were.
 */
export function answerTo(bindings: Bindings, values: readonly Term[], level: number, head: Sym = TUPLE): Term {
  const { terms } = bindings;
  const constraints = bindings.constraints.length > 0 ? closedConstraints(bindings, level) : bindings.constraints;
  bindings.startNumbering();
  for (let i = 0; i < values.length; i++) terms.push(bindings.renumber(values[i], 0));
  for (let i = 0; i < constraints.length; i++) terms.push(bindings.renumber(constraints[i], 0));
  return terms.build(head, values.length + constraints.length);
}
