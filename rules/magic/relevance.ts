import { components } from "../../src/lf/components.js";
import type { Sym } from "../../src/terms/symbol.js";
import type { Terms } from "../../src/terms/terms.js";
import { type Clause, familyOfHypothesis, type Premise } from "../subformulas.js";

/**
 * Which families can be asked for on the way to which, through clauses and hypotheses, the goal's included.
 * This is what strengthens contexts: a hypothesis matters to a goal only if the goal can ask for its family.
 */
export class Relevance {
  private readonly callees = new Map<Sym, Set<Sym>>();
  private readonly assumable = new Set<Sym>();
  private readonly usable = new Map<Sym, Set<Sym>>();

  constructor(
    private readonly terms: Terms,
    clauses: ReadonlyMap<Sym, readonly Clause[]>,
  ) {
    for (const [family, own] of clauses) {
      this.callees.set(family, new Set(own.flatMap(({ premises }) => premises.map(({ atom }) => terms.head(atom)))));
      if (own.some((clause) => clause.hypothesis !== undefined)) this.assumable.add(family);
    }
  }

  /** `families`, and all that they can ask for. */
  below(families: Iterable<Sym>): Set<Sym> {
    const found = new Set(families);
    for (const family of found) for (const callee of this.callees.get(family) ?? []) found.add(callee);
    return found;
  }

  /** The families of the hypotheses that a proof in `family` could use. */
  hypothesesFor(family: Sym): ReadonlySet<Sym> {
    if (this.assumable.size === 0) return this.assumable;
    let usable = this.usable.get(family);
    if (!usable) {
      usable = new Set([...this.below([family])].filter((other) => this.assumable.has(other)));
      this.usable.set(family, usable);
    }
    return usable;
  }

  /** A premise without the hypotheses that no proof of it could use. */
  strengthened<P extends Premise>(labels: ReadonlyMap<Sym, Sym>, premise: P): P {
    const { terms } = this;
    if (premise.hypotheses.length === 0) return premise;
    const usable = this.hypothesesFor(terms.head(premise.atom));
    const hypotheses = premise.hypotheses.filter((one) => usable.has(familyOfHypothesis(terms, labels, one)));
    return { ...premise, hypotheses };
  }

  /** The groups of mutually recursive families, each after those that it asks for. */
  components(): Sym[][] {
    return components(this.callees.keys(), (family) => this.callees.get(family) ?? []);
  }
}
