import type { Sequent } from "../../../indexing/subsumption.js";
import type { Assumption, Clause } from "../../../rules/subformulas.js";
import { abstract } from "../../terms/binders.js";
import { guessSolution } from "../../terms/guess.js";
import { parametersOf, variablesOf } from "../../terms/inspect.js";
import { type Sym, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { closeConstraints } from "../calculus/conclusion.js";
import { Inference } from "../calculus/inference.js";
import type { FactRef, Store } from "../store/store.js";

/** A ground sequent to prove, and a fact of which it is an instance. */
interface Obligation {
  readonly atom: Term;
  /** The hypotheses, each with the parameter that is its proof. */
  readonly scope: ReadonlyMap<Term, number>;
  /** The same for equal sequents. */
  readonly key: Term;
  readonly fact: FactRef;
  step?: Step;
}

/** The last inference of a proof: a head and its arguments, with `NONE` where a premise's proof goes. */
interface Step {
  readonly head: Term;
  readonly spine: readonly Term[];
  readonly premises: readonly { readonly obligation: Obligation; readonly binders: number }[];
  /** The first parameter of each premise. */
  readonly base: number;
}

/**
 * Turns reasons into proof terms. A fact records only its rule and its premises. Applying the rule again, from
 * a ground conclusion, recovers the rest: the instance, the renamings, and what was discharged where. Whatever
 * that leaves open is frozen to a new constant, so each premise is ground in turn and is proved only once.
 */
export class Replay {
  private readonly terms: Terms;
  private readonly inference: Inference;
  private readonly frozen = new Map<Sym, number>();
  private readonly proofs = new Map<Term, Term>();
  /** The goal's own parameters, which are in scope everywhere. */
  private readonly outermost: readonly Term[];

  constructor(
    private readonly store: Store,
    assumed: readonly Assumption[],
  ) {
    this.terms = store.terms;
    this.outermost = assumed
      .filter(({ isDependent }) => isDependent)
      .map(({ constant }) => store.terms.app(constant, []));
    this.inference = new Inference(store.terms);
  }

  /** A proof of `atom`, a ground instance of a fact with no hypotheses and no constraints. */
  prove(atom: Term, fact: FactRef): Term {
    const { terms, proofs } = this;
    const pending = [this.obligation(atom, new Map(), fact)];
    while (pending.length > 0) {
      const obligation = pending[pending.length - 1];
      if (proofs.has(obligation.key)) {
        pending.pop();
      } else if (!obligation.step) {
        obligation.step = this.stepFor(obligation);
        for (const premise of obligation.step.premises) pending.push(premise.obligation);
      } else {
        const { head, spine, premises, base } = obligation.step;
        const parts = premises.map(({ obligation, binders }) =>
          abstract(terms, proofs.get(obligation.key) as Term, base, binders),
        );
        const args = spine.map((arg) => arg || (parts.pop() as Term));
        proofs.set(obligation.key, head === NONE ? args[0] : terms.app(terms.head(head), args));
      }
    }
    return proofs.get(atom) as Term;
  }

  private obligation(atom: Term, scope: ReadonlyMap<Term, number>, fact: FactRef): Obligation {
    const { terms } = this;
    if (scope.size === 0) return { atom, scope, key: atom, fact };
    const entries = [...scope].map(([hypothesis, proof]) => terms.app(TUPLE, [hypothesis, terms.parameter(proof)]));
    return { atom, scope, key: terms.app(TUPLE, [atom, terms.set(entries)]), fact };
  }

  /** A new constant, to stand for a variable that is left open. */
  constant(args: readonly Term[] = []): Term {
    const head = this.terms.freshLocal();
    this.frozen.set(head, args.length);
    return this.terms.app(head, args);
  }

  private stepFor(obligation: Obligation): Step {
    const { terms, inference } = this;
    const reason = this.store.reasonFor(obligation.fact);
    if (reason.kind === "unit") return { head: terms.app(reason.constant, []), spine: [], premises: [], base: 0 };
    const { clause } = reason;
    const taken: { fact: Sequent; frame: number }[] = [];
    let mayGuess = false;
    const useFrom = (at: number): boolean => {
      if (at === clause.premises.length) return this.settle(clause, mayGuess);
      const { relation, number } = reason.premises[at];
      return inference.use(
        clause.premises[at],
        inference.instance(clause.premises[at].atom),
        relation.fact(number),
        (fact, frame) => {
          taken[at] = { fact, frame };
          return useFrom(at + 1);
        },
      );
    };
    const available = terms.set([...obligation.scope.keys()]);
    inference.begin(clause.names.length, false, terms.parameters(obligation.key), available);
    const apply = (): boolean =>
      clause.hypothesis ? inference.assume(clause.hypothesis, inference.frame, () => useFrom(0)) : useFrom(0);
    const fits = inference.unifier.unify(clause.head, inference.frame, obligation.atom, 0);
    mayGuess = fits && !apply();
    if (!fits || (mayGuess && !apply())) throw new Error(`the derivation by ${clause.name} could not be replayed`);
    this.freeze(clause, terms.app(TUPLE, [obligation.atom, available]));

    const premises = clause.premises.map((premise, at) => {
      const local = premise.hypotheses.map((hypothesis) => inference.instance(hypothesis));
      const scope = new Map<Term, number>();
      for (const used of terms.args(taken[at].fact.used)) {
        const hypothesis = inference.unifier.resolve(used, taken[at].frame);
        scope.set(hypothesis, obligation.scope.get(hypothesis) ?? inference.base + local.indexOf(hypothesis));
      }
      return {
        obligation: this.obligation(inference.instance(premise.atom), scope, reason.premises[at]),
        binders: local.length,
      };
    });
    const spine = clause.spine.map((arg) => arg && inference.instance(arg));
    return { head: this.headOf(clause, obligation), spine, premises, base: inference.base };
  }

  /**
   * Solves what constraints are left. The search had a variable where they now have a frozen constant, and could
   * solve for that instead. So they have a solution, but it may take a guess.
   */
  private settle({ premises }: Clause, mayGuess: boolean): boolean {
    const { unifier } = this.inference;
    const mark = unifier.mark();
    const solve = (): boolean => unifier.constraints.length === 0 || (mayGuess && guessSolution(unifier, this.frozen));
    if (solve() || (closeConstraints(this.inference, premises) && solve())) return true;
    unifier.undo(mark);
    return false;
  }

  private headOf({ constant, hypothesis }: Clause, { scope }: Obligation): Term {
    if (hypothesis) return this.terms.parameter(scope.get(this.inference.instance(hypothesis)) as number);
    return constant === undefined ? NONE : this.terms.app(constant, []);
  }

  /** A frozen variable takes the parameters in scope as arguments, since its type may depend on them. */
  private freeze(clause: Clause, sequent: Term): void {
    const { terms, inference } = this;
    for (let variable = 0; variable < clause.names.length; variable++) {
      const value = inference.instance(terms.variable(variable));
      if (!terms.has(value, VARIABLES)) continue;
      const scope = [...parametersOf(terms, sequent)].sort((a, b) => a - b).map((index) => terms.parameter(index));
      for (const cell of variablesOf(terms, value))
        inference.unifier.assign(cell, this.constant([...this.outermost, ...scope]), 0);
    }
  }
}
