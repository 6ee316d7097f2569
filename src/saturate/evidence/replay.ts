import type { Sequent } from "../../../indexing/subsumption.js";
import type { Clause } from "../../../rules/subformulas.js";
import type { InPlace } from "../../backward/in-place.js";
import type { Oracle } from "../../search/oracle.js";
import { substitute } from "../../terms/binders.js";
import { guessSolution } from "../../terms/guess.js";
import { variablesOf } from "../../terms/inspect.js";
import { TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import { Discharge } from "../calculus/discharge.js";
import { Inference } from "../calculus/inference.js";
import { type FactRef, reasonFor } from "../store/provenance.js";
import type { Store } from "../store/store.js";
import type { LastStep, Obligation, Proofs } from "./proofs.js";

/** Hypotheses, each with the parameter that is its proof. */
export type Named = ReadonlyMap<Term, number>;

/**
 * Proves instances of the facts of relations. Such a fact records only its rule and its premises. Applying the rule
 * again, from a ground conclusion, recovers the rest: the instance, and what was discharged where.
 */
export class Replay {
  private readonly terms: Terms;
  private readonly inference: Inference;
  private readonly discharge: Discharge;

  constructor(
    private readonly store: Store,
    private readonly proofs: Proofs,
    private readonly solvers: { readonly solver?: InPlace; readonly oracle?: Oracle },
  ) {
    this.terms = store.terms;
    this.inference = new Inference(store.terms);
    this.discharge = new Discharge(this.inference);
  }

  /** `scope ⟶ atom` is a ground instance of `fact`. */
  obligation(atom: Term, scope: Named, fact: FactRef): Obligation {
    const key = this.proofs.keyOf(atom, scope);
    return { key, infer: () => this.infer(atom, scope, this.terms.parameters(key), fact) };
  }

  /** `atom` is a ground instance of an answer that was found in place. Nothing was kept of that, so it is solved again. */
  inPlace(atom: Term): Obligation {
    return { key: atom, infer: () => this.solveAgain(atom) };
  }

  private solveAgain(atom: Term): LastStep {
    const { terms, proofs } = this;
    const { solver, oracle } = this.solvers;
    const open = ((this.store.program.inners.has(terms.head(atom)) ? oracle : solver) as InPlace | Oracle).proofOf(
      atom,
    );
    const frozen = new Map(Array.from(variablesOf(terms, open), (variable) => [variable, proofs.constantIn(atom)]));
    const proof = substitute(terms, open, (variable) => frozen.get(variable) as Term);
    return { head: terms.app(terms.head(proof), []), spine: terms.args(proof), premises: [], base: 0 };
  }

  private infer(atom: Term, scope: Named, base: number, fact: FactRef): LastStep {
    const { terms, inference } = this;
    const reason = reasonFor(this.store.rules, fact);
    if (reason.kind === "unit") return { head: terms.app(reason.constant, []), spine: [], premises: [], base };
    if (reason.kind === "in place") return this.solveAgain(atom);
    const { clause } = reason;
    const facts = reason.premises.map(({ relation, number }) => relation.fact(number));
    const inScope = [...scope.keys()];
    const frames = this.apply(clause, atom, inScope, base, facts);
    for (const cell of variablesOf(
      terms,
      inference.instance(
        terms.app(
          TUPLE,
          clause.names.map((_, i) => terms.variable(i)),
        ),
      ),
    )) {
      inference.unifier.assign(cell, this.proofs.constantIn(terms.app(TUPLE, [atom, ...inScope])), 0);
    }

    const premises = clause.premises.map((premise, at) => {
      const local = premise.hypotheses.map((hypothesis) => inference.instance(hypothesis));
      const used = terms.args(facts[at].used).map((hypothesis) => inference.unifier.resolve(hypothesis, frames[at]));
      const named = new Map(used.map((one) => [one, scope.get(one) ?? base + local.indexOf(one)]));
      const obligation = this.obligation(inference.instance(premise.atom), named, reason.premises[at]);
      return { obligation, binders: local.length };
    });
    const spine = clause.spine.map((arg) => arg && inference.instance(arg));
    const proof = clause.hypothesis && terms.parameter(scope.get(inference.instance(clause.hypothesis)) as number);
    return {
      head: proof ?? (clause.constant === undefined ? NONE : terms.app(clause.constant, [])),
      spine,
      premises,
      base,
    };
  }

  /** Applies a clause to `facts` so that it concludes `inScope ⟶ atom`, and returns the frame of each. */
  private apply(clause: Clause, atom: Term, inScope: Term[], base: number, facts: readonly Sequent[]): number[] {
    const { terms, inference, discharge } = this;
    const { unifier } = inference;
    const frames: number[] = [];
    let mayGuess = false;
    const from = (at: number): boolean => {
      if (at === facts.length) return this.settle(clause, mayGuess);
      const premise = clause.premises[at];
      const mark = unifier.mark();
      const assumed = [...premise.hypotheses.map((hypothesis) => inference.instance(hypothesis)), ...inScope];
      frames[at] = inference.meet(premise, facts[at]);
      const met = { used: facts[at].used, frame: frames[at], assumed, open: false };
      if (frames[at] >= 0 && discharge.each(met, () => from(at + 1))) return true;
      unifier.undo(mark);
      return false;
    };
    inference.begin(clause.names.length, base);
    const used = terms.set(clause.hypothesis ? [clause.hypothesis] : []);
    const attempt = (): boolean =>
      discharge.each({ used, frame: inference.frame, assumed: inScope, open: false }, () => from(0));
    const fits = unifier.unify(clause.head, inference.frame, atom, 0) && inference.require(clause.conditions);
    mayGuess = fits && !attempt();
    if (!fits || (mayGuess && !attempt())) throw new Error(`the derivation by ${clause.name} could not be replayed`);
    return frames;
  }

  /**
   * Solves what constraints are left. The search had a variable where they now have a frozen constant, and could
   * solve for that instead. So they have a solution, but it may take a guess.
   */
  private settle({ premises }: Clause, mayGuess: boolean): boolean {
    const { unifier } = this.inference;
    const mark = unifier.mark();
    const solve = (): boolean =>
      unifier.constraints.length === 0 || (mayGuess && guessSolution(unifier, this.proofs.frozen));
    if (solve() || (this.inference.closeConstraints(premises) && solve())) return true;
    unifier.undo(mark);
    return false;
  }
}
