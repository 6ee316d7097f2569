import type { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import type { TermIndex } from "../../../indexing/term-index.js";
import type { Demand, Rule, RulePremise } from "../../../rules/rule.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import type { Question } from "../calculus/question.js";
import { ABSENT, type Values, type View } from "../calculus/renaming.js";
import type { FactRef } from "./provenance.js";
import type { Relation } from "./relation.js";

/** A tracked rule, as it is run: from a guard, through at most one premise, to a prefix or a fact. */
export interface Step {
  readonly rule: Rule;
  /** The rule's variables that a guard gives if it is a prefix, and those that the conclusion keeps if that is one. */
  readonly given: readonly number[];
  readonly kept: readonly number[];
  readonly prefix: Sym | undefined;
  readonly premise: RulePremise | undefined;
  /** Where the facts for the premise come from: a demand, or else a relation. */
  readonly demand: Demand | undefined;
  readonly relation: Relation | undefined;
  /** The atom that is demanded, and whether it has a blank for some argument of the premise. */
  readonly wanted: Term;
  readonly isLoose: boolean;
}

/** A demand that knows its facts, and who waits for them. */
export class TrackedDemand {
  readonly kind = "demand";
  readonly owner: TrackedDemand = this;
  /** It is *finished* once a fact subsumes it, and *dropped* if only finished demands had needed it. */
  state: "open" | "finished" | "dropped" = "open";
  /** How many of its prefixes and facts, and itself, the loop has yet to take. */
  pending = 0;
  isNeeded = true;
  /** See results.ts. */
  facts: Result[] | undefined = undefined;
  prefixes: Result[] | undefined = undefined;
  variants: Map<Term, Result[]> | undefined = undefined;
  index: TermIndex | undefined = undefined;
  hasOpenFacts = false;
  /** Those who want every fact, and those who want only what fits their arguments. */
  waiters: Waiter[] | undefined = undefined;
  choosers: SubstitutionTree<Waiter> | undefined = undefined;

  constructor(
    readonly question: Question,
    /** Its predicate, which says what rules it guards. */
    readonly head: Sym,
    /** The demand for which it was first asked. */
    readonly parent: TrackedDemand | undefined,
    /** The step that asked. */
    readonly asker: Step | undefined,
    /** How many demands came before it. */
    readonly serial: number,
  ) {}
}

/**
 * A fact or a prefix, for one demand. A fact has values for the demand's variables, and says that they make its sequent
 * provable. A prefix goes on with values for those of its rule. The context is the demand's, and is not copied.
 */
export interface Result extends Values, Origin {
  readonly kind: "fact" | "prefix";
  readonly owner: TrackedDemand;
  /** Whether the loop has taken it, and whether a later fact subsumes it. */
  isActive: boolean;
  isSubsumed: boolean;
  /** See `usedBy`. */
  used: readonly number[] | undefined;
}

export type Guard = TrackedDemand | Result;

/** The inference that gave a result. With no step, it is the unit clause `stored`, or was found in place. */
export interface Origin {
  readonly step: Step | undefined;
  readonly guard: Guard;
  /** The fact for the premise: a tracked one as some waiter saw it, or one from a relation. */
  readonly waiter: Waiter | undefined;
  readonly fact: Result | undefined;
  readonly stored: FactRef | undefined;
  /** The places of the hypothesis that the rule uses, or of those that the `stored` fact used. */
  readonly places: readonly number[] | undefined;
}

/** A step that has its guard, and waits for the facts of `source`. */
export interface Waiter extends View {
  readonly step: Step;
  readonly guard: Guard;
  readonly source: TrackedDemand;
  /** Whether it lacks some of the source's hypotheses. */
  readonly isPartial: boolean;
  /** False once it has asked again. */
  isWaiting: boolean;
}

/** A list with one more member. Most lists get only one, and an array that is pushed to takes room for many. */
export function withAdded<T>(list: T[] | undefined, member: T): T[] {
  if (!list) return [member];
  list.push(member);
  return list;
}

/** Whether a view has all the hypotheses that a fact used. */
export function hasHypothesesOf({ places }: View, fact: Result): boolean {
  return !places || usedBy(fact).every((place) => places[place] !== ABSENT);
}

/**
 * The places of the hypotheses that a result's proof uses: the Γ of the sequent `Γ ⟶ P`. It is read off the origin when
 * first wanted. The hypotheses that the premise itself assumed come after the owner's, and are discharged here.
 */
export function usedBy(root: Result): readonly number[] {
  const pending = [root];
  for (let result = pending.at(-1); result; result = pending.at(-1)) {
    const { guard, fact, waiter, owner } = result;
    const { size } = owner.question.context;
    const below =
      size === 0 || result.used ? [] : [guard, fact].filter((one) => one !== undefined && one.kind !== "demand");
    const waiting = pending.length;
    for (const one of below) if (!one.used) pending.push(one);
    if (pending.length > waiting) continue;
    pending.pop();
    if (result.used) continue;
    const places = new Set([...(result.places ?? []), ...((guard.kind !== "demand" && guard.used) || [])]);
    for (const place of fact?.used ?? []) places.add(waiter?.places?.[place] ?? place);
    result.used = [...places].filter((place) => place < size);
  }
  return root.used as readonly number[];
}
