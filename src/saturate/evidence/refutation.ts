import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import type { Sequent } from "../../../indexing/subsumption.js";
import type { Compilation } from "../../../rules/compile.js";
import type { Demand } from "../../../rules/rule.js";
import type { Clause, Premise, Subformulas } from "../../../rules/subformulas.js";
import type { Engine } from "../../search/engine.js";
import type { Oracle } from "../../search/oracle.js";
import { substitute } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { Matcher } from "../../terms/match.js";
import type { Sym } from "../../terms/symbol.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import { Unifier } from "../../terms/unify.js";
import { Asking } from "../calculus/asking.js";
import { Context } from "../calculus/context.js";
import { Discharge, type Next } from "../calculus/discharge.js";
import type { Inference } from "../calculus/inference.js";
import { takeValues } from "../calculus/renaming.js";
import { InverseEngine } from "../engine.js";
import type { Saturation } from "../saturation.js";
import type { Source } from "../store/demands.js";
import type { Ledger } from "../store/ledger.js";
import type { Store } from "../store/store.js";
import { hasHypothesesOf } from "../store/tracked.js";

/** A read-only view of a saturation that has ended, from which to justify that its goal has no proof. */
export class Refutation {
  readonly terms: Terms;
  readonly subformulas: Subformulas;
  /** The premises that no derivable atom meets, for which the focused axioms dropped their clauses. */
  readonly unmet: ReadonlySet<Term>;
  readonly oracle: Oracle | undefined;
  private readonly store: Store;
  private readonly ledger: Ledger | undefined;
  /** For each family that has demands, one of their predicates. */
  private readonly demanded = new Map<Sym, Demand>();
  private wanted: SubstitutionTree<Term> | undefined;

  private constructor(
    /** What was searched, which is a translation if the source is not LF. */
    readonly search: Pick<InverseEngine, "signature" | "target">,
    { store, ledger, oracle }: Saturation,
    { subformulas, connections }: Compilation,
  ) {
    this.oracle = oracle;
    this.store = store;
    this.ledger = ledger;
    this.subformulas = subformulas;
    this.terms = store.terms;
    this.unmet = connections.unmetPremises();
    for (const one of store.program.predicates.values()) if (one.kind === "demand") this.demanded.set(one.family, one);
  }

  /** Nothing, unless `engine` is an inverse search for a goal and has run to its end. */
  static of(engine: Engine | undefined): Refutation | undefined {
    if (!(engine instanceof InverseEngine)) return undefined;
    const { saturated, target } = engine;
    return saturated && target.compilation && new Refutation(engine, saturated, target.compilation);
  }

  get goal(): Clause {
    return this.subformulas.goal as Clause;
  }

  /** Whether the saturation made no demand, so that it has all the facts of the live clauses. */
  get isPlain(): boolean {
    return this.demanded.size === 0 && !this.ledger;
  }

  /** The facts of a plain saturation. */
  *sequents(): Generator<Sequent> {
    for (const family of this.subformulas.clauses.keys()) {
      const relation = this.store.relations.get(family);
      for (let number = 0; relation && number < relation.count; number++) {
        if (relation.isLive(number)) yield relation.fact(number);
      }
    }
  }

  /** Whether the facts have all the answers to a premise, as an inference has instantiated it in `context`. */
  covers(inference: Inference, premise: Premise, context: readonly Term[]): boolean {
    const atom = inference.instance(premise.atom);
    if (!this.demanded.has(this.terms.head(atom))) return true;
    if (this.ledger) return this.sourcesFor(this.ledger, inference, premise, context).length > 0;
    const matcher = new Matcher(this.terms);
    return this.index()
      .candidates("generalisations", atom)
      .some((demand) => {
        matcher.undo(0);
        return matcher.match(demand, atom);
      });
  }

  /** Calls `next` for each fact that answers such a premise, until it returns true. */
  answers(inference: Inference, premise: Premise, context: readonly Term[], next: Next): boolean {
    const { terms, store, ledger } = this;
    const { unifier } = inference;
    const atom = inference.instance(premise.atom);
    const sources =
      ledger && this.demanded.has(terms.head(atom)) && this.sourcesFor(ledger, inference, premise, context);
    const mark = unifier.mark();
    const orUndo = (isDone: boolean): boolean => {
      if (!isDone) unifier.undo(mark);
      return isDone;
    };
    if (sources) {
      return sources.some(({ demand: { question, facts = [] }, view }) =>
        facts
          .filter((fact) => !fact.isSubsumed && hasHypothesesOf(view, fact))
          .some((fact) => orUndo(takeValues(inference, question, view, fact) >= 0 && next())),
      );
    }
    const relation = store.relations.get(terms.head(atom));
    const assumed = [...context, ...premise.hypotheses.map((hypothesis) => inference.instance(hypothesis))];
    const discharge = new Discharge(inference);
    return (relation?.candidates(atom) ?? []).some((number) => {
      const fact = relation?.fact(number);
      const frame = fact ? inference.meet(premise, fact) : -1;
      return orUndo(
        fact !== undefined && frame >= 0 && discharge.each({ used: fact.used, frame, assumed, open: false }, next),
      );
    });
  }

  private sourcesFor(ledger: Ledger, inference: Inference, premise: Premise, context: readonly Term[]): Source[] {
    const atom = inference.instance(premise.atom);
    const hypotheses = [
      ...context.map((hypothesis) => inference.unifier.resolve(hypothesis, 0)),
      ...premise.hypotheses.map((hypothesis) => inference.instance(hypothesis)),
    ];
    const scope = { context: Context.EMPTY, wiring: [], values: NONE };
    const predicate = this.demanded.get(this.terms.head(atom)) as Demand;
    const asking = new Asking(inference.unifier, ledger.hypotheses, ledger.sets);
    return [...ledger.demands.covering(asking.ask(scope, predicate, atom, hypotheses, true))];
  }

  /** The facts of a Horn program that meet one of `demands`. */
  *facts(demands: Iterable<Term>): Generator<Term> {
    const { terms, store, ledger } = this;
    const unifier = new Unifier(terms);
    const found = new Set<Term>();
    for (const { facts = [] } of ledger?.demands.all ?? []) {
      for (const fact of facts) if (ledger && !fact.isSubsumed) found.add(ledger.atomOf(fact));
    }
    yield* found;
    for (const demand of demands) {
      const relation = store.relations.get(terms.head(demand));
      if (!relation) continue;
      const variables = variablesOf(terms, demand).size;
      for (const number of relation.candidates(demand)) {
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
    for (const [atom, variables] of premises) {
      const isWhole = this.unmet.has(atom) || !this.demanded.has(terms.head(atom));
      for (const demand of isWhole ? [terms.variable(0)] : this.index().candidates("unifiable", atom)) {
        unifier.undo(0);
        const frame = unifier.allocate(variables);
        if (!unifier.unify(atom, frame, demand, unifier.allocate(variablesOf(terms, demand).size))) continue;
        unifier.startNumbering();
        found.add(unifier.renumber(atom, frame));
      }
    }
    return found;
  }

  /** The atoms that the demands want, each with its variables numbered from 0. */
  private index(): SubstitutionTree<Term> {
    if (this.wanted) return this.wanted;
    const { terms, store, ledger } = this;
    const wanted = new SubstitutionTree<Term>(terms);
    for (const { question, state } of ledger?.demands.all ?? []) {
      if (state !== "dropped") wanted.insert(question.atom, question.atom);
    }
    for (const relation of store.relations.values()) {
      const { predicate, arity } = relation;
      for (let number = 0; predicate.kind === "demand" && number < relation.count; number++) {
        if (!relation.isLive(number)) continue;
        const { atom, variables } = relation.fact(number);
        const fill = (i: number): Term => (i < arity ? terms.arg(atom, i) : terms.variable(variables + i - arity));
        const demand = substitute(terms, predicate.pattern, fill);
        wanted.insert(demand, demand);
      }
    }
    this.wanted = wanted;
    return wanted;
  }
}
