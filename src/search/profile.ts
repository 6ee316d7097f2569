import type { Signature } from "../lf/signature.js";
import type { Sym } from "../terms/symbol.js";

/** What one rule has done. */
export interface Account {
  /** The family in which it concludes. */
  readonly family: Sym;
  /** Its constant; or else it stands for all the family's ground facts, or all its hypotheses, or for the query. */
  readonly rule: Sym | "facts" | "hypotheses" | "query";
  /** The facts that it made and the goals that it asked, and how many more of either were not new. */
  facts: number;
  goals: number;
  subsumed: number;
  /** In the units of `Engine.spent`. */
  work: number;
}

/** The accounts of one search, to which each engine that takes part in it adds. */
export class Profile {
  private readonly byRule = new Map<Sym | string, Account>();

  /** The signature that the engines run, which is a translation if the source is not LF. */
  constructor(public signature: Signature) {}

  get accounts(): Account[] {
    return [...this.byRule.values()];
  }

  account(family: Sym, rule: Account["rule"]): Account {
    const key = typeof rule === "number" ? rule : `${rule} ${family}`;
    let account = this.byRule.get(key);
    if (!account) {
      account = { family, rule, facts: 0, goals: 0, subsumed: 0, work: 0 };
      this.byRule.set(key, account);
    }
    return account;
  }
}
