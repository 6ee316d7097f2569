import { abstract, renameParameters } from "../terms/binders.js";
import type { Bindings } from "../terms/bindings.js";
import { parametersOf, variablesOf } from "../terms/inspect.js";
import { EQUATION, TUPLE } from "../terms/symbol.js";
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
 * The answer that the bindings give to `template`, whose arguments are variables of frame 0: their values and then
 * any constraints, under the same head, with variables numbered canonically.
 */
export function answerTo(bindings: Bindings, template: Term, level: number): Term {
  const { terms } = bindings;
  const whole =
    bindings.constraints.length === 0
      ? template
      : terms.app(terms.head(template), [...terms.args(template), ...closedConstraints(bindings, level)]);
  bindings.startNumbering();
  return bindings.renumber(whole, 0);
}
