import { TermIndex } from "../../../indexing/term-index.js";
import type { Matcher } from "../../terms/match.js";
import { TUPLE } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import type { Fact } from "./sequents.js";
import type { Usages } from "./usage.js";

/** Among no more facts than this, a scan beats an index. */
const FEW = 12;

interface Indexes {
  readonly known: Set<Term>;
  readonly all: TermIndex;
  /** Those that may subsume more than their variants. */
  readonly general: TermIndex;
}

/** The facts of one demand, in order of arrival, kept free of subsumption. */
export class Results {
  readonly facts: Fact[] = [];
  private indexes: Indexes | undefined;
  private hasConditional = false;

  constructor(
    private readonly matcher: Matcher,
    private readonly usages: Usages,
    /** The number of the demand's variables. */
    private readonly arity: number,
  ) {}

  /** Adds a fact unless another subsumes it, and gives those that it subsumes. */
  admit(fact: Fact): Fact[] | undefined {
    const { facts, indexes } = this;
    const isSubsumed = indexes
      ? indexes.known.has(this.identity(fact)) ||
        (this.isConditional(fact) ? indexes.all : indexes.general).someGeneralisation(this.key(fact), (other) =>
          this.subsumes(facts[other], fact),
        )
      : facts.some((other) => this.subsumes(other, fact));
    if (isSubsumed) return undefined;
    this.hasConditional ||= this.isConditional(fact);
    const near =
      this.isGeneral(fact) || this.hasConditional
        ? (indexes?.all.instances(this.key(fact)).map((other) => facts[other]) ?? facts)
        : [];
    const subsumed = near.filter((other) => !other.isSubsumed && this.subsumes(fact, other));
    for (const other of subsumed) other.isSubsumed = true;
    facts.push(fact);
    if (indexes) this.index(indexes, facts.length - 1);
    else if (facts.length > FEW) {
      const { terms } = this.matcher;
      this.indexes = { known: new Set(), all: new TermIndex(terms), general: new TermIndex(terms) };
      for (const number of facts.keys()) this.index(this.indexes, number);
    }
    return subsumed;
  }

  isConditional({ values }: Fact): boolean {
    return this.matcher.terms.arity(values.term) > this.arity;
  }

  /** The resources have to agree as well as the terms. A fact with constraints subsumes only its variants. */
  private subsumes(general: Fact, special: Fact): boolean {
    if (!this.usages.subsumes(general.usage, special.usage)) return false;
    if (general.values.term === special.values.term) return true;
    this.matcher.undo(0);
    return !this.isConditional(general) && this.matcher.match(general.values.term, this.key(special));
  }

  private isGeneral(fact: Fact): boolean {
    return fact.values.variables > 0 || this.usages.hasSlack(fact.usage);
  }

  private index({ known, all, general }: Indexes, number: number): void {
    const fact = this.facts[number];
    known.add(this.identity(fact));
    all.add(number, this.key(fact));
    if (this.isGeneral(fact)) general.add(number, this.key(fact));
  }

  private key(fact: Fact): Term {
    const { terms } = this.matcher;
    return this.isConditional(fact)
      ? terms.app(TUPLE, terms.args(fact.values.term).slice(0, this.arity))
      : fact.values.term;
  }

  private identity({ values, usage }: Fact): Term {
    return this.matcher.terms.app(TUPLE, [usage, values.term]);
  }
}
