import type { Assumption } from "../../../rules/subformulas.js";
import { abstract, replaceHeads } from "../../terms/binders.js";
import { parametersOf } from "../../terms/inspect.js";
import { PARAMETER, type Sym, sym, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";

/** A ground sequent that is known to have a proof. */
export interface Obligation {
  /** The same for equal sequents. See `Proofs.keyOf`. */
  readonly key: Term;
  infer(): LastStep;
}

/** The last inference of a proof: a head and its arguments, with `NONE` where a premise's proof goes. */
export interface LastStep {
  /** `NONE` for the goal's rule, whose proof is that of its premise. */
  readonly head: Term;
  readonly spine: readonly Term[];
  readonly premises: readonly { readonly obligation: Obligation; readonly binders: number }[];
  /** The first parameter of each premise. */
  readonly base: number;
}

/**
 * Builds proof terms, from the conclusion upwards. Whatever an inference leaves open is frozen to a new constant, so each
 * premise is ground in turn and is proved only once.
 */
export class Proofs {
  /** The constants that stand for variables, each with how many of its arguments are only its scope. */
  readonly frozen = new Map<Sym, number>();
  private readonly known = new Map<Term, Term>();
  /** The goal's own parameters, which are in scope everywhere. */
  private readonly outermost: readonly Term[];

  constructor(
    readonly terms: Terms,
    private readonly assumed: readonly Assumption[],
  ) {
    this.outermost = assumed.filter(({ isDependent }) => isDependent).map(({ constant }) => terms.app(constant, []));
  }

  /** The proof of a goal. It does not recurse, since a proof may be a million deep. */
  of(root: Obligation): Term {
    const { terms, known } = this;
    const pending: { obligation: Obligation; step?: LastStep }[] = [{ obligation: root }];
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      if (known.has(top.obligation.key)) {
        pending.pop();
      } else if (!top.step) {
        top.step = top.obligation.infer();
        for (const { obligation } of top.step.premises) pending.push({ obligation });
      } else {
        const { head, spine, premises, base } = top.step;
        const parts = premises.map(({ obligation, binders }) =>
          abstract(terms, known.get(obligation.key) as Term, base, binders),
        );
        const args = spine.map((arg) => arg || (parts.pop() as Term));
        known.set(top.obligation.key, head === NONE ? args[0] : terms.app(terms.head(head), args));
      }
    }
    return this.generalise(known.get(root.key) as Term);
  }

  /** The key of `atom` under some hypotheses, each with the parameter that is its proof. */
  keyOf(atom: Term, scope: ReadonlyMap<Term, number>): Term {
    const { terms } = this;
    if (scope.size === 0) return atom;
    const entries = [...scope].map(([hypothesis, proof]) => terms.app(TUPLE, [hypothesis, terms.parameter(proof)]));
    return terms.app(TUPLE, [atom, terms.set(entries)]);
  }

  /** A new constant, to stand for a variable that is left open. */
  constant(args: readonly Term[]): Term {
    const head = this.terms.freshLocal();
    this.frozen.set(head, args.length);
    return this.terms.app(head, args);
  }

  /** The same inside a proof of `sequent`. It takes the parameters in scope, since its type may depend on them. */
  constantIn(sequent: Term, isInScope: (parameter: number) => boolean = () => true): Term {
    const { terms } = this;
    const scope = [...parametersOf(terms, sequent)].filter(isInScope).sort((a, b) => a - b);
    return this.constant([...this.outermost, ...scope.map((index) => terms.parameter(index))]);
  }

  /** Puts a closed goal's binders back around its proof. */
  generalise(proof: Term): Term {
    const { terms, assumed } = this;
    if (assumed.length === 0) return proof;
    const parameters = new Map(assumed.map(({ constant }, i) => [constant, sym(PARAMETER, i)]));
    const body = replaceHeads(terms, proof, (head) => parameters.get(head));
    return abstract(terms, body, 0, assumed.length);
  }
}
