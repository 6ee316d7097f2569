import { Pairing } from "../../../indexing/pairing.js";
import { TermIndex } from "../../../indexing/term-index.js";
import { append } from "../../../rules/append.js";
import { Matcher } from "../../terms/match.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import { isWithinLevel, sameMembers } from "../calculus/question.js";
import type { Tally } from "./tally.js";
import { type Result, type TrackedDemand, withAdded } from "./tracked.js";

/** So many results of one demand are scanned. More are hashed and indexed. */
const FEW = 8;

/**
 * Keeps the facts and prefixes of each tracked demand. A prefix is new unless it is a variant of another, and a fact
 * unless another subsumes it. Which hypotheses they used plays no part, since their demand has them all.
 */
export class Results {
  private readonly matcher: Matcher;
  private readonly pairing: Pairing;

  constructor(
    private readonly terms: Terms,
    private readonly tally: Tally,
  ) {
    this.matcher = new Matcher(terms, false);
    this.pairing = new Pairing(this.matcher);
  }

  /** Adds a result to its owner's, and says whether it was new. A fact removes those that it subsumes. */
  admit(result: Result): boolean {
    const { owner } = result;
    if (this.hasVariant(result) || (result.kind === "fact" && owner.hasOpenFacts && this.isSubsumed(result))) {
      this.tally.forwardSubsumed++;
      return false;
    }
    if (owner.variants) append(owner.variants, result.values, result);
    if (result.kind === "prefix") {
      owner.prefixes = withAdded(owner.prefixes, result);
      return true;
    }
    if (result.variables > 0) this.removeInstances(result);
    owner.index?.add(owner.facts?.length ?? 0, result.values);
    owner.facts = withAdded(owner.facts, result);
    owner.hasOpenFacts ||= result.variables > 0;
    return true;
  }

  /** Whether a fact leaves every variable of its demand free, and adds no constraint. */
  isTotal({ owner: { question }, values, constraints, variables, levels }: Result): boolean {
    const { terms } = this;
    if (variables !== question.variables || !sameMembers(levels, question.levels)) return false;
    for (let i = 0; i < variables; i++) if (terms.arg(values, i) !== terms.variable(i)) return false;
    return constraints === terms.emptySet || constraints === question.equations;
  }

  /** The facts of a demand that may unify with the tuple `pattern`, in order. Some may be subsumed. */
  candidates(demand: TrackedDemand, pattern: Term): readonly Result[] {
    const { facts = [] } = demand;
    const index = pattern === NONE ? undefined : this.indexOf(demand);
    return index
      ? index
          .unifiable(pattern)
          .sort((a, b) => a - b)
          .map((number) => facts[number])
      : facts;
  }

  private hasVariant(result: Result): boolean {
    const { owner } = result;
    const { facts, prefixes } = owner;
    if (!owner.variants && (facts?.length ?? 0) + (prefixes?.length ?? 0) > FEW) {
      owner.variants = new Map();
      for (const one of [...(facts ?? []), ...(prefixes ?? [])]) append(owner.variants, one.values, one);
    }
    const others = owner.variants ? owner.variants.get(result.values) : result.kind === "fact" ? facts : prefixes;
    for (const other of others ?? []) {
      const isSame = other.values === result.values && other.constraints === result.constraints;
      if (isSame && other.step?.prefix === result.step?.prefix && sameMembers(other.levels, result.levels)) return true;
    }
    return false;
  }

  private isSubsumed(fact: Result): boolean {
    const { facts = [] } = fact.owner;
    const index = this.indexOf(fact.owner);
    if (index) return index.someGeneralisation(fact.values, (number) => this.subsumes(facts[number], fact));
    return facts.some((other) => !other.isSubsumed && this.subsumes(other, fact));
  }

  private removeInstances(fact: Result): void {
    const { facts } = fact.owner;
    if (!facts) return;
    const index = this.indexOf(fact.owner);
    for (const number of index ? index.instances(fact.values) : facts.keys()) {
      if (facts[number].isSubsumed || !this.subsumes(fact, facts[number])) continue;
      facts[number].isSubsumed = true;
      index?.delete(number);
      this.tally.backwardSubsumed++;
    }
  }

  private indexOf(demand: TrackedDemand): TermIndex | undefined {
    const { facts = [] } = demand;
    if (demand.index || facts.length <= FEW) return demand.index;
    demand.index = new TermIndex(this.terms);
    for (const [number, { values, isSubsumed }] of facts.entries()) if (!isSubsumed) demand.index.add(number, values);
    return demand.index;
  }

  private subsumes(general: Result, specific: Result): boolean {
    const { terms, matcher, pairing } = this;
    matcher.undo(0);
    if (!matcher.match(general.values, specific.values)) return false;
    const levelsFit = (): boolean => this.levelsFit(general, specific);
    if (general.constraints === terms.emptySet) return levelsFit();
    pairing.tries = this.tally.patience;
    return pairing.pair(terms.args(general.constraints), terms.args(specific.constraints), "patterns", [], levelsFit);
  }

  /** Whether the match gives no variable of `general` a parameter that it may not mention. */
  private levelsFit({ levels, owner }: Result, specific: Result): boolean {
    const { terms, matcher } = this;
    const { parameters } = owner.question;
    return (levels ?? []).every((level, variable) => {
      const value = matcher.value(variable);
      return value === NONE || level === parameters || isWithinLevel(terms, value, level, specific.levels);
    });
  }
}
