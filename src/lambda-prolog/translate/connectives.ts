/** Clauses for the built-in predicates that can be defined, most of them for when they are reached by a variable goal. */

import { instanceOf, typeVariable, uncurried } from "../../lf/simple-type.js";
import { type Clause, type Goal, type Term, variableTerm } from "../formulas.js";
import type { Site } from "../site.js";
import type { Constant, Variable } from "../symbols.js";

/** Those of `predicate`, or nothing if it needs a procedure. `site` is where it is first mentioned. */
export function definitionOf(predicate: Constant, site: Site): Clause[] | undefined {
  const types = predicate.variables.map(() => typeVariable());
  const { domains } = uncurried(instanceOf(predicate.type, predicate.variables, types));
  const variables = domains.map((type): Variable => ({ tag: "variable", name: "G", type }));
  const [first, second] = variables.map(variableTerm);
  const goal = (term: Term): Goal => ({ tag: "variable goal", term, site, passesCut: true });
  const clause = (body: Goal[], args = variables.map(variableTerm)): Clause[] => [
    { variables: [], head: { tag: "atom", predicate, types: types.map(variableTerm), args, site }, body },
  ];
  switch (predicate.name) {
    case "true":
      return clause([]);
    case "fail":
      return [];
    case "=":
      return clause([], [first, first]);
    case ",":
    case "&":
      return clause([goal(first), goal(second)]);
    case ";":
      return [...clause([goal(first)]), ...clause([goal(second)])];
    case "solve":
      return clause([{ tag: "variable goal", term: first, site }]);
    case "not":
      return clause([{ tag: "not", goal: { tag: "variable goal", term: first, site }, site }]);
    case "pi":
    case "sigma": {
      const variable: Variable = { tag: "variable", name: "x", type: types[0] };
      const scope = goal({ tag: "variable", head: variables[0], args: [variableTerm(variable)] });
      return clause([{ tag: predicate.name, variable, goal: scope }]);
    }
    default:
      return undefined;
  }
}
