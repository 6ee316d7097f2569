import { SubstitutionTree } from "../../indexing/substitution-tree.js";
import type { Sequent } from "../../indexing/subsumption.js";
import { NONE } from "../terms/terms.js";
import { conclusionOf } from "./conclusion.js";
import { Inference } from "./inference.js";
import type { LinkedRule, Store } from "./store.js";

/** A computation that yields whenever its caller may want to pause. */
export type Pausable = Generator<void, void, void>;

/** The guards of a rule, by the instance of the other premise that each is waiting for. */
interface Waiting {
  readonly tree: SubstitutionTree<number>;
  seen: number;
}

/** Units of work for an attempt to use a fact, and for a conclusion, beyond the terms and matches that they make. */
const ATTEMPT = 0.5;
const CONCLUSION = 1.5;

/** Applies rules to facts of every kind, by unification. */
export class GeneralJoin {
  readonly inference: Inference;
  private readonly waiting = new Map<LinkedRule, Waiting>();
  /** The fact chosen for each premise. */
  private readonly chosen: number[] = [];

  constructor(
    private readonly store: Store,
    private readonly mustPause: () => boolean,
  ) {
    this.inference = new Inference(store.terms);
  }

  /** Applies a rule that has no premise. */
  axiom(linked: LinkedRule): void {
    this.inference.begin(linked.rule.clause.names.length, linked.rule.open);
    this.finish(linked);
  }

  /**
   * Applies a rule in all ways that have one of the facts `from … to` as its premise `order[0]`, old facts before
   * that premise, and old or current ones after it. The other premises are joined in `order`.
   */
  *run(linked: LinkedRule, order: readonly number[], from: number, to: number): Pausable {
    const { rule, premises } = linked;
    const [trigger] = order;
    // Only a guard can say what a fact's parameters and hypotheses are to be, so it goes first.
    const isStepwise =
      premises.length <= (rule.guarded ? 2 : 1) && !(linked.groundable && premises.every(({ isPlain }) => isPlain));
    for (let number = from; number < to; number++) {
      if (!premises[trigger].isLive(number)) continue;
      this.chosen[trigger] = number;
      if (!isStepwise) yield* this.joinAll(linked, order);
      else if (!rule.guarded) this.take(linked, undefined, premises[0].fact(number));
      else if (trigger === 0) yield* this.fromGuard(linked, premises[0].fact(number));
      else yield* this.fromFact(linked, premises[1].fact(number));
      this.store.tally.spent += ATTEMPT;
      if (this.mustPause()) yield;
    }
  }

  private enter({ rule }: LinkedRule, guard: Sequent | undefined): boolean {
    this.inference.begin(rule.clause.names.length, rule.open, guard?.parameters);
    return !guard || this.inference.guard(rule.premises[0].atom, guard);
  }

  private *fromGuard(linked: LinkedRule, guard: Sequent): Pausable {
    const { inference } = this;
    if (!this.enter(linked, guard)) return;
    if (linked.premises.length === 1) return void this.finish(linked);
    const premise = linked.rule.premises[1];
    const relation = linked.premises[1];
    const atom = inference.instance(premise.atom);
    for (const number of relation.candidates(atom, relation.now)) {
      this.chosen[1] = number;
      inference.use(premise, atom, relation.fact(number), () => this.finish(linked));
      this.store.tally.spent += ATTEMPT;
      if (this.mustPause()) yield;
    }
  }

  private *fromFact(linked: LinkedRule, fact: Sequent): Pausable {
    const guards = linked.premises[0];
    const waiting = this.waiting.get(linked) ?? { tree: new SubstitutionTree<number>(this.store.terms), seen: 0 };
    this.waiting.set(linked, waiting);
    for (; waiting.seen < guards.old; waiting.seen++) {
      if (!guards.isLive(waiting.seen) || !this.enter(linked, guards.fact(waiting.seen))) continue;
      const { unifier, frame } = this.inference;
      const atom = this.inference.scoped(linked.rule.premises[1].atom);
      unifier.startNumbering();
      waiting.tree.insert(unifier.renumber(atom, frame), waiting.seen);
      this.store.tally.spent += CONCLUSION;
      if (this.mustPause()) yield;
    }
    for (const number of waiting.tree.candidates("unifiable", fact.atom)) {
      if (!guards.isLive(number)) continue;
      this.chosen[0] = number;
      this.take(linked, guards.fact(number), fact);
      this.store.tally.spent += ATTEMPT;
      if (this.mustPause()) yield;
    }
  }

  private take(linked: LinkedRule, guard: Sequent | undefined, fact: Sequent): void {
    if (!this.enter(linked, guard)) return;
    const premise = linked.rule.premises[guard ? 1 : 0];
    this.inference.use(premise, this.inference.instance(premise.atom), fact, () => this.finish(linked));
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
      if (at === facts.length) return this.finish(linked);
      return inference.discharge(rule.premises[at], facts[at], frames[at], () => dischargeFrom(at + 1));
    };
    inference.begin(rule.clause.names.length, rule.open);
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
      frames[position] = facts[position].parameters > 0 ? -1 : inference.meet(current.atom, facts[position]);
      if (frames[position] >= 0 && levels.length < order.length) levels.push(level(order[levels.length]));
      else if (frames[position] >= 0) dischargeFrom(0);
      this.store.tally.spent += ATTEMPT;
      if (this.mustPause()) yield;
    }
  }

  /** Concludes, in each way that the rule's own hypothesis allows. Always false: every way is wanted. */
  private finish(linked: LinkedRule): boolean {
    const { inference } = this;
    if (linked.rule.assumes === NONE) return this.conclude(linked);
    return inference.assume(linked.rule.assumes, inference.frame, () => this.conclude(linked));
  }

  private conclude({ rule, conclusion, premises, number: ruleNumber }: LinkedRule): false {
    const { inference, store } = this;
    const { terms, subsumption, tally } = store;
    const size = terms.size;
    const { steps } = subsumption;
    const mark = inference.unifier.mark();
    const fact = conclusionOf(inference, rule, conclusion.predicate, store.program.labels);
    inference.unifier.undo(mark);
    const number = fact ? conclusion.admit(fact) : -1;
    tally.spent += CONCLUSION + (terms.size - size + subsumption.steps - steps) / 32;
    if (number < 0) return false;
    const at = number * conclusion.stride;
    conclusion.reasons[at] = ruleNumber;
    for (let i = 0; i < premises.length; i++) conclusion.reasons[at + 1 + i] = this.chosen[i];
    return false;
  }
}
