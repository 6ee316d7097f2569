import type { Clause, Subformulas } from "../../../rules/subformulas.js";
import { PARAMETERS, type Term, type Terms } from "../../terms/terms.js";
import type { Atom, GroundProgram, GroundRule } from "./program.js";

/** A program with no variables, and what its atoms and rules stand for. */
export interface Grounding extends GroundProgram {
  readonly atoms: readonly Term[];
  readonly clauses: ReadonlyMap<GroundRule, Clause>;
}

/** Whether no clause has a variable, and each hypothesis is an atom. */
export function isFlat({ clauses, goal, labels }: Subformulas): boolean {
  const isClosed = ({ names }: Clause): boolean => names.length === 0;
  return goal !== undefined && isClosed(goal) && labels.size === 0 && [...clauses.values()].flat().every(isClosed);
}

/** The clauses as they are, if they are flat and mention no parameter. */
export function propositional(terms: Terms, subformulas: Subformulas): Grounding | undefined {
  const { clauses, units, goal } = subformulas;
  if (!goal || !isFlat(subformulas)) return undefined;
  const all = [...clauses.values()].flat().filter(({ hypothesis }) => hypothesis === undefined);
  for (const rows of units.values()) {
    for (let row = 0; row < rows.count; row++) {
      const head = rows.atom(terms, row);
      all.push({ name: "", constant: rows.proofOf(row), names: [], head, premises: [], conditions: [], spine: [] });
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
  // The binders of a closed goal have become constants, so an atom is left.
  const wanted = numberOf(goal.premises[0].atom);
  if (atoms.some((atom) => terms.has(atom, PARAMETERS))) return undefined;
  return { size: atoms.length, rules: [...rules.keys()], goal: wanted, atoms, clauses: rules };
}
