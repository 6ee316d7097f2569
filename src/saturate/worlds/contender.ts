import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import type { Subformulas } from "../../../rules/subformulas.js";
import type { Signature } from "../../lf/signature.js";
import type { CutOff, Method, Solution } from "../../search/engine.js";
import { toSolution } from "../../search/solution.js";
import type { Terms } from "../../terms/terms.js";
import type { Target } from "../engine.js";
import { Proofs } from "../evidence/proofs.js";
import type { Contender, Rival } from "../portfolio.js";
import { type Grounding, isFlat, propositional } from "./grounding.js";
import { CutElimination } from "./proof.js";
import { WorldSearch } from "./search.js";

const NAME = "worlds";
/** Saturation first gets the work that a small problem takes. It settles few of the others before this search does. */
const SMALL = 2000;
const SHARE = 8;

/** The search for worlds as a side search, if the problem may be propositional, and has a hypothesis and no built-in. */
export function worldRivals(
  signature: Signature,
  terms: Terms,
  target: Target,
  subformulas: Subformulas,
  wantsProof = false,
): Rival[] {
  const isHypothetical = [...subformulas.clauses.values()].some((own) => own.some(({ hypothesis }) => hypothesis));
  const start = (): Contender | undefined => {
    const grounding = propositional(terms, subformulas);
    return grounding && new WorldContender(signature, terms, target, grounding, wantsProof);
  };
  const isPlainLf = signature.domains.size === 0 && !signature.isUntyped;
  return isPlainLf && isHypothetical && isFlat(subformulas)
    ? [{ name: NAME, share: SHARE, headStart: -SHARE * SMALL, start }]
    : [];
}

/** It finds the one answer to a propositional goal, or ends with a counter-model. */
class WorldContender implements Contender {
  readonly cutOffs: readonly CutOff[] = [];
  readonly saturated = undefined;
  readonly method: Method = { inPlace: [], decidedBy: NAME };
  private readonly search: WorldSearch;
  private elimination: CutElimination | undefined;
  private hasEnded = false;

  constructor(
    private readonly signature: Signature,
    private readonly terms: Terms,
    private readonly target: Target,
    private readonly grounding: Grounding,
    private readonly wantsProof: boolean,
  ) {
    this.search = new WorldSearch(grounding);
  }

  /** A proof that is wanted is built before the answer is given, so that the limits on the search bound that too. */
  advance(work: number): boolean {
    const { search } = this;
    this.hasEnded = search.advance(work) && (!search.isProved || !this.wantsProof || this.eliminating().advance(work));
    return this.hasEnded;
  }

  get spent(): number {
    return Math.floor(this.search.spent + (this.elimination?.spent ?? 0));
  }

  get found(): number {
    return +(this.hasEnded && this.search.isProved);
  }

  get count(): number {
    return this.found;
  }

  get facts(): number {
    return this.search.derived + this.search.worlds.length;
  }

  isLive(): boolean {
    return true;
  }

  answer(): Sequent {
    return sequent(this.terms, this.target.clause.head, 0);
  }

  solution(_answer: number, withProof: boolean): Solution {
    const { terms, target } = this;
    const proof = withProof ? new Proofs(terms, target.assumed).generalise(this.eliminating().proof()) : undefined;
    return toSolution(terms, this.signature, target.goal, { values: [], constraints: [], proof });
  }

  private eliminating(): CutElimination {
    this.elimination ??= new CutElimination(this.terms, this.grounding, this.search.trail);
    return this.elimination;
  }
}
