import { SubstitutionTree } from "../indexing/substitution-tree.js";
import { canonical } from "../src/terms/binders.js";
import type { Sym } from "../src/terms/symbol.js";
import { FLEXIBLE, PARAMETERS, type Term, type Terms } from "../src/terms/terms.js";
import { Unifier } from "../src/terms/unify.js";
import { atomic, type Rule } from "./rule.js";
import type { Clause, Subformulas } from "./subformulas.js";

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

/** Tells `listener` of the focused axioms, found by unifying negative with positive atoms. */
export function focusedAxioms(terms: Terms, { goal, clauses, units }: Subformulas, listener: AxiomListener): void {
  const all = [...clauses.values()].flat();
  const axioms = new Axioms(terms, goal ? [goal, ...all] : all, listener);
  for (const rows of units.values()) {
    for (let row = 0; row < rows.count; row++) axioms.meeting(rows.atom(terms, row), 0);
  }
}

/**
 * How the focused axioms connect some clauses. A clause is *live* if its premises can all be met, and its head meets
 * a premise on the way to the goal.
 *
 *     even z.   even (s (s N)) <- even N.   odd (s N) <- even N.   p <- odd z.
 * has the axioms `even z` and `even (s (s N))`, and none for `odd z`, so the clause for `p` is dead.
 */
export class Connections {
  private readonly axioms: Axioms;
  private readonly met = new Set<Occurrence>();
  private readonly derivable = new Set<Clause>();

  /** The goal of `subformulas`, if it has one, plays no part. */
  constructor(
    private readonly terms: Terms,
    private readonly subformulas: Subformulas,
  ) {
    const all = [...subformulas.clauses.values()].flat();
    this.axioms = new Axioms(terms, all, undefined);
    for (const positive of this.axioms.positives.values()) {
      const units = subformulas.units.get(terms.head(positive.atom));
      if (subformulas.inners.has(terms.head(positive.atom))) this.met.add(positive);
      if (units?.some(terms, positive.atom, (atom) => this.axioms.meet(positive, atom, 0))) this.met.add(positive);
    }
    const missing = new Map(all.map((clause) => [clause, clause.premises.length]));
    for (const clause of all) if (clause.premises.length === 0) this.derive(clause);
    for (const positive of this.met) {
      for (const clause of positive.clauses) {
        const count = (missing.get(clause) ?? 0) - 1;
        missing.set(clause, count);
        if (count === 0) this.derive(clause);
      }
    }
  }

  private derive(clause: Clause): void {
    this.derivable.add(clause);
    for (const positive of this.axioms.negatives.get(clause.head)?.meets ?? []) this.met.add(positive);
  }

  /** The premises that no unit meets, nor the head of any clause whose own premises are met. */
  unmetPremises(): Set<Term> {
    return new Set([...this.axioms.positives.values()].filter((one) => !this.met.has(one)).map(({ atom }) => atom));
  }

  /** The clauses that are live for a goal, or for all the facts of some families. */
  liveClauses(goal: Clause | undefined, families: readonly Sym[]): Set<Clause> {
    const { terms, axioms, derivable } = this;
    const clausesOf = (family: Sym): readonly Clause[] => this.subformulas.clauses.get(family) ?? [];
    const roots = families.flatMap(clausesOf);
    if (goal) {
      const wanted = { atom: goal.premises[0].atom, variables: goal.names.length };
      for (const clause of clausesOf(terms.head(wanted.atom)))
        if (axioms.meet(wanted, clause.head, clause.names.length)) roots.push(clause);
    }
    const live = new Set(roots.filter((clause) => derivable.has(clause)));
    const reached = new Set<Occurrence>();
    for (const clause of live) {
      for (const { atom } of clause.premises) {
        const positive = axioms.positives.get(atom) as Occurrence;
        if (reached.has(positive)) continue;
        reached.add(positive);
        for (const negative of positive.meets) {
          if (reached.has(negative)) continue;
          reached.add(negative);
          for (const other of negative.clauses) if (derivable.has(other)) live.add(other);
        }
      }
    }
    return live;
  }
}

/** A clause with more axioms than this starts from its own head. */
const MOST_AXIOMS = 8;

/**
 * Starts saturation from the focused axioms: a rule with no premise is replaced by those of its instances that some
 * premise can use.
 *
 *     le z N.   goal Y <- le z (s Y).          starts from  le z (s Y)
 */
export function fromAxioms(terms: Terms, rules: readonly Rule[]): Rule[] {
  const positives = new SubstitutionTree<{ atom: Term; variables: number }>(terms);
  for (const { clause, premises } of rules) {
    for (const { atom } of premises) positives.insert(atom, { atom, variables: clause.names.length });
  }
  const unifier = new Unifier(terms);
  return rules.flatMap((rule) => {
    const { clause, conclusion, assumes } = rule;
    if (rule.premises.length + rule.conditions.length > 0 || clause.names.length === 0) return [rule];
    const head = canonical(terms, conclusion.atom);
    const axioms = new Map<Term, Rule>();
    for (const positive of positives.candidates("unifiable", head)) {
      unifier.undo(0);
      const frame = unifier.allocate(clause.names.length);
      if (!unifier.unify(conclusion.atom, frame, positive.atom, unifier.allocate(positive.variables, 0))) continue;
      unifier.startNumbering();
      const atom = unifier.renumber(conclusion.atom, frame);
      // A fact has no parameters, and had better stay a pattern: the head's own variables stand for the rest.
      const isGeneral =
        atom === head || terms.has(positive.atom, PARAMETERS | FLEXIBLE) || unifier.constraints.length > 0;
      if (isGeneral || axioms.size === MOST_AXIOMS) return [rule];
      const instance = { conclusion: atomic(atom), assumes: assumes && unifier.renumber(assumes, frame) };
      const unnamed = Array<string>(Math.max(0, unifier.variables - clause.names.length)).fill("");
      axioms.set(atom, { ...rule, ...instance, clause: { ...clause, names: [...clause.names, ...unnamed] } });
    }
    return [...axioms.values()];
  });
}

class Axioms {
  readonly positives = new Map<Term, Occurrence>();
  readonly negatives = new Map<Term, Occurrence>();
  private readonly index: SubstitutionTree<Occurrence>;
  private readonly unifier: Unifier;

  constructor(
    terms: Terms,
    clauses: readonly Clause[],
    private readonly listener: AxiomListener | undefined,
  ) {
    this.index = new SubstitutionTree(terms);
    this.unifier = new Unifier(terms);
    for (const clause of clauses) {
      record(this.negatives, clause.head, clause);
      for (const { atom } of clause.premises) record(this.positives, atom, clause);
    }
    for (const [atom, positive] of this.positives) this.index.insert(atom, positive);
    for (const negative of this.negatives.values()) {
      for (const positive of this.meeting(negative.atom, negative.variables)) {
        negative.meets.push(positive);
        positive.meets.push(negative);
      }
    }
  }

  meeting(atom: Term, variables: number): Occurrence[] {
    return this.index.candidates("unifiable", atom).filter((positive) => this.meet(positive, atom, variables));
  }

  /** Whether a positive atom makes an axiom with the negative `atom`. */
  meet(positive: Pick<Occurrence, "atom" | "variables">, atom: Term, variables: number): boolean {
    const { unifier } = this;
    unifier.undo(0);
    // The variables of a premise's clause stand outside the premise's parameters.
    const outer = unifier.allocate(positive.variables, 0);
    const frame = unifier.allocate(variables);
    const meets = unifier.unify(positive.atom, outer, atom, frame);
    if (meets && this.listener) {
      unifier.startNumbering();
      this.listener(unifier.renumber(atom, frame), unifier.variables);
    }
    return meets;
  }
}

function record(occurrences: Map<Term, Occurrence>, atom: Term, clause: Clause): void {
  const known = occurrences.get(atom);
  if (known) known.clauses.push(clause);
  else occurrences.set(atom, { atom, variables: clause.names.length, clauses: [clause], meets: [] });
}
