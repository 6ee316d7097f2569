import type { Program, Rule } from "../../../rules/rule.js";
import { type Clause, isGoal } from "../../../rules/subformulas.js";
import type { Account, Profile } from "../../search/profile.js";
import { CONSTANT, kindOf, type Sym } from "../../terms/symbol.js";
import type { Terms } from "../../terms/terms.js";
import type { Tally } from "./tally.js";

/** The facts and demands of the tracked rules, as the ledger counts them. */
interface Counts {
  readonly fact: number;
  readonly demand: number;
  readonly prefix: number;
}

/**
 * Profiles a saturation. The joins only say which rule they turn to; whatever the counters have gained since they last
 * did so goes to the rule before.
 */
export class Accountant {
  tracked: Counts = { fact: 0, demand: 0, prefix: 0 };
  private account: Account | undefined;
  /** What the rule concludes, if it is not tracked. */
  private kind: keyof Counts = "fact";
  private readonly accounts = new Map<Clause, Account>();
  private readonly last = { spent: 0, kept: 0, subsumed: 0, fact: 0, demand: 0, prefix: 0 };

  constructor(
    private readonly profile: Profile,
    private readonly store: { readonly terms: Terms; readonly program: Program; readonly tally: Tally },
  ) {}

  turnTo({ clause, conclusion }: Rule): void {
    const { terms, program } = this.store;
    this.settle();
    this.account = this.accounts.get(clause) ?? this.open(clause);
    this.kind = program.predicates.get(terms.head(conclusion.atom))?.kind ?? "fact";
  }

  /** The same for the ground facts of a family. */
  turnToFacts(family: Sym): void {
    this.settle();
    this.account = this.profile.account(family, "facts");
    this.kind = "fact";
  }

  /** The same for work of which another keeps account. */
  turnAway(): void {
    this.settle();
    this.account = undefined;
  }

  settle(): void {
    const { account, last, tracked } = this;
    const { spent, kept, forwardSubsumed } = this.store.tally;
    const [facts, demands] = [tracked.fact - last.fact, tracked.demand - last.demand];
    const stored = kept - last.kept - facts - demands - (tracked.prefix - last.prefix);
    if (account) {
      account.work += spent - last.spent;
      account.subsumed += forwardSubsumed - last.subsumed;
      account.facts += facts + (this.kind === "fact" ? stored : 0);
      account.goals += demands + (this.kind === "demand" ? stored : 0);
    }
    last.spent = spent;
    last.kept = kept;
    last.subsumed = forwardSubsumed;
    last.fact = tracked.fact;
    last.demand = tracked.demand;
    last.prefix = tracked.prefix;
  }

  private open(clause: Clause): Account {
    const { constant, head } = clause;
    const isDeclared = constant !== undefined && kindOf(constant) === CONSTANT;
    const rule = isDeclared ? constant : isGoal(clause) ? "query" : "hypotheses";
    const account = this.profile.account(this.store.terms.head(head), rule);
    this.accounts.set(clause, account);
    return account;
  }
}
