import type { Account, Profile } from "../search/profile.js";
import { constantSym } from "../terms/erase.js";
import type { Sym } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";
import type { Clause } from "./code.js";
import type { Procedure, Run } from "./machine/machine.js";

/**
 * Profiles a backward search, by goals that it puts into the bodies of clauses. A search without them pays nothing.
 *
 *     p <- asks <- q <- asks <- r <- concludes
 *
 * The work up to the next such goal goes to the rule that had the last.
 */
export class Accountant {
  readonly procedures = new Map<Sym, Procedure>();
  private readonly marks = new Map<Account, { readonly asks: Term; readonly concludes: Term }>();
  private account: Account | undefined;
  private spent = 0;

  constructor(
    private readonly profile: Profile,
    private readonly run: Run,
  ) {}

  bodyOf(family: Sym, { constant, goals, body }: Clause): readonly Term[] {
    const isFact = constant?.type.tag !== "pi";
    const account = this.profile.account(family, isFact ? "facts" : constantSym(constant));
    const marks = this.marks.get(account) ?? { asks: this.mark(account, 0), concludes: this.mark(account, 1) };
    this.marks.set(account, marks);
    return [...body.flatMap((goal) => (goals.includes(goal) ? [marks.asks, goal] : [goal])), marks.concludes];
  }

  /** Before a slice of the search. Whatever others have done to its terms since the last is not its work. */
  resume(): void {
    this.spent = this.run.spentFinely;
  }

  /** The table had the fact that was just concluded. */
  noteSubsumed(): void {
    if (!this.account || this.account.facts === 0) return;
    this.account.facts--;
    this.account.subsumed++;
  }

  private mark(account: Account, facts: 0 | 1): Term {
    const head = this.run.terms.freshLocal();
    this.procedures.set(head, {
      head,
      run: (machine, _a, _b, _c, _context, _depth, rest) => {
        this.turnTo(account);
        account.facts += facts;
        account.goals += 1 - facts;
        machine.goals = rest;
        return true;
      },
    });
    return this.run.terms.app(head, []);
  }

  private turnTo(account: Account | undefined): void {
    const spent = this.run.spentFinely;
    const payer = this.account ?? account;
    if (payer) payer.work += spent - this.spent;
    this.spent = spent;
    this.account = account;
  }
}
