import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import type { Sequent } from "../../../indexing/subsumption.js";
import type { Rule } from "../../../rules/rule.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import { Application } from "../calculus/application.js";
import { subjectOf } from "../calculus/context.js";
import { Discharge } from "../calculus/discharge.js";
import type { Question } from "../calculus/question.js";
import { takeValues } from "../calculus/renaming.js";
import { Ledger } from "../store/ledger.js";
import type { Relation } from "../store/relation.js";
import type { Sequence } from "../store/sequence.js";
import type { Store } from "../store/store.js";
import { type Guard, hasHypothesesOf, type Origin, type Result, type Step, type Waiter } from "../store/tracked.js";
import type { InPlaceJoin } from "./in-place.js";
import { type Join, type Meter, type Pausable, STEP } from "./join.js";
import { Posing } from "./posing.js";
import { Steps } from "./steps.js";

/** A step that has its guard, and waits for the facts of a relation. */
interface Reader {
  readonly step: Step;
  readonly guard: Guard;
}

/**
 * Applies tracked rules. A fact belongs to the demand that it was derived for, and meets only the guards that asked for
 * that demand, so the demand is the key of the join:
 *
 *     of/lam : (of #1 A |- ?of (E #1) B) <- ?of (lam E) (arr A B).
 *     of/lam : of (lam E) (arr A B)      <- ?of (lam E) (arr A B) <- (of #1 A |- of (E #1) B).
 *
 * A guard applies the first rule, and then waits with the second for the facts of the demand that it made, or of an
 * earlier one that subsumes it. Those facts are already in the right parameters and the right context, so no hypothesis
 * is searched for: `of #1 A` is discharged by the return to the guard's context, which lacks it.
 */
export class TrackedJoin implements Join {
  readonly ledger: Ledger;
  private readonly application: Application;
  private readonly discharge: Discharge;
  private readonly posing: Posing;
  private readonly steps: Steps;
  /** For each relation that can still grow, the readers that wait for it, by the instance of the premise of each. */
  private readonly readers = new Map<Sequence, SubstitutionTree<Reader>>();

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
    private readonly inPlace: InPlaceJoin | undefined,
  ) {
    this.application = new Application(store.terms);
    this.discharge = new Discharge(this.application, () => meter.charge(STEP));
    this.steps = new Steps(store);
    this.ledger = new Ledger(store, this.steps.first.rule.clause);
    this.posing = new Posing(this.application, this.ledger);
    store.tally.unifiers.push(this.application.unifier);
    for (const { premises, conclusion } of store.rules) {
      if (premises.length > 0) this.readers.set(conclusion, new SubstitutionTree(store.terms));
    }
  }

  *start(): Pausable {
    yield* this.follow(this.ledger.root, [this.steps.first]);
  }

  apply(sequence: Sequence, from: number, to: number): Pausable | undefined {
    if (sequence === this.ledger.agenda) return this.takeEntries(from, to);
    const readers = this.readers.get(sequence);
    return readers?.size ? this.offerStored(sequence as Relation, readers, from, to) : undefined;
  }

  release(): boolean {
    return false;
  }

  *reconsider(): Pausable {
    for (const stranded of this.ledger.reconsider()) {
      for (const waiter of stranded) yield* this.askAgain(waiter, true);
      if (this.meter.charge()) yield;
    }
  }

  private *takeEntries(from: number, to: number): Pausable {
    const { ledger, steps } = this;
    for (let number = from; number < to; number++) {
      const entry = ledger.agenda.remove(number);
      if (entry?.kind === "fact") {
        entry.isActive = true;
        for (const waiter of ledger.waitersFor(entry)) {
          if (!this.take(waiter, entry)) yield* this.askAgain(waiter, false);
          if (this.meter.charge()) yield;
        }
      } else if (entry?.kind === "demand" && this.inPlace?.meets(entry.head)) {
        yield* this.inPlace.solve(entry.question.atom, (answer) => this.takeAnswer(entry, answer));
      } else if (entry?.kind === "demand") {
        const units = this.store.relations.get(this.store.terms.head(entry.question.atom));
        if (units) yield* this.takeUnits(entry, units);
        yield* this.follow(entry, steps.concluding(entry.head, entry.question.atom));
      } else if (entry?.step?.prefix !== undefined) {
        yield* this.follow(entry, steps.after(entry.step.prefix));
      }
      if (ledger.isSweepDue) for (const waiter of ledger.sweep()) yield* this.askAgain(waiter, false);
      if (this.meter.charge(STEP)) yield;
    }
  }

  /** Applies some steps to a new guard. */
  private *follow(guard: Guard, steps: readonly Step[]): Pausable {
    const { application } = this;
    const { terms, unifier } = application;
    for (let i = 0; i < steps.length && guard.owner.state === "open"; i++) {
      const step = steps[i];
      if (guard.kind === "demand" && !mayApply(terms, step.rule, guard.question)) continue;
      if (!this.enter(step, guard)) continue;
      if (step.demand) {
        const waiter = this.posing.pose(step, guard, true);
        if (waiter?.source.facts) yield* this.catchUp(waiter);
      } else if (step.relation) {
        yield* this.read(step, guard, step.relation);
      } else if (step.rule.assumes === NONE) {
        this.conclude(originOf(step, guard));
      } else {
        const mark = unifier.mark();
        for (const [place, hypothesis] of application.assumable()) {
          if (application.assume(hypothesis)) this.conclude({ ...originOf(step, guard), places: [place] });
          unifier.undo(mark);
        }
      }
      if (this.meter.charge()) yield;
    }
  }

  private enter(step: Step, guard: Guard): boolean {
    this.store.accountant?.turnTo(step.rule);
    return this.application.enter(step, guard);
  }

  /** Gives a new waiter the facts that its source already has. */
  private *catchUp(waiter: Waiter): Pausable {
    for (const fact of this.ledger.factsFor(waiter)) {
      if (!this.take(waiter, fact)) return yield* this.askAgain(waiter, false);
      if (this.meter.charge()) yield;
    }
  }

  /** Finds a waiter another source: its last was dropped, or has a fact that rests on a hypothesis that it lacks. */
  private *askAgain(waiter: Waiter, maySubsume: boolean): Pausable {
    const { step, guard } = waiter;
    waiter.isWaiting = false;
    if (guard.owner.state !== "open" || !this.enter(step, guard)) return;
    const next = this.posing.pose(step, guard, maySubsume);
    if (next) yield* this.catchUp(next);
  }

  /** Applies a waiter's step to a fact. False if the fact may hide another that the waiter could have used. */
  private take(waiter: Waiter, fact: Result): boolean {
    const { application } = this;
    const { step, guard, source } = waiter;
    if (!waiter.isWaiting || guard.owner.state !== "open") return true;
    if (waiter.isPartial && !hasHypothesesOf(waiter, fact)) return false;
    if (this.enter(step, guard) && takeValues(application, source.question, waiter, fact) >= 0) {
      this.conclude({ step, guard, waiter, fact, stored: undefined, places: undefined });
    }
    return true;
  }

  private *takeUnits(demand: Guard["owner"], relation: Relation): Pausable {
    for (const number of relation.candidates(demand.question.atom)) {
      this.store.accountant?.turnToFacts(relation.head);
      if (demand.state !== "open") return;
      const values = this.application.answer(demand.question, relation.fact(number));
      if (values) this.ledger.admit({ ...originOf(undefined, demand), stored: { relation, number } }, values);
      if (this.meter.charge()) yield;
    }
  }

  /** Takes an answer that was found in place, and says whether the demand needs no more. */
  private takeAnswer(demand: Guard["owner"], answer: Sequent): boolean {
    const values = this.application.answer(demand.question, answer);
    if (values) this.ledger.admit(originOf(undefined, demand), values);
    return demand.state !== "open";
  }

  /** Joins a step that has just been entered with a family that has no demands. */
  private *read(step: Step, guard: Guard, relation: Relation): Pausable {
    const atom = this.application.instance(step.premise?.atom as Term);
    const readers = this.readers.get(relation);
    readers?.insert(atom, { step, guard });
    for (const number of relation.candidates(atom, readers && relation.now)) {
      yield* this.takeStored({ step, guard }, relation, number);
    }
  }

  private *offerStored(relation: Relation, readers: SubstitutionTree<Reader>, from: number, to: number): Pausable {
    for (let number = from; number < to; number++) {
      if (!relation.isLive(number)) continue;
      for (const reader of readers.candidates("unifiable", relation.fact(number).atom)) {
        yield* this.takeStored(reader, relation, number);
      }
    }
  }

  /** Such a fact was derived with no context in view, so each hypothesis that it used has to be found in ours. */
  private *takeStored({ step, guard }: Reader, relation: Relation, number: number): Pausable {
    const { application, discharge } = this;
    const fact = relation.fact(number);
    const isOpen = guard.owner.state === "open" && this.enter(step, guard);
    const frame = isOpen && step.premise ? application.meet(step.premise, fact) : -1;
    if (frame >= 0) {
      const places: number[] = [];
      const assumed = fact.used === application.terms.emptySet ? [] : application.assumed();
      const met = { used: fact.used, frame, assumed, open: false, places };
      const conclude = (): false =>
        this.conclude({ ...originOf(step, guard), stored: { relation, number }, places: [...places] });
      while (discharge.explore(() => discharge.each(met, conclude))) yield;
    }
    if (this.meter.charge()) yield;
  }

  private conclude(origin: Origin): false {
    const { unifier } = this.application;
    const mark = unifier.mark();
    const values = this.application.conclusion();
    unifier.undo(mark);
    if (values) this.ledger.admit(origin, values);
    return false;
  }
}

/** A quick test that a rule may conclude what a question asks, and find the hypothesis that it uses. */
function mayApply(terms: Terms, { clause, assumes }: Rule, { atom, context }: Question): boolean {
  if (
    assumes !== NONE &&
    (context.size === 0 || (assumes === clause.head && !context.mayHave(subjectOf(terms, atom))))
  ) {
    return false;
  }
  return !terms.clash(clause.head, atom);
}

function originOf(step: Step | undefined, guard: Guard): Origin {
  return { step, guard, waiter: undefined, fact: undefined, stored: undefined, places: undefined };
}
