import type { Demand } from "../../../rules/rule.js";
import { familyOfHypothesis } from "../../../rules/subformulas.js";
import { Marks } from "../../terms/ints.js";
import { BITS, type ParameterSets } from "../../terms/parameter-sets.js";
import { indexOf, kindOf, PARAMETER, type Sym, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";

const NO_POSITIONS: readonly number[] = [];

/**
 * Picks the hypotheses that a demand keeps: those of a family that it can ask for, unless they are about a parameter
 * that no goal below it can mention. See rules/relevance.ts and rules/structural.ts.
 */
export class Strengthening {
  /** What the last `select` found. */
  readonly selected: Term[] = [];
  private predicate!: Demand;
  private demand: Term = NONE;
  /** Which parameters goals below the demand may mention in structural positions. It is found out when needed. */
  private sight: "all" | "mentioned" | undefined;
  /** The words of the set of those that the demand mentions in its own. */
  private readonly mentioned = new Marks();

  constructor(
    private readonly terms: Terms,
    private readonly labels: ReadonlyMap<Sym, Sym>,
    private readonly sets: ParameterSets,
  ) {}

  begin(predicate: Demand, demand: Term): void {
    this.predicate = predicate;
    this.demand = demand;
    this.sight = undefined;
  }

  /** Puts the members of `context` that are kept at the start of `selected`, and says how many they are. */
  select(context: Term): number {
    const { terms, predicate, selected } = this;
    let count = 0;
    let head = -1;
    let positions: readonly number[] | undefined;
    for (let i = 0, n = predicate.keeps.size > 0 ? terms.arity(context) : 0; i < n; i++) {
      const hypothesis = terms.arg(context, i);
      if (terms.head(hypothesis) !== head) positions = this.positionsIn(hypothesis);
      head = terms.head(hypothesis);
      if (positions && this.isInSight(hypothesis, positions)) selected[count++] = hypothesis;
    }
    return count;
  }

  keeps(hypothesis: Term): boolean {
    const positions = this.positionsIn(hypothesis);
    return positions !== undefined && this.isInSight(hypothesis, positions);
  }

  /** The structural positions of a hypothesis; nothing if its family is of no use. */
  private positionsIn(hypothesis: Term): readonly number[] | undefined {
    const { keeps, structural } = this.predicate;
    if (!keeps.has(familyOfHypothesis(this.terms, this.labels, hypothesis))) return undefined;
    return structural?.get(this.terms.head(hypothesis)) ?? NO_POSITIONS;
  }

  private isInSight(hypothesis: Term, positions: readonly number[]): boolean {
    const { terms } = this;
    for (let i = 0; i < positions.length; i++) {
      const head = terms.head(terms.arg(hypothesis, positions[i]));
      if (kindOf(head) !== PARAMETER) continue;
      this.sight ??= this.look();
      const word = this.mentioned.get((indexOf(head) / BITS) | 0);
      if (this.sight === "mentioned" && (word & (1 << (indexOf(head) % BITS))) === 0) return false;
    }
    return true;
  }

  private look(): "all" | "mentioned" {
    const { terms, demand } = this;
    const { family, positions, structural } = this.predicate;
    const inputs = structural?.get(family)?.map((position) => terms.arg(demand, positions.indexOf(position)));
    if (!inputs || inputs.some((input) => terms.has(input, VARIABLES))) return "all";
    const set = this.sets.of(inputs.length === 1 ? inputs[0] : terms.app(TUPLE, inputs));
    this.mentioned.clear();
    for (let i = 0; i < set.length; i += 2) this.mentioned.set(set[i], set[i + 1]);
    return "mentioned";
  }
}
