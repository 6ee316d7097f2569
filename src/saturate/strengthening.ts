import type { Demand } from "../../rules/rule.js";
import { familyOfHypothesis } from "../../rules/subformulas.js";
import { addParameters } from "../terms/inspect.js";
import { Marks } from "../terms/ints.js";
import { indexOf, kindOf, PARAMETER, type Sym } from "../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../terms/terms.js";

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
  /** The parameters in the demand's structural arguments, unless those have variables. They are found when needed. */
  private readonly mentioned = new Marks();
  private sight: "unknown" | "marked" | "everything" = "unknown";

  constructor(
    private readonly terms: Terms,
    private readonly labels: ReadonlyMap<Sym, Sym>,
  ) {}

  begin(predicate: Demand, demand: Term): void {
    this.predicate = predicate;
    this.demand = demand;
    this.sight = "unknown";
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
      if (this.sight === "unknown") this.sight = this.look();
      if (this.sight === "marked" && this.mentioned.get(indexOf(head)) === 0) return false;
    }
    return true;
  }

  private look(): "marked" | "everything" {
    const { terms, demand, mentioned } = this;
    const { family, positions, structural } = this.predicate;
    const inputs = structural?.get(family);
    if (!inputs) return "everything";
    mentioned.clear();
    for (let i = 0; i < inputs.length; i++) {
      const input = terms.arg(demand, positions.indexOf(inputs[i]));
      if (terms.has(input, VARIABLES)) return "everything";
      addParameters(terms, input, mentioned);
    }
    return "marked";
  }
}
