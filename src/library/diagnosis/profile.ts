import { append } from "../../../rules/append.js";
import type { Account, Profile } from "../../search/profile.js";
import { CONSTANT, kindOf, type Sym } from "../../terms/symbol.js";
import { type Declared, declared } from "./growth.js";

export interface Counts {
  /** The facts that were made, the goals that were asked, and how many more of either were not new. */
  readonly facts: number;
  readonly goals: number;
  readonly subsumed: number;
  /** Of all the search's work, from 0 to 1. */
  readonly share: number;
}

/** A rule, or else a family's `(facts)` or `(hypotheses)` taken together. */
export interface RuleProfile extends Declared, Counts {}

/** A family, or else the `(query)`. */
export interface FamilyProfile extends RuleProfile {
  readonly rules: readonly RuleProfile[];
}

/** The families and rules that did anything, those that worked most first. */
export function profileOf({ signature, accounts }: Profile): FamilyProfile[] {
  const total = accounts.reduce((sum, { work }) => sum + work, 0) || 1;
  const counts = (some: readonly Account[]): Counts => {
    const sum = (field: "facts" | "goals" | "subsumed" | "work"): number =>
      some.reduce((all, account) => all + account[field], 0);
    return { facts: sum("facts"), goals: sum("goals"), subsumed: sum("subsumed"), share: sum("work") / total };
  };
  const byFamily = new Map<Sym | undefined, Account[]>();
  for (const account of accounts.filter(({ facts, goals, subsumed, work }) => facts + goals + subsumed + work > 0)) {
    append(
      byFamily,
      account.rule !== "query" && kindOf(account.family) === CONSTANT ? account.family : undefined,
      account,
    );
  }
  const ruleOf = (account: Account): RuleProfile => ({
    ...(typeof account.rule === "number" ? declared(signature, account.rule) : { name: `(${account.rule})` }),
    ...counts([account]),
  });
  return Array.from(byFamily, ([family, own]) =>
    family === undefined
      ? { name: "(query)", ...counts(own), rules: [] }
      : { ...declared(signature, family), ...counts(own), rules: own.map(ruleOf).sort(busiestFirst) },
  ).sort(busiestFirst);
}

function busiestFirst(a: Counts, b: Counts): number {
  return b.share - a.share || b.facts - a.facts;
}
