import { isMember, type Sequent, sequent } from "../../indexing/subsumption.js";
import { append } from "../../rules/append.js";
import { type Premise, parametersIn } from "../../rules/subformulas.js";
import { renameParameters } from "../terms/binders.js";
import { Matcher } from "../terms/match.js";
import { TUPLE } from "../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import { Unifier } from "../terms/unify.js";
import { Choices } from "./choices.js";

const LARGE_CONTEXT = 24;

/** What to do with each way in which a step succeeds. It returns true to end the search, leaving all in place. */
export type Next = () => boolean;

/** The hypotheses that a fact has used, in its frame, and those of the premise that may discharge them. */
interface Debt {
  readonly used: Term;
  readonly frame: number;
  readonly local: readonly Term[];
  /** Those that took the name of a parameter from the context. They stay, or that parameter would come from nowhere. */
  readonly pinned: readonly Term[];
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
  /** The frame of the rule's variables. */
  frame = 0;
  base = 0;
  /** The hypotheses in scope, and the frame in which to read them. */
  available: Term;
  availableFrame = 0;
  /** The hypotheses used so far and not discharged, each with its frame. */
  readonly used: Term[] = [];
  readonly usedFrames: number[] = [];
  private open = false;
  private indexed: Term = NONE;
  private byFirst = new Map<Term, Term[]>();
  private readonly choices: Choices;
  /** One for each fact that is being renamed. */
  private readonly matchers: Matcher[] = [];
  private renaming = 0;

  constructor(
    readonly terms: Terms,
    mustPause: () => boolean = () => false,
  ) {
    this.unifier = new Unifier(terms);
    this.choices = new Choices(mustPause);
    this.available = terms.emptySet;
  }

  /** Starts afresh on a rule. An `open` one may use any hypothesis, available or not. */
  begin(variables: number, open: boolean, base = 0, available: Term = this.terms.emptySet): void {
    this.unifier.undo(0);
    while (this.used.pop() !== undefined) this.usedFrames.pop();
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
    const { length } = this.used;
    this.choices.start();
    search();
    if (!this.choices.isPaused) return false;
    this.unifier.undo(mark);
    this.used.length = this.usedFrames.length = length;
    return true;
  }

  /** Takes a demand or prefix as the first premise, with its context. `base` must cover its parameters. */
  guard(atom: Term, guard: Sequent, equations: readonly Term[] = []): boolean {
    const { terms } = this;
    const frame = this.unifier.allocate(guard.variables, this.base);
    for (const [variable, level] of guard.levels?.entries() ?? [])
      if (level < this.base) this.unifier.lower(frame + variable, level);
    this.available = guard.available;
    this.availableFrame = frame;
    for (let i = 0, n = terms.arity(guard.used); i < n; i++) this.note(terms.arg(guard.used, i), frame);
    if (!this.unifier.unify(atom, this.frame, guard.atom, frame)) return false;
    return (
      this.impose(guard.constraints, frame) &&
      (equations.length === 0 || this.impose(terms.app(TUPLE, equations), this.frame))
    );
  }

  /** A term of the rule, with its parameters moved above those in scope. */
  scoped(term: Term): Term {
    return this.base === 0 ? term : renameParameters(this.terms, term, (parameter) => parameter + this.base);
  }

  /** A term of the rule as it now stands, in frame 0. */
  instance(term: Term): Term {
    return this.unifier.resolve(this.scoped(term), this.frame);
  }

  /** Unifies `atom`, the `instance` of a premise, with the conclusion of a fact. Returns the fact's frame, or -1. */
  meet(premise: Premise, atom: Term, fact: Sequent): number {
    const frame = this.unifier.allocate(fact.variables, this.base + parametersIn(this.terms, premise));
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
  use(premise: Premise, atom: Term, fact: Sequent, next: (renamed: Sequent, frame: number) => boolean): boolean {
    const { unifier } = this;
    const local = this.localHypotheses(premise, fact);
    const take = (renamed: Sequent, pinned: readonly Term[] = []): boolean => {
      const mark = unifier.mark();
      const frame = this.meet(premise, atom, renamed);
      if (frame >= 0 && this.account({ used: renamed.used, frame, local, pinned }, 0, () => next(renamed, frame)))
        return true;
      unifier.undo(mark);
      return false;
    };
    return fact.parameters === 0 ? take(fact) : this.rename(fact, atom, local, take);
  }

  /** Every way to account for the hypotheses of a fact that has met `premise` in `frame`. */
  discharge(premise: Premise, fact: Sequent, frame: number, next: Next): boolean {
    return this.account({ used: fact.used, frame, local: this.localHypotheses(premise, fact), pinned: [] }, 0, next);
  }

  private localHypotheses(premise: Premise, fact: Sequent): Term[] {
    return fact.used === this.terms.emptySet ? [] : premise.hypotheses.map((hypothesis) => this.instance(hypothesis));
  }

  /**
   * Each used hypothesis from `from` on is discharged, by unifying it with a `local` one, or else kept.
   * Several may go to the same one, which is all the contraction that completeness needs.
   */
  private account(debt: Debt, from: number, next: Next): boolean {
    const { used, frame, local, pinned } = debt;
    const { terms, unifier } = this;
    if (from === terms.arity(used)) return next();
    const hypothesis = terms.arg(used, from);
    const rest: Next = () => this.account(debt, from + 1, next);
    if (!terms.has(hypothesis, VARIABLES) && local.includes(hypothesis)) return rest();
    if (pinned.includes(hypothesis)) return this.assume(hypothesis, frame, rest);
    return this.choices.among(local.length + 1, (choice) => {
      if (choice === local.length) return this.assume(hypothesis, frame, rest);
      if (terms.clash(hypothesis, local[choice])) return false;
      const mark = unifier.mark();
      if (unifier.unify(local[choice], 0, hypothesis, frame) && rest()) return true;
      unifier.undo(mark);
      return false;
    });
  }

  /** Every way to keep a hypothesis in the conclusion's context. */
  assume(hypothesis: Term, frame: number, next: Next): boolean {
    const { terms, unifier, available } = this;
    const isGround = !terms.has(hypothesis, VARIABLES);
    if (isGround && (this.open ? terms.parameters(hypothesis) <= this.base : isMember(terms, available, hypothesis))) {
      return this.keep(hypothesis, frame, next);
    }
    const mark = unifier.mark();
    if (this.open) {
      // New variables of the rule's own level take the arguments, and so keep the premises' parameters out of them.
      const outside = unifier.allocate(terms.arity(hypothesis), this.base);
      const copy = terms.app(
        terms.head(hypothesis),
        terms.args(hypothesis).map((_, i) => terms.variable(i)),
      );
      if (unifier.unify(copy, outside, hypothesis, frame) && this.keep(copy, outside, next)) return true;
      unifier.undo(mark);
      return false;
    }
    if (isGround && !terms.has(available, VARIABLES)) return false;
    const partners = this.partnersOf(hypothesis);
    return this.choices.among(partners.length, (choice) => {
      const other = partners[choice];
      if (terms.clash(hypothesis, other)) return false;
      if (unifier.unify(other, this.availableFrame, hypothesis, frame) && this.keep(other, this.availableFrame, next))
        return true;
      unifier.undo(mark);
      return false;
    });
  }

  /** The available hypotheses that may unify with one. A large context is indexed by first argument. */
  private partnersOf(hypothesis: Term): readonly Term[] {
    const { terms, available } = this;
    const firstOf = (atom: Term): Term =>
      terms.arity(atom) === 0 || terms.has(terms.arg(atom, 0), VARIABLES) ? NONE : terms.arg(atom, 0);
    if (terms.arity(available) < LARGE_CONTEXT || firstOf(hypothesis) === NONE) return terms.args(available);
    if (this.indexed !== available) {
      this.indexed = available;
      this.byFirst = new Map([[NONE, []]]);
      for (const other of terms.args(available)) append(this.byFirst, firstOf(other), other);
    }
    const exact = this.byFirst.get(firstOf(hypothesis)) ?? [];
    const open = this.byFirst.get(NONE) ?? [];
    return open.length === 0 ? exact : [...exact, ...open];
  }

  private keep(hypothesis: Term, frame: number, next: Next): boolean {
    this.note(hypothesis, frame);
    if (next()) return true;
    this.used.pop();
    this.usedFrames.pop();
    return false;
  }

  private note(hypothesis: Term, frame: number): void {
    this.used.push(hypothesis);
    this.usedFrames.push(frame);
  }

  /**
   * Every copy of `fact` in our parameters. Its conclusion settles the name of most parameters, and its
   * hypotheses that of the others. If one is still free to be anything, so is a variable in its place, and
   * that more general fact is derived as well.
   */
  private rename(
    fact: Sequent,
    atom: Term,
    local: readonly Term[],
    next: (renamed: Sequent, pinned: Term[]) => boolean,
  ): boolean {
    const { terms } = this;
    this.matchers[this.renaming] ??= new Matcher(terms);
    const matcher = this.matchers[this.renaming];
    matcher.undo(0);
    if (!matcher.align(fact.atom, atom)) return false;
    const isAtomNamed = matcher.alignedAll;
    const unnamed = terms.args(fact.used).filter((hypothesis) => !matcher.namesAll(hypothesis));
    const inScope = unnamed.length === 0 ? [] : terms.args(this.available);
    const partners = [...local, ...inScope.map((other) => this.unifier.resolve(other, this.availableFrame))];
    const pinned: Term[] = [];
    const nameFrom = (at: number): boolean => {
      if (at === unnamed.length) {
        const rest = [...(isAtomNamed ? [] : [fact.atom]), fact.constraints, ...unnamed];
        return (
          rest.every((term) => matcher.namesAll(term)) &&
          next(
            renamed(fact, matcher),
            pinned.map((term) => imageOf(term, matcher)),
          )
        );
      }
      if (matcher.namesAll(unnamed[at])) return nameFrom(at + 1);
      const mark = matcher.mark();
      return this.choices.among(partners.length, (choice) => {
        const isPinned = choice >= local.length;
        if (isPinned) pinned.push(unnamed[at]);
        if (matcher.align(unnamed[at], partners[choice]) && nameFrom(at + 1)) return true;
        if (isPinned) pinned.pop();
        matcher.undo(mark);
        return false;
      });
    };
    this.renaming++;
    const done = nameFrom(0);
    this.renaming--;
    return done;
  }
}

function imageOf(term: Term, matcher: Matcher): Term {
  return renameParameters(matcher.terms, term, (parameter) => matcher.image(parameter));
}

function renamed(fact: Sequent, matcher: Matcher): Sequent {
  const { terms } = matcher;
  if (matcher.keepsNames) return fact;
  const rename = (term: Term): Term => imageOf(term, matcher);
  const renameSet = (set: Term): Term => terms.set(terms.args(set).map(rename));
  return sequent(
    terms,
    rename(fact.atom),
    fact.variables,
    renameSet(fact.used),
    terms.emptySet,
    renameSet(fact.constraints),
  );
}
