import type { Clause } from "../../../rules/subformulas.js";
import { SizeError } from "../../lf/limit.js";
import { type Sym, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import type { LastStep, Obligation } from "../evidence/proofs.js";
import type { Grounding } from "./grounding.js";
import type { Atom, Fact } from "./program.js";
import type { Trail } from "./trail.js";

/** An atom that is proved under some hypotheses, each paired with the parameter that is its proof. */
interface Proved extends Obligation {
  readonly scope: readonly Term[];
}

type Environment = ReadonlyMap<Atom, Proved>;

/** A proof with no cuts may be exponentially larger than the search that found it. */
const LARGEST = 20_000_000;

/** Eliminates the cuts from the derivations of a search that has ended, a step at a time, as the proof is built. */
export class CutElimination {
  /** Of the sequents so far, in atoms. */
  private size = 0;

  constructor(
    private readonly terms: Terms,
    private readonly grounding: Grounding,
    private readonly trail: Trail,
  ) {}

  /** What is not in the environment holds with no assumption, and so is still on the trail. */
  proved(atom: Atom, environment: Environment = new Map()): Proved {
    return (
      environment.get(atom) ??
      this.sequent(atom, [], () => this.infer(this.trail.reasonFor(atom) as Fact, new Map(), 0))
    );
  }

  private by(fact: Fact, environment: Environment): Proved {
    const own = new Map<Atom, Proved>();
    const scope = new Set<Term>();
    for (const atom of fact.context) {
      const proved = environment.get(atom);
      if (!proved) continue;
      own.set(atom, proved);
      for (const entry of proved.scope) scope.add(entry);
    }
    return this.sequent(fact.head, [...scope], (base) => this.infer(fact, own, base));
  }

  private sequent(atom: Atom, scope: Term[], infer: (base: number) => LastStep): Proved {
    const { terms } = this;
    this.size += 1 + scope.length;
    if (this.size > LARGEST) throw new SizeError("its proof is too large once the cuts are gone");
    const key = terms.app(TUPLE, [this.grounding.atoms[atom], terms.set(scope)]);
    return { key, scope, infer: () => infer(terms.parameters(key)) };
  }

  private infer(fact: Fact, environment: Environment, base: number): LastStep {
    const { terms, grounding } = this;
    if ("steps" in fact) {
      const extended = new Map(environment);
      for (const step of fact.steps) extended.set(step.head, this.by(step, extended));
      const obligation = this.proved(fact.head, extended);
      return { head: NONE, spine: [NONE], premises: [{ obligation, binders: 0 }], base };
    }
    const premises = fact.rule.premises.map(({ assumed, atom }, at) => {
      const inner = fact.premises[at];
      if (!inner) return { obligation: this.proved(atom, environment), binders: assumed.length };
      const extended = new Map(environment);
      for (const [i, hypothesis] of assumed.entries()) {
        const head = terms.parameter(base + i);
        const entry = terms.app(TUPLE, [grounding.atoms[hypothesis], head]);
        extended.set(
          hypothesis,
          this.sequent(hypothesis, [entry], () => ({ head, spine: [], premises: [], base })),
        );
      }
      return { obligation: this.by(inner, extended), binders: assumed.length };
    });
    const { constant, spine } = grounding.clauses.get(fact.rule) as Clause;
    return { head: terms.app(constant as Sym, []), spine, premises, base };
  }
}
