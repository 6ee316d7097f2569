import type { Clause, Subformulas } from "../../../rules/subformulas.js";
import { PARAMETERS, type Term, type Terms } from "../../terms/terms.js";
import type { Atom, GroundProgram, GroundRule } from "./program.js";

/** A program with no variables, and what its atoms and rules stand for. */
export interface Grounding extends GroundProgram {
  readonly atoms: readonly Term[];
  readonly clauses: ReadonlyMap<GroundRule, Clause>;
}

/** The clauses as they are, if they have no variable or parameter, and only atoms as hypotheses. */
export function propositional(terms: Terms, { clauses, units, goal, labels }: Subformulas): Grounding | undefined {
  if (!goal || labels.size > 0) return undefined;
  const all = [goal, ...[...clauses.values()].flat().filter(({ hypothesis }) => hypothesis === undefined)];
  if (all.some(({ names }) => names.length > 0)) return undefined;
  for (const [family, { arity, constants, args }] of units) {
    for (const [row, constant] of constants.entries()) {
      const head = terms.app(family, args.slice(row * arity, (row + 1) * arity));
      all.push({ name: "", constant, names: [], head, premises: [], spine: [] });
    }
  }
  const atoms: Term[] = [];
  const numbers = new Map<Term, Atom>();
  const numberOf = (atom: Term): Atom => {
    if (!numbers.has(atom)) numbers.set(atom, atoms.push(atom) - 1);
    return numbers.get(atom) as Atom;
  };
  const ruleOf = ({ head, premises }: Clause): GroundRule => ({
    head: numberOf(head),
    premises: premises.map(({ atom, hypotheses }) => ({ atom: numberOf(atom), assumed: hypotheses.map(numberOf) })),
  });
  const rules = new Map(all.map((clause) => [ruleOf(clause), clause]));
  if (atoms.some((atom) => terms.has(atom, PARAMETERS))) return undefined;
  return { size: atoms.length, rules: [...rules.keys()], goal: numberOf(goal.head), atoms, clauses: rules };
}
