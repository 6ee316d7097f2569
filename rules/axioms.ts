import { SubstitutionTree } from "../indexing/substitution-tree.js";
import type { Sym } from "../src/terms/symbol.js";
import type { Term, Terms } from "../src/terms/terms.js";
import { Unifier } from "../src/terms/unify.js";
import type { Clause, Subformulas, Units } from "./subformulas.js";

/** A positive or negative atom, with the clauses that have it as a premise or as their head. */
interface Occurrence {
  readonly atom: Term;
  readonly variables: number;
  readonly clauses: Clause[];
  /** The atoms of the other sign with which it makes an axiom. */
  readonly meets: Occurrence[];
}

/** Told of each focused axiom `P ≫ P`, with the variables of `P` numbered from 0. */
export type AxiomListener = (atom: Term, variables: number) => void;

/**
 * Finds the focused axioms, by unifying negative with positive atoms, and keeps only the clauses that they
 * connect: those whose premises can all be met, and whose head meets a premise on the way to a root.
 *
 *     even z.   even (s (s N)) <- even N.   odd (s N) <- even N.   p <- odd z.
 * has the axioms `even z` and `even (s (s N))`, and none for `odd z`, so the clause for `p` goes.
 */
export function liveClauses(
  terms: Terms,
  subformulas: Subformulas,
  rootFamilies: readonly Sym[],
  listener?: AxiomListener,
): Map<Sym, Clause[]> {
  const { goal, clauses } = subformulas;
  const { axioms, derivable } = derivability(terms, subformulas, listener);
  const roots = rootFamilies.flatMap((family) => clauses.get(family) ?? []).filter((clause) => derivable.has(clause));
  const live = new Set(goal ? [goal, ...roots] : roots);
  const reached = new Set<Occurrence>();
  for (const clause of live) {
    for (const negative of clause.premises.flatMap(({ atom }) => axioms.positives.get(atom)?.meets ?? [])) {
      if (reached.has(negative)) continue;
      reached.add(negative);
      for (const other of negative.clauses) if (derivable.has(other)) live.add(other);
    }
  }
  return new Map([...clauses].map(([family, own]) => [family, own.filter((clause) => live.has(clause))]));
}

/** The premises that no unit meets, nor the head of any clause whose own premises are met. */
export function unmetPremises(terms: Terms, subformulas: Subformulas): Set<Term> {
  const { axioms, met } = derivability(terms, subformulas);
  return new Set([...axioms.positives.values()].filter((positive) => !met.has(positive)).map(({ atom }) => atom));
}

function derivability(
  terms: Terms,
  { goal, clauses, units }: Subformulas,
  listener?: AxiomListener,
): { axioms: Axioms; met: Set<Occurrence>; derivable: Set<Clause> } {
  const all = [...clauses.values()].flat();
  const axioms = new Axioms(terms, goal ? [goal, ...all] : all, listener);
  const met = new Set<Occurrence>();
  for (const [family, rows] of units) axioms.meetUnits(family, rows, met);

  const derivable = new Set<Clause>();
  const missing = new Map(all.map((clause) => [clause, clause.premises.length]));
  const derive = (clause: Clause): void => {
    derivable.add(clause);
    for (const positive of axioms.negatives.get(clause.head)?.meets ?? []) met.add(positive);
  };
  for (const clause of all) if (clause.premises.length === 0) derive(clause);
  for (const positive of met) {
    for (const clause of positive.clauses) {
      const count = (missing.get(clause) ?? 0) - 1;
      missing.set(clause, count);
      if (count === 0) derive(clause);
    }
  }
  return { axioms, met, derivable };
}

class Axioms {
  readonly positives = new Map<Term, Occurrence>();
  readonly negatives = new Map<Term, Occurrence>();
  private readonly index: SubstitutionTree<Occurrence>;
  private readonly unifier: Unifier;
  private readonly positivesByFamily = new Map<Sym, number>();

  constructor(
    private readonly terms: Terms,
    clauses: readonly Clause[],
    private readonly listener: AxiomListener | undefined,
  ) {
    this.index = new SubstitutionTree(terms);
    this.unifier = new Unifier(terms);
    for (const clause of clauses) {
      record(this.negatives, clause.head, clause);
      for (const { atom } of clause.premises) record(this.positives, atom, clause);
    }
    for (const [atom, positive] of this.positives) {
      this.index.insert(atom, positive);
      this.positivesByFamily.set(terms.head(atom), (this.positivesByFamily.get(terms.head(atom)) ?? 0) + 1);
    }
    for (const negative of this.negatives.values()) {
      for (const positive of this.meeting(negative.atom, negative.variables)) {
        negative.meets.push(positive);
        positive.meets.push(negative);
      }
    }
  }

  /** Adds to `met` the positive atoms that a unit meets. Once all are met, only a listener cares for the rest. */
  meetUnits(family: Sym, { arity, constants, args }: Units, met: Set<Occurrence>): void {
    const complete = met.size + (this.positivesByFamily.get(family) ?? 0);
    for (let row = 0; row < constants.length && (met.size < complete || this.listener); row++) {
      const atom = this.terms.app(family, args.slice(row * arity, (row + 1) * arity));
      for (const positive of this.meeting(atom, 0)) met.add(positive);
    }
  }

  private meeting(atom: Term, variables: number): Occurrence[] {
    const { unifier } = this;
    return this.index.candidates("unifiable", atom).filter((positive) => {
      // The variables of a premise's clause stand outside the premise's parameters.
      const outer = unifier.allocate(positive.variables, 0);
      const frame = unifier.allocate(variables);
      const meets = unifier.unify(positive.atom, outer, atom, frame);
      if (meets && this.listener) {
        unifier.startNumbering();
        this.listener(unifier.renumber(atom, frame), unifier.numbered.length);
      }
      unifier.undo(0);
      return meets;
    });
  }
}

function record(occurrences: Map<Term, Occurrence>, atom: Term, clause: Clause): void {
  const known = occurrences.get(atom);
  if (known) known.clauses.push(clause);
  else occurrences.set(atom, { atom, variables: clause.names.length, clauses: [clause], meets: [] });
}
