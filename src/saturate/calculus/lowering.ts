import { lambdas } from "../../terms/binders.js";
import type { Bindings } from "../../terms/bindings.js";
import { parametersOf } from "../../terms/inspect.js";
import { indexOf, kindOf, PARAMETER, sym, TUPLE, VARIABLE } from "../../terms/symbol.js";
import { FLEXIBLE, type Term, VARIABLES } from "../../terms/terms.js";

/** The parts of a sequent besides its atom: the cells that they mention, and terms that have their parameters. */
export interface Rest {
  readonly variables: ReadonlySet<number>;
  terms(): Term[];
}

/**
 * The inverse of raising. A premise like `{x} normal (M x) (V x)` asks for `V #1`, where `V` may not mention `#1`. It is
 * the same to ask for a variable that may, and then the answers below are built with `#1` in them and abstracted once,
 * rather than abstracted and applied again at each step.
 *
 * This binds each such `V` of the resolved `atom` so that `V #1` becomes a new variable, and returns what the new cells
 * stand for. The variables of the `rest` stay as they are.
 */
export function lower(bindings: Bindings, atom: Term, rest: Rest): Map<number, Term> {
  const { terms } = bindings;
  const lowered = new Map<number, Term>();
  const spines = [...parameterSpines(bindings, atom)].filter(([, spine]) => spine.length > 0);
  for (const [cell, spine] of spines) {
    const from = bindings.levels[cell];
    const to = Math.max(...spine.map((parameter) => terms.parameters(parameter)));
    const isBetween = (parameter: number): boolean => from <= parameter && parameter < to;
    // The new variable could mention any parameter in between, so there may be none that the old one could not.
    const isExact = (): boolean =>
      to - from === spine.length ||
      [...parametersOf(terms, terms.app(TUPLE, [atom, ...rest.terms()]))].filter(isBetween).length === spine.length;
    if (rest.variables.has(cell) || !isExact()) continue;
    const head = bindings.fresh(to);
    bindings.assign(cell, lambdas(terms, spine.length, terms.app(head, [])), 0);
    lowered.set(indexOf(head), terms.app(sym(VARIABLE, cell), spine));
  }
  return lowered;
}

/** For each variable, the distinct parameters, out of its scope, with which all its occurrences begin their arguments. */
function parameterSpines({ terms, levels }: Bindings, atom: Term): Map<number, Term[]> {
  const spines = new Map<number, Term[]>();
  const parts = new Set([atom]);
  for (const part of terms.has(atom, FLEXIBLE) ? parts : []) {
    const args = terms.args(part);
    for (const arg of args) if (terms.has(arg, VARIABLES)) parts.add(arg);
    if (kindOf(terms.head(part)) !== VARIABLE) continue;
    const cell = indexOf(terms.head(part));
    const before = spines.get(cell) ?? args;
    const end = args.findIndex((arg, i) => {
      const isParameter = kindOf(terms.head(arg)) === PARAMETER && terms.arity(arg) === 0;
      return !isParameter || indexOf(terms.head(arg)) < levels[cell] || args.indexOf(arg) < i || arg !== before[i];
    });
    spines.set(cell, end < 0 ? args : args.slice(0, end));
  }
  return spines;
}
