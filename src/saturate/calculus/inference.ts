import { isMember, type Sequent } from "../../../indexing/subsumption.js";
import { type Premise, parametersIn } from "../../../rules/subformulas.js";
import { renameParameters } from "../../terms/binders.js";
import { ParameterSets } from "../../terms/parameter-sets.js";
import { TUPLE } from "../../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { Unifier } from "../../terms/unify.js";
import { Choices } from "../choices.js";
import { Partners } from "../partners.js";
import { Renaming } from "./renaming.js";

const NO_TERMS: readonly Term[] = [];

/**
 * A *way* to account for a hypothesis is the negation of a local one that discharges it, or an available one that it
 * becomes. Or else it is kept as it is, or, by an open rule, as an instance that lies outside the premise.
 */
const AS_IT_IS = 0;
const OUTSIDE = 1;

/** What to do with each way in which a step succeeds. It returns true to end the search, leaving all in place. */
export type Next = () => boolean;
/** The same, given a fact as it was taken, and its frame. */
export type Taken = (fact: Sequent, frame: number) => boolean;

/** A fact whose hypotheses are to be accounted for, and those of the premise that may discharge them. */
interface Debt {
  readonly fact: Sequent;
  readonly frame: number;
  readonly local: readonly Term[];
  /** Those that took the name of a parameter from the context. They stay, or that parameter would come from nowhere. */
  readonly pinned: readonly Term[];
  readonly next: Taken;
}

/**
 * One application of a rule, built up premise by premise. Saturation runs it forwards from facts, and the
 * replay of a proof runs it again from a known conclusion.
 *
 * The parameters below `base` are in scope, and those from `base` on are the premises' own. The variables
 * of the rule and of its guard have level `base`, and a fact's variables may mention its premise's
 * parameters too, so unification itself enforces the eigenvariable condition.
 */
export class Inference {
  readonly unifier: Unifier;
  readonly parameterSets: ParameterSets;
  /** The frame of the rule's variables. */
  frame = 0;
  base = 0;
  /** The hypotheses in scope, and the frame in which to read them. */
  available: Term;
  availableFrame = 0;
  /** The guard, if there is one. It is read in that frame too. */
  guarded: Sequent | undefined;
  /** The last fact to meet a premise, and its frame. */
  met: Sequent | undefined;
  metFrame = 0;
  /** The first `usedCount` are the hypotheses used so far and not discharged, each with its frame. */
  readonly used: Term[] = [];
  readonly usedFrames: number[] = [];
  usedCount = 0;
  private open = false;
  private readonly ways: number[] = [];
  private readonly partners: Partners;
  private readonly choices: Choices;
  /** One for each fact that is being renamed. */
  private readonly renamings: Renaming[] = [];
  private renamingsInUse = 0;
  private readonly aboveScope = (parameter: number): number => parameter + this.base;

  constructor(
    readonly terms: Terms,
    mustPause: () => boolean = () => false,
  ) {
    this.unifier = new Unifier(terms);
    this.parameterSets = new ParameterSets(terms);
    this.partners = new Partners(terms);
    this.choices = new Choices(mustPause);
    this.available = terms.emptySet;
  }

  /** Starts afresh on a rule. An `open` one may use any hypothesis, available or not. */
  begin(variables: number, open: boolean, base = 0, available: Term = this.terms.emptySet): void {
    this.retract(0, 0);
    this.guarded = this.met = undefined;
    this.open = open;
    this.base = base;
    this.available = available;
    this.frame = this.unifier.allocate(variables, base);
  }

  /**
   * Runs a search made of `use`, `discharge` and `assume`. If that pauses, this takes back what it did and returns
   * true; explore the same search again to go on.
   */
  explore(search: Next): boolean {
    const mark = this.unifier.mark();
    const { usedCount } = this;
    this.choices.start();
    search();
    if (this.choices.isPaused) this.retract(mark, usedCount);
    return this.choices.isPaused;
  }

  /** Starts afresh on a rule whose first premise, `atom`, is a demand or a prefix, and takes `guard` for it. */
  beginGuarded(
    variables: number,
    open: boolean,
    atom: Term,
    guard: Sequent,
    equations: readonly Term[] = NO_TERMS,
  ): boolean {
    const { terms } = this;
    // The context is cheapest to number if its frame is not 0, and its variables are the older, which stay unbound.
    this.begin(1, open, guard.parameters, guard.available);
    const frame = this.unifier.allocate(guard.variables, this.base, guard.levels);
    this.frame = this.unifier.allocate(variables, this.base);
    this.guarded = guard;
    this.availableFrame = frame;
    for (let i = 0, n = terms.arity(guard.used); i < n; i++) this.keep(terms.arg(guard.used, i), frame);
    if (!this.unifier.unify(atom, this.frame, guard.atom, frame)) return false;
    return (
      this.impose(guard.constraints, frame) &&
      (equations.length === 0 || this.impose(terms.app(TUPLE, equations), this.frame))
    );
  }

  /** A term of the rule, with its parameters moved above those in scope. */
  scoped(term: Term): Term {
    return this.base === 0 ? term : renameParameters(this.terms, term, this.aboveScope);
  }

  /** A term of the rule as it now stands, in frame 0. */
  instance(term: Term): Term {
    return this.unifier.resolve(this.scoped(term), this.frame);
  }

  /** Unifies `atom`, the `instance` of a premise, with the conclusion of a fact. Returns the fact's frame, or -1. */
  meet(premise: Premise, atom: Term, fact: Sequent): number {
    const frame = this.unifier.allocate(fact.variables, this.base + parametersIn(this.terms, premise));
    this.met = fact;
    this.metFrame = frame;
    return this.unifier.unify(atom, 0, fact.atom, frame) && this.impose(fact.constraints, frame) ? frame : -1;
  }

  private impose(constraints: Term, frame: number): boolean {
    const { terms } = this;
    for (let i = 0, n = terms.arity(constraints); i < n; i++) {
      const equation = terms.arg(constraints, i);
      if (!this.unifier.unify(terms.arg(equation, 0), frame, terms.arg(equation, 1), frame)) return false;
    }
    return true;
  }

  /** Every way to take `fact` for `premise`, whose `instance` is `atom`. `next` gets the fact as renamed. */
  use(premise: Premise, atom: Term, fact: Sequent, next: Taken): boolean {
    if (fact.parameters === 0) return this.take(premise, atom, fact, NO_TERMS, next);
    this.renamings[this.renamingsInUse] ??= new Renaming(this.terms, this.choices, this.parameterSets);
    const renaming = this.renamings[this.renamingsInUse];
    if (!renaming.begin(fact, atom)) return false;
    const copy = renaming.copy(fact);
    return copy ? this.take(premise, atom, copy, NO_TERMS, next) : this.takeEachCopy(premise, atom, fact, next);
  }

  private takeEachCopy(premise: Premise, atom: Term, fact: Sequent, next: Taken): boolean {
    const inScope = this.terms.args(this.available).map((other) => this.unifier.resolve(other, this.availableFrame));
    const local = this.localHypotheses(premise, fact);
    const done = this.renamings[this.renamingsInUse++].eachCopy(fact, local, inScope, (copy, pinned) =>
      this.take(premise, atom, copy, pinned, next),
    );
    this.renamingsInUse--;
    return done;
  }

  private take(premise: Premise, atom: Term, fact: Sequent, pinned: readonly Term[], next: Taken): boolean {
    const mark = this.unifier.mark();
    const local = this.localHypotheses(premise, fact);
    const frame = this.meet(premise, atom, fact);
    if (frame >= 0 && this.account({ fact, frame, local, pinned, next }, 0)) return true;
    this.unifier.undo(mark);
    return false;
  }

  /** Every way to account for the hypotheses of a fact that has met `premise` in `frame`. */
  discharge(premise: Premise, fact: Sequent, frame: number, next: Next): boolean {
    return this.account({ fact, frame, local: this.localHypotheses(premise, fact), pinned: NO_TERMS, next }, 0);
  }

  private localHypotheses({ hypotheses }: Premise, fact: Sequent): readonly Term[] {
    if (hypotheses.length === 0 || fact.used === this.terms.emptySet) return NO_TERMS;
    return hypotheses.map((hypothesis) => this.instance(hypothesis));
  }

  /**
   * Each used hypothesis from `from` on is discharged, by unifying it with a `local` one, or else kept.
   * Several may go to the same one, which is all the contraction that completeness needs.
   */
  private account(debt: Debt, from: number): boolean {
    const { terms, usedCount } = this;
    const { fact, frame, local, pinned } = debt;
    const mark = this.unifier.mark();
    for (let at = from; ; at++) {
      if (at === terms.arity(fact.used)) return debt.next(fact, frame) || this.retract(mark, usedCount);
      const hypothesis = terms.arg(fact.used, at);
      if (!terms.has(hypothesis, VARIABLES) && local.includes(hypothesis)) continue;
      const count = this.findWays(hypothesis, pinned.length > 0 && pinned.includes(hypothesis) ? NO_TERMS : local);
      if (count > 1) return this.branchAt(debt, at, count) || this.retract(mark, usedCount);
      if (count === 0 || !this.go(this.ways[0], hypothesis, frame)) return this.retract(mark, usedCount);
    }
  }

  private branchAt(debt: Debt, at: number, count: number): boolean {
    return this.branch(count, this.terms.arg(debt.fact.used, at), debt.frame, () => this.account(debt, at + 1));
  }

  /** Every way to keep a hypothesis in the conclusion's context. */
  assume(hypothesis: Term, frame: number, next: Next): boolean {
    const count = this.findWays(hypothesis, NO_TERMS);
    return count > 0 && this.branch(count, hypothesis, frame, next);
  }

  /** Sets `ways` for a hypothesis, and says how many they are. */
  private findWays(hypothesis: Term, local: readonly Term[]): number {
    const { terms, ways, available } = this;
    let count = 0;
    for (let i = 0; i < local.length; i++) if (!terms.clash(hypothesis, local[i])) ways[count++] = -local[i];
    const isGround = !terms.has(hypothesis, VARIABLES);
    if (isGround && (this.open ? terms.parameters(hypothesis) <= this.base : isMember(terms, available, hypothesis))) {
      ways[count++] = AS_IT_IS;
    } else if (this.open) {
      ways[count++] = OUTSIDE;
    } else if (!isGround || terms.has(available, VARIABLES)) {
      count = this.partners.find(available, hypothesis, ways, count);
    }
    return count;
  }

  /** Tries each of the first `count` ways. */
  private branch(count: number, hypothesis: Term, frame: number, next: Next): boolean {
    const ways = this.ways.slice(0, count);
    const { usedCount } = this;
    const mark = this.unifier.mark();
    return this.choices.among(
      count,
      (choice) => (this.go(ways[choice], hypothesis, frame) && next()) || this.retract(mark, usedCount),
    );
  }

  private go(way: number, hypothesis: Term, frame: number): boolean {
    const { terms, unifier } = this;
    if (way < 0) return unifier.unify(-way as Term, 0, hypothesis, frame);
    if (way === AS_IT_IS) return this.keep(hypothesis, frame);
    if (way !== OUTSIDE) {
      if (!unifier.unify(way as Term, this.availableFrame, hypothesis, frame)) return false;
      // The two are now equal, unless an equation waits.
      return unifier.constraints.length > 0
        ? this.keep(way as Term, this.availableFrame)
        : this.keep(hypothesis, frame);
    }
    // New variables of the rule's own level take the arguments, and so keep the premises' parameters out of them.
    const arity = terms.arity(hypothesis);
    const outside = unifier.allocate(arity, this.base);
    for (let i = 0; i < arity; i++) terms.push(terms.variable(i));
    const copy = terms.build(terms.head(hypothesis), arity);
    return unifier.unify(copy, outside, hypothesis, frame) && this.keep(copy, outside);
  }

  private keep(hypothesis: Term, frame: number): true {
    this.used[this.usedCount] = hypothesis;
    this.usedFrames[this.usedCount++] = frame;
    return true;
  }

  private retract(mark: number, usedCount: number): false {
    this.unifier.undo(mark);
    this.usedCount = usedCount;
    return false;
  }
}
