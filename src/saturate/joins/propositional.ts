import { Heap } from "mnemonist";
import { Antichain, isWithin, type SmallSet, smallSet, union } from "../../../indexing/antichain.js";
import { sequent } from "../../../indexing/subsumption.js";
import { absurdity, isExFalso } from "../../../rules/absurdity.js";
import { NONE, PARAMETERS, type Term } from "../../terms/terms.js";
import { noteReason } from "../store/provenance.js";
import { Sequence } from "../store/sequence.js";
import type { LinkedRule, Store } from "../store/store.js";
import type { Join, Meter, Pausable } from "./join.js";
import { Readers } from "./readers.js";

/**
 * Whether a store's program is the plain inverse method on hypotheses with no variable or parameter anywhere. Its terms
 * are then those of its rules, and none of them may be too deep.
 */
export function isPropositional({ terms, program, maxDepth, hasContexts }: Store): boolean {
  const isFixed = (term: Term): boolean => !terms.has(term, PARAMETERS) && terms.depth(term) - 1 <= maxDepth;
  return (
    hasContexts &&
    [...program.predicates.values()].every(({ kind }) => kind !== "demand") &&
    program.rules.every(
      ({ clause, conclusion, premises }) =>
        clause.names.length + clause.conditions.length === 0 &&
        [conclusion, ...premises].every(({ atom, hypotheses }) => [atom, ...hypotheses].every(isFixed)),
    )
  );
}

/** A fact for one premise, with what is left of its context after discharge. */
interface Option {
  readonly set: SmallSet;
  readonly linked: LinkedRule;
  readonly position: number;
  readonly number: number;
  readonly serial: number;
  isSubsumed: boolean;
}

/** Facts for some of a rule's premises, and the union of their contexts. */
interface Choice {
  readonly set: SmallSet;
  readonly option?: Option;
  readonly rest?: Choice;
}

/** A conclusion, from when it is drawn. It joins the store when nothing lighter is left. */
interface Conclusion extends Choice {
  readonly kind: "conclusion";
  readonly weight: number;
  readonly serial: number;
  readonly linked: LinkedRule;
  isSubsumed: boolean;
  /** The facts of the store that it will subsume; once it is there, itself. */
  facts: number[];
}

/** The work of joining an option with the older ones of its rule, into contexts of at most `weight` hypotheses. */
interface Attempt {
  readonly kind: "attempt";
  readonly weight: number;
  readonly serial: number;
  readonly option: Option;
}

/** The attempts whose turn has come, for the loop to take. */
class Due extends Sequence {
  count = 0;
  readonly attempts: Attempt[] = [];

  add(attempt: Attempt): void {
    this.attempts.push(attempt);
    this.arrive(this.count++);
  }

  isLive(): boolean {
    return true;
  }

  weightOf(): number {
    return 0;
  }
}

/** Units of work for a union, for a fact that joins the store, and for a step in an index. */
const UNION = 0.25;
const FACT = 4;
const STEP = 1 / 100;

/**
 * Applies the rules of a propositional program, where a fact is an atom and a set of hypotheses, and all the work is in
 * the sets. Few hypotheses subsume many, so all is done lightest first. Conclusions are held back until nothing lighter
 * is left. A join goes no further than a weight, and is made again with a greater one when that weight's turn comes; by
 * then most of its choices are known to give the rule's conclusion, and are dropped as soon as they are begun.
 */
export class PropositionalJoin implements Join {
  private readonly hypotheses: Term[] = [];
  private readonly numbers = new Map<Term, number>();
  /** By atom, the contexts from which it has been concluded. */
  private readonly concluded = new Map<Term, Antichain<Conclusion>>();
  /** By rule and premise, the facts that have come so far and may still be of use. */
  private readonly options: Antichain<Option>[][] = [];
  private readonly held = new Heap<Conclusion | Attempt>(
    (a, b) => a.weight - b.weight || +(a.kind === "attempt") - +(b.kind === "attempt") || a.serial - b.serial,
  );
  private readonly due: Due;
  private serial = 0;
  private readonly searched = { steps: 0 };
  private readonly readers: Readers;
  private readonly absurd: Term | undefined;

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
  ) {
    this.readers = new Readers(store);
    this.absurd = absurdity(store.program);
    this.due = new Due(store, store.sequences.length);
    store.sequences.push(this.due);
  }

  *start(): Pausable {
    for (const linked of this.store.rules.filter(({ premises }) => premises.length === 0)) {
      const set = this.assumed(linked);
      if (!this.conclusionsOf(linked).subsetOf(set)) this.conclude(linked, { set });
      if (this.mustPause()) yield;
    }
  }

  *apply(sequence: Sequence, from: number, to: number): Pausable {
    for (let number = from; number < to; number++) {
      if (sequence === this.due) yield* this.attempt(this.due.attempts.pop() as Attempt);
      else for (const { linked, position } of this.readers.of(sequence, number)) this.offer(linked, position, number);
      if (this.mustPause()) yield;
    }
  }

  private mustPause(): boolean {
    this.store.tally.spent += this.searched.steps * STEP;
    this.searched.steps = 0;
    return this.meter.mustPause;
  }

  /** Makes the fact `number` an option for a premise, unless it is of no use there. */
  private offer(linked: LinkedRule, position: number, number: number): void {
    const { terms, tally } = this.store;
    const { atom, hypotheses } = linked.rule.premises[position];
    const relation = linked.premises[position];
    const fact = relation.fact(number);
    if (fact.atom !== atom || !relation.isLive(number)) return;
    this.store.accountant?.turnTo(linked.rule);
    tally.spent += UNION;
    const kept = terms.args(fact.used).filter((hypothesis) => !hypotheses.includes(hypothesis));
    if (kept.length === terms.arity(fact.used) && atom === linked.rule.conclusion.atom) return;
    if (!linked.rule.open && kept.length > 0) return;
    this.options[linked.number] ??= linked.premises.map(() => new Antichain(this.searched));
    const options = this.options[linked.number];
    const set = union(this.setOf(kept), this.assumed(linked));
    if (this.betterThan(linked, set) || options[position].subsetOf(set)) {
      tally.forwardSubsumed++;
      return;
    }
    const option = { set, linked, position, number, serial: this.serial++, isSubsumed: false };
    if (options.length === 1) {
      this.conclude(linked, { set, option });
      return;
    }
    options[position].add(option, markSubsumed);
    if (options.every(({ size }) => size > 0)) this.postpone(option, set.members.length);
  }

  private postpone(option: Option, weight: number): void {
    this.held.push({ kind: "attempt", weight, serial: option.serial, option });
  }

  private *attempt({ option, weight }: Attempt): Pausable {
    const { tally } = this.store;
    const { linked, position, serial, set } = option;
    if (this.betterThan(linked, set)) return;
    const others = this.options[linked.number].toSpliced(position, 1).sort((a, b) => a.size - b.size);
    let choices: Choice[] = [{ set, option }];
    let isWhole = true;
    for (const other of others) {
      const minimal = new Antichain<Choice>(this.searched);
      const next = new Set<Choice>();
      for (const rest of choices) {
        const near = other.near(rest.set, weight - rest.set.members.length);
        isWhole &&= near.length === other.size;
        for (const one of near) {
          if (one.serial > serial || one.isSubsumed) continue;
          tally.spent += UNION;
          const joined = union(rest.set, one.set);
          const better = this.betterThan(linked, joined);
          if (better && isWithin(better.set, one.set)) other.removeSupersets(better.set, markSubsumed);
          if (better || minimal.subsetOf(joined)) {
            tally.forwardSubsumed++;
          } else {
            const choice = { set: joined, option: one, rest };
            minimal.add(choice, (worse) => next.delete(worse));
            next.add(choice);
          }
        }
        if (this.mustPause()) yield;
      }
      choices = [...next];
      if (choices.length === 0) break;
    }
    for (const choice of choices) this.conclude(linked, choice);
    if (!isWhole) this.postpone(option, weight + Math.max(1, weight - set.members.length));
  }

  /** A conclusion that leaves no use for one by a rule from `set`: the same from no more hypotheses, or the absurd. */
  private betterThan(linked: LinkedRule, set: SmallSet): Conclusion | undefined {
    const { absurd } = this;
    const isGuarded = absurd !== undefined && linked.rule.open && !isExFalso(linked.rule, absurd);
    return (
      this.conclusionsOf(linked).subsetOf(set) ?? (isGuarded ? this.concluded.get(absurd)?.subsetOf(set) : undefined)
    );
  }

  private conclude(linked: LinkedRule, choice: Choice): void {
    const conclusion = this.conclusion(linked, choice);
    this.conclusionsOf(linked).add(conclusion, (other) => {
      other.isSubsumed = true;
      for (const fact of other.facts) conclusion.facts.push(fact);
    });
    this.held.push(conclusion);
  }

  private conclusion(linked: LinkedRule, { set, option, rest }: Choice): Conclusion {
    const [weight, serial] = [set.members.length, this.serial++];
    return { kind: "conclusion", weight, serial, set, option, rest, linked, isSubsumed: false, facts: [] };
  }

  /** Hands the loop the lightest conclusion or attempt that is still of use, and says whether there was one. */
  release(): boolean {
    const { terms, tally } = this.store;
    for (let next = this.held.pop(); next; next = this.held.pop()) {
      if (next.kind === "attempt" ? next.option.isSubsumed : next.isSubsumed) continue;
      if (next.kind === "attempt") {
        this.due.add(next);
        return true;
      }
      tally.spent += FACT;
      const { conclusion, rule, number: ruleNumber } = next.linked;
      this.store.accountant?.turnTo(rule);
      const used = terms.set(next.set.members.map((member) => this.hypotheses[member]));
      const number = conclusion.replace(next.facts, sequent(terms, rule.conclusion.atom, 0, used));
      next.facts = [number];
      const premises: number[] = [];
      for (let choice: Choice | undefined = next; choice?.option; choice = choice.rest) {
        premises[choice.option.position] = choice.option.number;
      }
      noteReason(conclusion, number, ruleNumber, premises, premises.length);
      return true;
    }
    return false;
  }

  private conclusionsOf(linked: LinkedRule): Antichain<Conclusion> {
    const { rule, conclusion } = linked;
    let known = this.concluded.get(rule.conclusion.atom);
    if (!known) {
      known = new Antichain(this.searched);
      this.concluded.set(rule.conclusion.atom, known);
      const isUnit = conclusion.subsumes(sequent(this.store.terms, rule.conclusion.atom, 0));
      if (isUnit) known.add(this.conclusion(linked, { set: smallSet([]) }));
    }
    return known;
  }

  private assumed({ rule }: LinkedRule): SmallSet {
    return this.setOf(rule.assumes === NONE ? [] : [rule.assumes]);
  }

  private setOf(hypotheses: readonly Term[]): SmallSet {
    const members = hypotheses.map((hypothesis) => {
      if (!this.numbers.has(hypothesis)) this.numbers.set(hypothesis, this.hypotheses.push(hypothesis) - 1);
      return this.numbers.get(hypothesis) as number;
    });
    return smallSet(members.sort((a, b) => a - b));
  }
}

function markSubsumed(option: Option): void {
  option.isSubsumed = true;
}
