import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import { Matcher } from "../../terms/match.js";
import { FLEXIBLE, NONE, type Term } from "../../terms/terms.js";
import { conclusionOf } from "../calculus/conclusion.js";
import { Inference, type Next } from "../calculus/inference.js";
import { Strengthening } from "../calculus/strengthening.js";
import type { Relation } from "../store/relation.js";
import type { LinkedRule, Store } from "../store/store.js";

/** A computation that yields whenever its caller may want to pause. */
export type Pausable = Generator<void, void, void>;

/** A rule that has its guard, and waits for a fact. */
interface Waiter {
  readonly linked: LinkedRule;
  readonly guard: number;
}

/** Units of work for an attempt to use a fact, for a conclusion, and for each step of `Terms.effort`. */
const ATTEMPT = 0.5;
const CONCLUSION = 1.5;
const STEP = 1 / 16;

/** Applies rules to facts of every kind, by unification. */
export class GeneralJoin {
  readonly inference: Inference;
  /** For each relation, the rules that wait for its facts, by the instance of the premise that each needs. */
  private readonly waiting = new Map<Relation, SubstitutionTree<Waiter>>();
  /** The `effort` up to which work has been counted. */
  charged = 0;
  private readonly matcher: Matcher;
  private readonly strengthening: Strengthening;
  /** The fact chosen for each premise. */
  private readonly chosen: number[] = [];
  /** The rule that was last entered; and for `taking`, the instance of its last premise and a fact for that. */
  private linked!: LinkedRule;
  private atom: Term = NONE;
  private fact!: Sequent;
  /** The steps of a search through `inference`. They are made once, since most searches are very short. */
  private readonly taking: Next = () => {
    const { premises } = this.linked.rule;
    return this.inference.use(premises[premises.length - 1], this.atom, this.fact, this.finishing);
  };
  private readonly finishing: Next = () => {
    const { inference } = this;
    const { assumes } = this.linked.rule;
    return assumes === NONE ? this.conclude() : inference.assume(inference.instance(assumes), 0, this.concluding);
  };
  private readonly concluding: Next = () => this.conclude();

  constructor(
    private readonly store: Store,
    private readonly mustPause: () => boolean,
  ) {
    this.matcher = new Matcher(store.terms);
    this.inference = new Inference(store.terms, () => this.charge(STEP));
    this.strengthening = new Strengthening(store.terms, store.program.labels, this.inference.parameterSets);
  }

  /** Applies a rule that has no premise. */
  axiom(linked: LinkedRule): void {
    this.enter(linked, undefined);
    this.finishing();
  }

  /**
   * Applies a rule in all ways that have one of the facts `from … to` as its premise `order[0]`, old facts before
   * that premise, and old or current ones after it. The other premises are joined in `order`.
   */
  *run(linked: LinkedRule, order: readonly number[], from: number, to: number): Pausable {
    const { inference, chosen } = this;
    const { rule, premises } = linked;
    const [trigger] = order;
    for (let number = from; number < to; number++) {
      if (!premises[trigger].isLive(number)) continue;
      chosen[trigger] = number;
      if (premises.length === 1) {
        const fact = premises[0].fact(number);
        const isDone = linked.restated && this.restate(linked, linked.restated, number);
        if (!isDone && this.enter(linked, rule.guarded ? fact : undefined)) {
          if (!rule.guarded) this.aim(fact);
          while (inference.explore(rule.guarded ? this.finishing : this.taking)) yield;
        }
      } else if (linked.waitsFrom < 0) {
        yield* this.joinAll(linked, order);
      } else if (this.enter(linked, premises[0].fact(number))) {
        const atom = inference.instance(rule.premises[1].atom);
        if (number >= linked.waitsFrom) this.wait(linked, number, atom);
        const candidates = premises[1].candidates(atom, premises[1].now);
        for (let i = 0; i < candidates.length; i++) {
          chosen[1] = candidates[i];
          this.aim(premises[1].fact(candidates[i]), atom);
          while (inference.explore(this.taking)) yield;
          if (this.charge()) yield;
        }
      }
      if (this.charge()) yield;
    }
  }

  /**
   * From now on, applies a rule of a guard and one premise guard first, since only a guard can say what a fact's
   * parameters and hypotheses are to be. New facts then reach the rule through `deliver`.
   */
  *startWaiting(linked: LinkedRule): Pausable {
    const [guards] = linked.premises;
    linked.waitsFrom = guards.now;
    for (let number = 0; number < guards.now; number++) {
      if (!guards.isLive(number) || !this.enter(linked, guards.fact(number))) continue;
      this.wait(linked, number, this.inference.instance(linked.rule.premises[1].atom));
      if (this.charge()) yield;
    }
  }

  private wait(linked: LinkedRule, guard: number, atom: Term): void {
    const { unifier, terms } = this.inference;
    let tree = this.waiting.get(linked.premises[1]);
    if (!tree) {
      tree = new SubstitutionTree(terms);
      this.waiting.set(linked.premises[1], tree);
    }
    unifier.startNumbering();
    tree.insert(unifier.renumber(atom, 0), { linked, guard });
  }

  /** Gives the facts `from … to` to the rules that have waited for them since an earlier round. */
  *deliver(relation: Relation, from: number, to: number): Pausable {
    const tree = this.waiting.get(relation);
    for (let number = from; tree && number < to; number++) {
      if (!relation.isLive(number)) continue;
      const fact = relation.fact(number);
      const waiters = tree.candidates("unifiable", fact.atom);
      for (let i = 0; i < waiters.length; i++) {
        const { linked, guard } = waiters[i];
        const [guards] = linked.premises;
        if (guard >= guards.old || !guards.isLive(guard)) continue;
        this.chosen[0] = guard;
        this.chosen[1] = number;
        if (this.enter(linked, guards.fact(guard))) {
          this.aim(fact);
          while (this.inference.explore(this.taking)) yield;
        }
        if (this.charge()) yield;
      }
    }
  }

  /** Counts some work, with the effort since last time, and says whether to pause. */
  private charge(work = ATTEMPT): boolean {
    const { tally, terms } = this.store;
    tally.spent += work + (terms.effort - this.charged) * STEP;
    this.charged = terms.effort;
    return this.mustPause();
  }

  private enter(linked: LinkedRule, guard: Sequent | undefined): boolean {
    const { rule } = linked;
    this.linked = linked;
    const { length } = rule.clause.names;
    if (guard) return this.inference.beginGuarded(length, rule.open, rule.premises[0].atom, guard, rule.equations);
    this.inference.begin(length, rule.open);
    return true;
  }

  /** Prepares `taking`. `atom` is the premise's instance, if the caller has it. */
  private aim(fact: Sequent, atom?: Term): void {
    const { premises } = this.linked.rule;
    this.fact = fact;
    this.atom = atom ?? this.inference.instance(premises[premises.length - 1].atom);
  }

  /** A backtracking join of any number of premises. No parameter is in scope, so a fact with one is of no use. */
  private *joinAll(linked: LinkedRule, order: readonly number[]): Pausable {
    const { inference, chosen } = this;
    const { unifier } = inference;
    const { rule, premises } = linked;
    const facts: Sequent[] = [];
    const frames: number[] = [];
    const dischargeFrom = (start: number): boolean => {
      let at = start;
      while (at < facts.length && facts[at].used === inference.terms.emptySet) at++;
      if (at === facts.length) return this.finishing();
      return inference.discharge(rule.premises[at], facts[at], frames[at], () => dischargeFrom(at + 1));
    };
    this.enter(linked, undefined);
    const level = (position: number, only?: number) => {
      const atom = inference.instance(rule.premises[position].atom);
      const limit = position < order[0] ? premises[position].old : premises[position].now;
      const numbers = only === undefined ? premises[position].candidates(atom, limit) : [only];
      return { position, atom, numbers, next: 0, mark: unifier.mark() };
    };
    const levels = [level(order[0], chosen[order[0]])];
    while (levels.length > 0) {
      const current = levels[levels.length - 1];
      const { position } = current;
      unifier.undo(current.mark);
      if (current.next === current.numbers.length) {
        levels.pop();
        continue;
      }
      chosen[position] = current.numbers[current.next++];
      facts[position] = premises[position].fact(chosen[position]);
      frames[position] =
        facts[position].parameters > 0 ? -1 : inference.meet(rule.premises[position], current.atom, facts[position]);
      if (frames[position] >= 0 && levels.length < order.length) levels.push(level(order[levels.length]));
      else if (frames[position] >= 0) while (inference.explore(() => dischargeFrom(0))) yield;
      if (this.charge()) yield;
    }
  }

  /**
   * If a fact is an instance of the goal, adds its answer and returns true. While answers only restate facts, they
   * subsume each other just as those do, and need not be compared again.
   */
  private restate(linked: LinkedRule, restated: Map<number, number>, number: number): boolean {
    const { terms } = this.store;
    const { matcher } = this;
    const { rule, conclusion, premises } = linked;
    const { atom, used, constraints, variables, parameters } = premises[0].fact(number);
    matcher.undo(0);
    if (used !== terms.emptySet || constraints !== terms.emptySet || parameters > 0) return false;
    if (terms.has(rule.premises[0].atom, FLEXIBLE) || !matcher.match(rule.premises[0].atom, atom)) return false;
    const values = terms.args(rule.conclusion.atom).map((_, variable) => matcher.value(variable));
    if (values.includes(NONE)) return false;
    const answer = sequent(terms, terms.app(conclusion.head, values), variables);
    const subsumed = premises[0].subsumedBy(number);
    const replaced = subsumed.flatMap((other) => restated.get(other) ?? []).filter((other) => conclusion.isLive(other));
    // The answers to plain facts may have come from generated code, which keeps no record of them.
    const isKnown = subsumed.every((other) => premises[0].table.isGap(other));
    const added = isKnown ? conclusion.replace(replaced, answer) : conclusion.admit(answer);
    if (added >= 0) restated.set(number, added);
    this.record(linked, added);
    return true;
  }

  /** Always false: every way to conclude is wanted. */
  private conclude(): false {
    const { inference, linked } = this;
    const { rule, conclusion } = linked;
    const mark = inference.unifier.mark();
    const fact = conclusionOf(inference, rule, conclusion.predicate, this.strengthening);
    inference.unifier.undo(mark);
    linked.restated = undefined;
    this.record(linked, fact ? conclusion.admit(fact) : -1);
    return false;
  }

  /** Gives the conclusion just numbered its reason, unless it was not kept. */
  private record({ conclusion, premises, number: rule }: LinkedRule, number: number): void {
    this.store.tally.spent += CONCLUSION;
    if (number < 0) return;
    const at = number * conclusion.stride;
    conclusion.reasons[at] = rule;
    for (let i = 0; i < premises.length; i++) conclusion.reasons[at + 1 + i] = this.chosen[i];
  }
}
