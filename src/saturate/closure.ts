import { append } from "../../rules/append.js";
import type { Compilation } from "../../rules/compile.js";
import type { Demand } from "../../rules/rule.js";
import type { Clause, Subformulas } from "../../rules/subformulas.js";
import type { Engine } from "../search/engine.js";
import { variablesOf } from "../terms/inspect.js";
import type { Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";
import { Unifier } from "../terms/unify.js";
import { InverseEngine } from "./engine.js";
import type { Relation } from "./store/relation.js";
import type { Store } from "./store/store.js";

/** A read-only view of a saturation that has ended, from which to justify a refutation. */
export class Closure {
  readonly terms: Terms;
  readonly subformulas: Subformulas;
  /** The premises that no derivable atom meets, for which the focused axioms dropped their clauses. */
  readonly unmet: ReadonlySet<Term>;

  private constructor(
    readonly store: Store,
    { subformulas, connections }: Compilation,
  ) {
    this.subformulas = subformulas;
    this.terms = store.terms;
    this.unmet = connections.unmetPremises();
  }

  /** Nothing, unless `engine` is an inverse search for a goal and has run to its end. */
  static of(engine: Engine | undefined): Closure | undefined {
    if (!(engine instanceof InverseEngine)) return undefined;
    const { saturated, target } = engine;
    return saturated && target.compilation && new Closure(saturated, target.compilation);
  }

  get goal(): Clause {
    return this.subformulas.goal as Clause;
  }

  /** The facts that meet one of `demands`, and that no other subsumes. */
  *facts(demands: Iterable<Term>): Generator<Term> {
    const { terms, store } = this;
    const unifier = new Unifier(terms);
    const found = new Set<Term>();
    for (const demand of demands) {
      const relation = store.relations.get(terms.head(demand));
      if (!relation) continue;
      const variables = variablesOf(terms, demand).size;
      for (const number of relation.candidates(demand, relation.table.count)) {
        const fact = relation.fact(number);
        if (found.has(fact.atom)) continue;
        unifier.undo(0);
        if (!unifier.unify(demand, unifier.allocate(variables), fact.atom, unifier.allocate(fact.variables))) continue;
        found.add(fact.atom);
        yield fact.atom;
      }
    }
  }

  /**
   * Atoms of a Horn program all of whose provable instances are among the facts, and which cover all that is asked on
   * the way to them. A demand is narrowed to the premises that it may serve, since the clauses that meet no premise were
   * not run. A family that has no demands was saturated whole, so each of its premises will do as it stands.
   */
  demands(): Set<Term> {
    const { terms, store } = this;
    const unifier = new Unifier(terms);
    const byFamily = new Map<Sym, Relation[]>();
    for (const relation of store.relations.values()) {
      if (relation.predicate.kind === "demand") append(byFamily, relation.predicate.family, relation);
    }
    // A rule's clause may be a copy with more variables, but it has the same premises.
    const live = new Set(
      [this.goal, ...store.program.rules.map(({ clause }) => clause)].map(({ premises }) => premises),
    );
    const premises = new Map<Term, number>();
    for (const clause of [this.goal, ...[...this.subformulas.clauses.values()].flat()]) {
      for (const { atom } of clause.premises) {
        if (live.has(clause.premises) || this.unmet.has(atom)) premises.set(atom, clause.names.length);
      }
    }
    const found = new Set<Term>();
    const add = (atom: Term, frame: number): void => {
      unifier.startNumbering();
      found.add(unifier.renumber(atom, frame));
    };
    for (const [atom, variables] of premises) {
      unifier.undo(0);
      const frame = unifier.allocate(variables);
      const relations = this.unmet.has(atom) ? undefined : byFamily.get(terms.head(atom));
      if (!relations) add(atom, frame);
      for (const relation of relations ?? []) {
        const before = unifier.mark();
        const { pattern } = relation.predicate as Demand;
        const own = unifier.allocate(variablesOf(terms, pattern).size);
        const columns = terms.app(
          relation.head,
          Array.from({ length: relation.arity }, (_, i) => terms.variable(i)),
        );
        const key = unifier.unify(atom, frame, pattern, own) ? unifier.resolve(columns, own) : undefined;
        for (const number of key ? relation.candidates(key, relation.table.count) : []) {
          const mark = unifier.mark();
          const demand = relation.fact(number);
          if (unifier.unify(columns, own, demand.atom, unifier.allocate(demand.variables))) add(atom, frame);
          unifier.undo(mark);
        }
        unifier.undo(before);
      }
    }
    return found;
  }
}
