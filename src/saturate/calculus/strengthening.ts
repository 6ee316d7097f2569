import type { Demand } from "../../../rules/rule.js";
import { Marks } from "../../terms/ints.js";
import type { ParameterSets } from "../../terms/parameter-sets.js";
import { indexOf, kindOf, PARAMETER, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import type { Context, Hypothesis } from "./context.js";

const UNKNOWN = 0;
const ALL = 1;
const MENTIONED = 2;

/** In place of a parameter, for a hypothesis whose family is of no use, and for one that is about none. */
const USELESS = -1;
const NOTHING = -2;

/**
 * Decides which hypotheses a demand keeps: those of a family that it can ask for, unless they are about a parameter
 * that no goal below it can mention. See rules/magic/relevance.ts and structural.ts.
 *
 *     of #1 A, of #2 B ⊢ ?of (app #2 #2) C       keeps only  of #2 B
 */
export class Strengthening {
  private predicate!: Demand;
  private atom: Term = NONE;
  /** Which parameters goals below the demand may mention in structural positions. It is found out when needed. */
  private sight: typeof UNKNOWN | typeof ALL | typeof MENTIONED = UNKNOWN;
  private readonly mentioned = new Marks();

  constructor(
    private readonly terms: Terms,
    private readonly sets: ParameterSets,
  ) {}

  begin(predicate: Demand, atom: Term): void {
    this.predicate = predicate;
    this.atom = atom;
    this.sight = UNKNOWN;
  }

  /** A test that it keeps all of `context`, whose cost does not depend on the size. */
  keepsAll({ families, parameters }: Context): boolean {
    const { keeps, structural } = this.predicate;
    return families.every((family) => keeps.has(family) && (parameters === 0 || !structural?.get(family)?.length));
  }

  keeps(hypothesis: Hypothesis): boolean {
    if (!this.predicate.structural) return false;
    if (hypothesis.aboutFor !== this.predicate.structural) this.examine(hypothesis);
    const { about } = hypothesis;
    if (typeof about === "number") return this.isInSight(about);
    return about.every((parameter) => this.isInSight(parameter));
  }

  private isInSight(parameter: number): boolean {
    if (parameter < 0) return parameter === NOTHING;
    if (this.sight === UNKNOWN) this.sight = this.look();
    return this.sight === ALL || this.sets.isMarked(this.mentioned, parameter);
  }

  private examine(hypothesis: Hypothesis): void {
    const { terms } = this;
    const { keeps, structural } = this.predicate;
    const { template, family } = hypothesis;
    const heads = (structural?.get(terms.head(template)) ?? []).map((position) =>
      terms.head(terms.arg(template, position)),
    );
    const parameters = heads.filter((head) => kindOf(head) === PARAMETER).map(indexOf);
    hypothesis.about = !keeps.has(family) ? USELESS : parameters.length > 1 ? parameters : (parameters[0] ?? NOTHING);
    hypothesis.aboutFor = structural;
  }

  private look(): typeof ALL | typeof MENTIONED {
    const { terms, atom } = this;
    const { family, structural } = this.predicate;
    const inputs = structural?.get(family)?.map((position) => terms.arg(atom, position));
    if (!inputs || inputs.some((input) => terms.has(input, VARIABLES))) return ALL;
    this.sets.mark(inputs.length === 1 ? inputs[0] : terms.app(TUPLE, inputs), this.mentioned);
    return MENTIONED;
  }
}
