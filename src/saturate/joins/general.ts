import { TermMap } from "../../../indexing/paged.js";
import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import { substitute } from "../../terms/binders.js";
import { Matcher } from "../../terms/match.js";
import { FLEXIBLE, NONE, PARAMETERS, type Term, VARIABLES } from "../../terms/terms.js";
import { Discharge, type Next } from "../calculus/discharge.js";
import { Inference } from "../calculus/inference.js";
import { noteReason } from "../store/provenance.js";
import type { Relation } from "../store/relation.js";
import type { LinkedRule, Store } from "../store/store.js";
import { CONCLUSION, type Meter, type Pausable, STEP } from "./join.js";

/** The facts left to try for one premise, and the state from which to try each. */
interface Level {
  readonly numbers: readonly number[];
  next: number;
  readonly mark: number;
}

const FEW_MISSES = 4;

/** Applies rules to facts of every kind, by unification. */
export class GeneralJoin {
  private readonly inference: Inference;
  private readonly discharge: Discharge;
  private readonly matcher: Matcher;
  /** The rule under way; and for each of its premises, the fact chosen, its number and its frame. */
  private linked!: LinkedRule;
  private readonly facts: Sequent[] = [];
  private readonly numbers: number[] = [];
  private readonly frames: number[] = [];
  /** 1 for each conclusion that had variables and nothing else. */
  private readonly drawn = new TermMap();
  /** In this run: how many facts have had no partner, and one whose ground arguments alone are to blame. */
  private misses = 0;
  private barren = NONE;
  private readonly finish: Next = () => this.dischargeFrom(0);

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
  ) {
    this.matcher = new Matcher(store.terms);
    this.inference = new Inference(store.terms);
    this.discharge = new Discharge(this.inference, () => meter.charge(STEP));
    store.tally.unifiers.push(this.inference.unifier);
  }

  /** Applies a rule that has no premise. */
  axiom(linked: LinkedRule): void {
    this.begin(linked);
    this.discharge.explore(this.finish);
  }

  /**
   * Applies a rule in all ways that have one of the facts `from … to` as its premise `order[0]`, old facts before
   * that premise, and old or current ones after it. The other premises are joined in `order`, by backtracking.
   * If it is known that `only` some of those facts can fit, the others are not tried.
   */
  *run(linked: LinkedRule, order: readonly number[], from: number, to: number, only?: readonly number[]): Pausable {
    const { inference, meter } = this;
    const [trigger] = order;
    const levels: Level[] = [];
    this.misses = 0;
    this.barren = NONE;
    for (let at = 0; at < (only?.length ?? to - from); at++) {
      const number = only ? only[at] : from + at;
      if (!linked.premises[trigger].isLive(number) || this.isBarren(linked.premises[trigger], number)) continue;
      this.begin(linked);
      const partners = order.length > 1 ? this.partnersOf(number, trigger, order[1]) : undefined;
      const isDone = partners?.length === 0 || (linked.restated && this.restate(linked.restated, number));
      let isMet = !isDone && this.choose(trigger, number);
      if (isMet && partners) {
        levels.push({ numbers: partners, next: 0, mark: inference.unifier.mark() });
        isMet = false;
      }
      for (;;) {
        if (isMet && levels.length + 1 < order.length) levels.push(this.levelFor(order[levels.length + 1], trigger));
        else if (isMet) while (this.discharge.explore(this.finish)) yield;
        if (meter.charge()) yield;
        let level = levels.at(-1);
        for (; level && level.next === level.numbers.length; level = levels.at(-1)) levels.pop();
        if (!level) break;
        inference.unifier.undo(level.mark);
        isMet = this.choose(order[levels.length], level.numbers[level.next++]);
      }
    }
  }

  private begin(linked: LinkedRule): void {
    this.linked = linked;
    this.inference.begin(linked.rule.clause.names.length);
  }

  private levelFor(position: number, trigger: number): Level {
    const { inference, linked } = this;
    const { unifier } = inference;
    const mark = unifier.mark();
    // The conditions are imposed at the end. Here they only narrow the search.
    const holds = inference.require(linked.rule.conditions);
    const atom = inference.instance(linked.rule.premises[position].atom);
    unifier.undo(mark);
    return { numbers: holds ? this.candidates(position, trigger, atom) : [], next: 0, mark };
  }

  /**
   * The candidates for the premise after the trigger, if a new fact is just an instance of that. Its terms then serve
   * as they stand, where unification would have to copy them to rename their variables.
   */
  private partnersOf(number: number, trigger: number, position: number): number[] | undefined {
    const { terms } = this.store;
    const { matcher } = this;
    const { rule, premises } = this.linked;
    if (rule.conditions.length > 0) return undefined;
    const [first, second] = [rule.premises[trigger].atom, rule.premises[position].atom];
    if (terms.has(first, FLEXIBLE | PARAMETERS) || terms.has(second, FLEXIBLE | PARAMETERS)) return undefined;
    const { atom, variables } = premises[trigger].fact(number);
    matcher.undo(0);
    if (terms.has(atom, FLEXIBLE) || !matcher.match(first, atom)) return undefined;
    const instance = substitute(terms, second, (i) => matcher.value(i) || terms.variable(variables + i));
    const partners = this.candidates(position, trigger, instance);
    // Facts of one round often fail for one reason, such as their height. Looking for it ever more seldom costs little.
    if (partners.length === 0 && ++this.misses >= FEW_MISSES && (this.misses & (this.misses - 1)) === 0) {
      matcher.undo(0);
      for (const [i, arg] of terms.args(atom).entries())
        if (!terms.has(arg, VARIABLES)) matcher.match(terms.arg(first, i), arg);
      const parts = substitute(terms, second, (i) => matcher.value(i) || terms.variable(i));
      if (this.candidates(position, trigger, parts).length === 0) this.barren = atom;
    }
    return partners;
  }

  private isBarren(relation: Relation, number: number): boolean {
    const { barren } = this;
    const { terms } = this.store;
    if (barren === NONE) return false;
    const { atom } = relation.fact(number);
    for (let i = 0; i < relation.arity; i++) {
      const arg = terms.arg(barren, i);
      if (arg !== terms.arg(atom, i) && !terms.has(arg, VARIABLES)) return false;
    }
    return true;
  }

  private candidates(position: number, trigger: number, atom: Term): number[] {
    const relation = this.linked.premises[position];
    return relation.candidates(atom, position < trigger ? relation.old : relation.now);
  }

  /** Takes a fact for a premise, if they unify. */
  private choose(position: number, number: number): boolean {
    const { rule, premises } = this.linked;
    this.numbers[position] = number;
    this.facts[position] = premises[position].fact(number);
    this.frames[position] = this.inference.meet(rule.premises[position], this.facts[position]);
    return this.frames[position] >= 0;
  }

  /** Concludes in each way to discharge the hypotheses of the facts from the premise `from` on. */
  private dischargeFrom(from: number): boolean {
    const { inference, facts } = this;
    const { premises, open } = this.linked.rule;
    let at = from;
    while (at < premises.length && facts[at].used === inference.terms.emptySet) at++;
    if (at === premises.length) return this.conclude();
    const assumed = premises[at].hypotheses.map((hypothesis) => inference.instance(hypothesis));
    const met = { used: facts[at].used, frame: this.frames[at], assumed, open };
    return this.discharge.each(met, () => this.dischargeFrom(at + 1));
  }

  /** Always false: every way to conclude is wanted. */
  private conclude(): false {
    const { inference, linked } = this;
    const { unifier } = inference;
    const mark = unifier.mark();
    const holds = inference.require(linked.rule.conditions) && inference.closeConstraints(linked.rule.premises);
    const fact = holds ? this.conclusion() : undefined;
    unifier.undo(mark);
    linked.restated = undefined;
    this.record(fact && !this.isRepeated(fact) ? linked.conclusion.admit(fact) : -1);
    return false;
  }

  /** Variants are identical, so this turns one down with no look at the index. What was subsumed once still is. */
  private isRepeated({ atom, variables, used, constraints }: Sequent): boolean {
    const { terms, tally } = this.store;
    if (variables === 0 || used !== terms.emptySet || constraints !== terms.emptySet) return false;
    const isRepeated = this.drawn.get(atom) === 1;
    if (isRepeated) tally.forwardSubsumed++;
    else this.drawn.set(atom, 1);
    return isRepeated;
  }

  private conclusion(): Sequent {
    const { inference, discharge } = this;
    const { terms, unifier, frame } = inference;
    const { conclusion, assumes } = this.linked.rule;
    unifier.startNumbering();
    const atom = unifier.renumber(conclusion.atom, frame);
    for (let i = 0; i < discharge.count; i++) terms.push(unifier.renumber(discharge.staying[i], discharge.frames[i]));
    if (assumes !== NONE) terms.push(unifier.renumber(assumes, frame));
    const used = terms.buildSet(discharge.count + (assumes === NONE ? 0 : 1));
    // A demand may ask for more than is needed.
    const isDemand = this.linked.conclusion.predicate.kind === "demand";
    const constraints = isDemand ? terms.emptySet : inference.numberedConstraints();
    return sequent(terms, atom, unifier.variables, used, constraints);
  }

  /**
   * If a fact is an instance of the goal, adds its answer and returns true. While answers only restate facts, they
   * subsume each other just as those do, and need not be compared again.
   */
  private restate(restated: Map<number, number>, number: number): boolean {
    const { terms } = this.store;
    const { matcher } = this;
    const { rule, conclusion, premises } = this.linked;
    const { atom, used, constraints, variables } = premises[0].fact(number);
    matcher.undo(0);
    if (used !== terms.emptySet || constraints !== terms.emptySet) return false;
    if (terms.has(rule.premises[0].atom, FLEXIBLE) || !matcher.match(rule.premises[0].atom, atom)) return false;
    for (let i = 0; i < conclusion.arity; i++) if (matcher.value(i) === NONE) return false;
    for (let i = 0; i < conclusion.arity; i++) terms.push(matcher.value(i));
    const answer = sequent(terms, terms.build(conclusion.head, conclusion.arity), variables);
    const subsumed = premises[0].subsumedBy(number);
    const replaced = subsumed.flatMap((other) => restated.get(other) ?? []).filter((other) => conclusion.isLive(other));
    // Generated code keeps no record of the answers that it gives to rows, nor do other searches of theirs.
    const isKnown = restated.size === conclusion.count && subsumed.every((other) => premises[0].table.isGap(other));
    const added = isKnown ? conclusion.replace(replaced, answer) : conclusion.admit(answer);
    if (added >= 0) restated.set(number, added);
    this.numbers[0] = number;
    this.record(added);
    return true;
  }

  /** Gives the conclusion just numbered its reason, unless it was not kept. */
  private record(number: number): void {
    const { conclusion, premises, number: rule } = this.linked;
    this.store.tally.spent += CONCLUSION;
    if (number >= 0) noteReason(conclusion, number, rule, this.numbers, premises.length);
  }
}
